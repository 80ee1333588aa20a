using System.Diagnostics;
using System.Text.Json;
using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Ros.Clouds;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Serialization;
using ExtentTracker.Tests;

namespace ExtentTracker.Bags.Tests.Captures;

/// <summary>The decoder against two others: Nebula's, on a real sensor's packets, and Foxglove's, on made-up ones of each model.</summary>
public sealed class VelodyneTests
{
    [SkippableFact]
    public void A_real_vlp_16_with_dual_returns_gives_the_cloud_that_its_recorders_decoded()
    {
        // Those of the reference's return types 5 and 10.
        const int SecondReturns = 188;
        using var packets = Bag.Open(TestData.Find("strangers", "velodyne-packets"), Assert.Fail);
        using var reference = Bag.Open(TestData.Find("bags", "point-files", "1673400472138016708.pcd"), Assert.Fail);
        var expected = Places(Assert.Single(Decoded.All(reference)).Points);

        // Their scan is cut at the front, so it begins in the message before. In a packet's last pair of blocks they do not follow the turn.
        var ours = packets.Read(_ => true).Skip(2)
            .SelectMany(message => MessageReader.Read<VelodyneScanMsg>(message.Data.Span).Packets.Span.ToArray())
            .Select(packet => Decode([.. packet.Data]))
            .SelectMany(points => Places(points).Select((point, i) => TurnedBack(point, Math.Max(points.Time[i] - (5 * 110.592e-6), 0))))
            .ToLookup(point => Math.Round(point.Length * 500));
        var errors = expected.Select(point => ours[Math.Round(point.Length * 500)].Min(other => (other - point).Length) / point.Length).Select(double.RadiansToDegrees).ToList();

        // They round each azimuth to a hundredth of a degree. They also put a beam's second return at the next block's azimuth, off its ray.
        Assert.Equal(14_831, errors.Count);
        Assert.InRange(errors.Count(error => error > 0.03), 0, SecondReturns);
        Assert.InRange(errors.Max(), 0, 0.41);
        Assert.InRange(Decoded.All(packets)[^1].Points.Count, 0.99 * expected.Count, 1.01 * expected.Count);
    }

    [SkippableTheory]
    [InlineData(0x21, false)]
    [InlineData(0x21, true)]
    [InlineData(0x22, false)]
    [InlineData(0x22, true)]
    [InlineData(0x24, false)]
    [InlineData(0x28, false)]
    [InlineData(0x28, true)]
    public void Each_model_agrees_with_the_npm_decoder(byte model, bool isDual)
    {
        var packets = VelodynePackets.Turn(model, isDual).Where((_, i) => i % 7 == 0).ToList();

        Assert.All(packets.Zip(DecodeWithNpm(packets)), pair =>
        {
            var (points, theirs) = (Decode(pair.First), pair.Second.DistinctBy(point => (point[0], point[1], point[2])).ToList());
            var blockTime = VelodynePackets.PeriodOf(model, isDual) / (isDual ? 6e6 : 12e6);
            Assert.Equal(theirs.Count, points.Count);
            foreach (var (i, point) in theirs.Index())
            {
                // It puts all returns of a block at the block's azimuth.
                var ours = TurnedBack(new(points.X[i], points.Y[i], points.Z[i]), (points.Time[i] + 1e-9) % blockTime);
                var expected = new Vec3(point[0], point[1], point[2]);
                Assert.InRange(double.RadiansToDegrees((ours - expected).Length / expected.Length), 0, 0.01);

                // Its times know no dual returns, and spread a block's firings otherwise.
                Assert.True(isDual || Math.Abs(points.Time[i] - point[3]) < 60e-6);
            }
        });
    }

    [Fact]
    public void Dual_returns_share_their_firings_time_so_a_packet_lasts_half_as_long()
    {
        Assert.Equal(1306.368e-6, Decode(Filled(isDual: false)).Time[^1], 1e-9);
        Assert.Equal(642.816e-6, Decode(Filled(isDual: true)).Time[^1], 1e-9);

        static byte[] Filled(bool isDual)
        {
            var packet = VelodynePackets.Turn(0x22, isDual, packets: 1)[0];
            packet[1198] = 0x7F;
            return packet;
        }
    }

    [Fact]
    public void A_damaged_packet_is_skipped_and_an_unknown_model_is_refused_with_the_tool_for_it()
    {
        var (packets, points) = (VelodynePackets.Turn(0x22, isDual: false, packets: 2), new PointBuffer());
        packets[1][301] = 0xDD;

        Assert.Equal(1, VelodyneDecoder.Decode(VelodynePackets.Scan(0, packets), points));
        Assert.Equal(Decode(packets[0]).Count, points.Count);
        Assert.Contains("velodyne_pointcloud", Assert.Throws<InputException>(() => Decode(VelodynePackets.Turn(0xA1, isDual: false, packets: 1)[0])).Message);
    }

    /// <summary>Where the beam pointed so much earlier, at 10 Hz.</summary>
    private static Vec3 TurnedBack(Vec3 point, double seconds) => Quat.FromYaw(10 * Math.Tau * seconds).Rotate(point);

    private static List<Vec3> Places(PointBuffer points) => [.. Enumerable.Range(0, points.Count).Select(i => new Vec3(points.X[i], points.Y[i], points.Z[i]))];

    private static PointBuffer Decode(byte[] packet)
    {
        var points = new PointBuffer();
        VelodyneDecoder.Decode(MessageReader.Read<VelodyneScanMsg>(MessageWriter.ToArray(VelodynePackets.Scan(0, [packet]))), points);
        return points;
    }

    private static double[][][] DecodeWithNpm(List<byte[]> packets)
    {
        var folder = Path.Combine(TestData.Checkout, "tests", "peers", "npm");
        Skip.IfNot(Directory.Exists(Path.Combine(folder, "node_modules", "@foxglove", "velodyne-cloud")), "npm install has not been run in tests/peers/npm");
        using var node = Process.Start(new ProcessStartInfo("node", [Path.Combine(folder, "velodyne.js")]) { RedirectStandardInput = true, RedirectStandardOutput = true });
        node.StandardInput.Write(JsonSerializer.Serialize(packets));
        node.StandardInput.Close();
        var decoded = JsonSerializer.Deserialize<double[][][]>(node.StandardOutput.ReadToEnd());
        Assert.Equal(packets.Count, decoded.Length);
        return decoded;
    }
}
