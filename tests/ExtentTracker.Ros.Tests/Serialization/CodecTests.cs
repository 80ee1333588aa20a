using System.Diagnostics;
using System.Text.Json.Nodes;
using CsCheck;
using ExtentTracker.Core;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Serialization;
using ExtentTracker.Tests;

namespace ExtentTracker.Ros.Tests.Serialization;

public class CodecTests
{
    private static readonly string MsgFolder = Path.Combine(TestData.Checkout, "msg");

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    public void Every_message_comes_back_unchanged_into_a_reused_instance(bool isRos1, bool isBigEndian)
    {
        var encoding = isRos1 ? MessageEncoding.Ros1 : MessageEncoding.Cdr;
        var writer = new MessageWriter(encoding, isBigEndian);
        foreach (var (message, seed) in AnyMessage.All.SelectMany(_ => Enumerable.Range(0, 20), ValueTuple.Create))
        {
            Assert.Equal(message.Random(seed, new(), out _), message.Recode(message.Random(seed, writer, out _), encoding));
        }
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    public void Appending_elements_gives_the_bytes_of_the_whole_message(bool isRos1, bool isBigEndian)
    {
        var encoding = isRos1 ? MessageEncoding.Ros1 : MessageEncoding.Cdr;
        var markers = Enumerable.Range(0, 300).Select(i => new MarkerMsg { Id = i, Ns = new('n', i % 9), Points = new(new PointMsg[i % 4]) }).ToArray();
        var (none, whole) = (default(MarkerArrayMsg), new MarkerArrayMsg { Markers = new(markers) });
        var writer = new MessageWriter(encoding, isBigEndian);

        writer.Write(ref none);
        foreach (ref var marker in markers.AsSpan())
        {
            writer.Append(ref marker);
        }

        Assert.Equal(new MessageWriter(encoding, isBigEndian).Write(ref whole).ToArray(), writer.Written.ToArray());
    }

    [Fact]
    public void A_header_is_read_from_bytes_worked_out_by_hand()
    {
        var expected = new HeaderMsg(new(0x01020304, 5), "ab");
        Assert.Equal(expected, MessageReader.Read<HeaderMsg>([0, 1, 0, 0, 4, 3, 2, 1, 5, 0, 0, 0, 3, 0, 0, 0, 97, 98, 0]));
        Assert.Equal(expected, MessageReader.Read<HeaderMsg>([0, 0, 0, 0, 1, 2, 3, 4, 0, 0, 0, 5, 0, 0, 0, 3, 97, 98, 0]));
        Assert.Equal(expected, MessageReader.Read<HeaderMsg>([9, 9, 9, 9, 4, 3, 2, 1, 5, 0, 0, 0, 2, 0, 0, 0, 97, 98], MessageEncoding.Ros1));
    }

    [Fact]
    public void Text_is_UTF8_and_counted_in_bytes()
    {
        byte[] payload = [0, 1, 0, 0, .. new byte[8], 4, 0, 0, 0, 0xC3, 0x9F, 97, 0];
        Assert.Equal(payload, MessageWriter.ToArray(new HeaderMsg(default, "ßa")));
        Assert.Equal("ßa", MessageReader.Read<HeaderMsg>(payload).FrameId);
    }

    [Fact]
    public void A_message_cut_off_anywhere_is_refused()
    {
        foreach (var message in AnyMessage.All)
        {
            var whole = message.Random(1, new(), out _);
            for (var length = 0; length < whole.Length; length += 1 + whole.Length / 40)
            {
                Assert.Throws<InputException>(() => message.Recode(whole[..length], MessageEncoding.Cdr));
            }
        }
    }

    [Fact]
    public void A_false_length_allocates_nothing_like_it()
    {
        byte[] payload = [0, 1, 0, 0, 0xFF, 0xFF, 0xFF, 0x7F, .. new byte[64]];
        var before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Contains("'transforms' claims", Assert.Throws<InputException>(() => MessageReader.Read<TfMsg>(payload)).Message, StringComparison.Ordinal);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 100_000);
    }

    [Fact]
    public void A_damaged_message_is_refused_or_read_as_one_that_can_be_written_and_read_again()
    {
        var random = new Random(1);
        var originals = AnyMessage.All.SelectMany(_ => Enumerable.Range(0, 9), (message, i) =>
        {
            var encoding = i % 3 == 2 ? MessageEncoding.Ros1 : MessageEncoding.Cdr;
            return (message, encoding, bytes: message.Random(i, new(encoding, bigEndian: i % 3 == 1), out _));
        }).ToArray();
        var refused = 0;
        for (var i = 0; i < Damage.Rounds; i++)
        {
            var (message, encoding, bytes) = originals[random.Next(originals.Length)];
            byte[] once = null;
            var error = Record.Exception(() => once = message.Recode(Damage.To(bytes, random), encoding));
            Assert.True(error is null or InputException, error?.ToString());
            refused += error is null ? 0 : 1;
            Assert.True(once is null || once.SequenceEqual(message.Recode(once, MessageEncoding.Cdr)));
        }

        Assert.InRange(refused, Damage.Rounds / 20, Damage.Rounds * 0.95);
    }

