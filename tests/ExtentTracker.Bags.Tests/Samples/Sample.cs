using ExtentTracker.Bags.Mcap;
using ExtentTracker.Bags.Storage;
using ICSharpCode.SharpZipLib.BZip2;
using K4os.Compression.LZ4.Streams;

namespace ExtentTracker.Bags.Tests.Samples;

/// <summary>A message to record, comparable with the one that is read back.</summary>
internal sealed record Sample(string Topic, long Time, string Hex)
{
    public const string Type = "std_msgs/msg/String";
    public const int PerChunk = 10;

    public static readonly string[] Formats =
    [
        "mcap-indexed", "mcap-loose", "mcap-plain", "mcap-zstd", "mcap-lz4",
        "ros1-none", "ros1-lz4", "ros1-bz2", "ros1-active", "sqlite",
    ];

    public byte[] Data => Convert.FromHexString(Hex);

    /// <summary>Two topics in turn. Ten messages span a second, which is where our writer closes a chunk.</summary>
    public static List<Sample> Series(int count = 60, int bytes = 200)
    {
        var random = new Random(1);
        return [.. Enumerable.Range(0, count).Select(i => new Sample(i % 2 == 0 ? "/a" : "/b", 1_000_000_000 + (i * 112_000_000L), Payload()))];

        string Payload() => "00010000" + Convert.ToHexString([.. Enumerable.Range(0, bytes).Select(_ => (byte)random.Next(16))]);
    }

    public static byte[] Record(string format, IReadOnlyList<Sample> samples) => format.Split('-') switch
    {
        ["mcap", "indexed"] => Indexed(samples),
        ["mcap", "loose"] => SampleMcap.Unindexed(samples, compression: null),
        ["mcap", var compression] => SampleMcap.Unindexed(samples, compression == "plain" ? "" : compression),
        ["ros1", "active"] => SampleRos1.Record(samples, "none", isClosed: false),
        ["ros1", var compression] => SampleRos1.Record(samples, compression, isClosed: true),
        _ => SampleSqlite.Record(samples),
    };

    public static List<Sample> ReadAll(Bag bag) => [.. bag.Read(_ => true).Select(Of)];

    public static Sample Of(BagMessage message) => new(message.Topic.Name, message.LogTime, Convert.ToHexString(message.Data.Span));

    public static byte[] Compress(string compression, ReadOnlySpan<byte> data)
    {
        var output = new MemoryStream();
        using (var stream = compression switch
        {
            "zstd" => new ZstdSharp.CompressionStream(output, level: 1),
            "lz4" => LZ4Stream.Encode(output, new LZ4EncoderSettings { ContentChecksum = true }),
            "bz2" => new BZip2OutputStream(output, 1),
            _ => (Stream)output,
        })
        {
            stream.Write(data);
        }

        return output.ToArray();
    }

    private static byte[] Indexed(IReadOnlyList<Sample> samples)
    {
        var file = new MemoryStream();
        using (var writer = new McapWriter(file))
        {
            var channels = samples.Select(sample => sample.Topic).Distinct().ToDictionary(topic => topic, topic => writer.AddChannel(topic, Type, "string data", ""));
            foreach (var sample in samples)
            {
                writer.Write(channels[sample.Topic], sample.Time, sample.Data);
            }
        }

        return file.ToArray();
    }
}