    [Fact]
    public void Any_stamp_survives_as_nanoseconds() => Gen.Long[-2_000_000_000_000_000_000, 2_000_000_000_000_000_000]
        .Sample(stamp => TimeMsg.FromNanoseconds(stamp) is { Nanosec: < 1_000_000_000 } time && time.Nanoseconds == stamp, seed: "0000000000a1", threads: 1);

    [Fact]
    public void A_clouds_data_is_a_view_of_the_payload()
    {
        var payload = MessageWriter.ToArray(new PointCloud2Msg { Data = new(new byte[] { 1, 2, 3 }) });
        var data = MessageReader.Read<PointCloud2Msg>(payload).Data.In(payload);
        Assert.Equal([1, 2, 3], data.ToArray());
        Assert.True(data.Overlaps(payload));
    }

    [Fact]
    public void The_msg_and_srv_files_say_what_the_code_sends()
    {
        var ours = AnyMessage.All.Select(message => message.Type).Where(type => type.Name.StartsWith("extent_tracker/", StringComparison.Ordinal));
        var standIns = AnyMessage.All.Select(message => message.Type.MovedTo("rcl_interfaces/", "extent_tracker/")).Where(type => type.Name.Contains("LoggerLevel", StringComparison.Ordinal));
        var definitions = ours.Concat(standIns)
            .GroupBy(type => type.Name.Split('/')[^1].Split('_')[0], type => type.Definition.Replace("extent_tracker/", "", StringComparison.Ordinal))
            .ToDictionary(parts => parts.Key, parts => string.Join("---\n", parts));
        Assert.Equal(
            definitions,
            Directory.GetFiles(MsgFolder, "*.msg").Concat(Directory.GetFiles(Path.Combine(TestData.Checkout, "srv"))).ToDictionary(
                Path.GetFileNameWithoutExtension,
                file => string.Concat(File.ReadLines(file).Where(line => line is not ("" or ['#', ..])).Select(line => line + "\n"))));
    }

    [SkippableFact]
    public void Rosidl_generates_code_from_the_msg_files()
    {
        Skip.IfNot(File.Exists("/usr/bin/rosidl"), "Debian's rosidl-tools is not installed");
        var output = Directory.CreateTempSubdirectory();
        try
        {
            var files = Directory.GetFiles(MsgFolder, "*.msg").Select(file => $"{TestData.Checkout}:msg/{Path.GetFileName(file)}");
            Run("/usr/bin/rosidl", ["generate", "-t", "c", "-o", output.FullName, "extent_tracker", .. files], "");
            var generated = File.ReadAllText(output.GetFiles("tracked_object__struct.h", SearchOption.AllDirectories).Single().FullName);
            Assert.All(MessageType.Of<TrackedObjectMsg>().Fields, field => Assert.Contains($" {field.Name};", generated, StringComparison.Ordinal));
        }
        finally
        {
            output.Delete(recursive: true);
        }
    }

    [SkippableFact]
    public void Standard_messages_agree_byte_for_byte_with_the_npm_codec_on_Humble_and_Jazzy()
    {
        var folder = Path.Combine(TestData.Checkout, "tests", "peers", "npm");
        Skip.IfNot(Directory.Exists(Path.Combine(folder, "node_modules")), "npm install has not been run in tests/peers/npm");
        var cases = AnyMessage.All.SelectMany(_ => Enumerable.Range(0, 10), (message, seed) =>
        {
            var cdr = Convert.ToBase64String(message.Random(seed, new(), out var value));
            return new JsonObject { ["type"] = message.Type.ShortName, ["value"] = value, ["cdr"] = cdr };
        });

        var verdicts = JsonNode.Parse(Run("node", [Path.Combine(folder, "standard-messages.mjs")], new JsonArray([.. cases]).ToJsonString()));

        HashSet<string> needed =
        [
            "sensor_msgs/PointCloud2", "sensor_msgs/LaserScan", "tf2_msgs/TFMessage", "nav_msgs/Odometry", "rosgraph_msgs/Clock", "shape_msgs/Mesh",
            "visualization_msgs/MarkerArray", "diagnostic_msgs/DiagnosticArray", "geometry_msgs/AccelWithCovariance", "unique_identifier_msgs/UUID",
        ];
        foreach (var verdict in new[] { verdicts["ros2humble"], verdicts["ros2jazzy"] })
        {
            Assert.Empty(verdict["different"].AsArray().GetValues<string>().Distinct());
            Assert.Superset(needed, verdict["equal"].AsArray().GetValues<string>().ToHashSet());
        }
    }

    private static string Run(string program, string[] arguments, string input)
    {
        using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardInput = true, RedirectStandardOutput = true, RedirectStandardError = true });
        var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        process.StandardInput.Write(input);
        process.StandardInput.Close();
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, errors.Result);
        return output.Result;
    }
}
