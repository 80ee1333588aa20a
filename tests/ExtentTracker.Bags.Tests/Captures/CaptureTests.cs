using ExtentTracker.Bags.Replaying;
using ExtentTracker.Bags.Tests.Samples;
using ExtentTracker.Core;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Parameters;
using ExtentTracker.Ros.Serialization;
using ExtentTracker.Tests;
using Microsoft.Extensions.Logging.Abstractions;

namespace ExtentTracker.Bags.Tests.Captures;

public sealed class CaptureTests : BagTest
{
    private const long Start = 1_700_000_000_000_000;
    private static readonly SampleCapture Usual = new("pcap-le-ethernet");

    public static TheoryData<string> Forms => [.. SampleCapture.Forms];

    [Theory]
    [MemberData(nameof(Forms))]
    public void Each_sensors_packets_come_back_in_turns_whatever_else_is_on_the_network(string form)
    {
        var (front, rear) = (Sensor(200), Sensor(100).ConvertAll(sent => sent with { Host = 202, Port = 2369 }));
        var others = front.Select(sent => sent with { Payload = new byte[512], Port = 8308 });

        using var bag = Bag.Open(Folder.Write("capture", new SampleCapture(form).Record(front.Concat(rear).Concat(others).OrderBy(sent => sent.Time))), Assert.Fail);

        Assert.Equal([("/velodyne_192_168_1_201_2368/packets", 3L), ("/velodyne_192_168_1_202_2369/packets", 2L)], bag.Topics.Select(topic => (topic.Name, topic.Count)));
        var scans = Scans(bag, topic: 0);
        Assert.Equal([76, 75, 49], scans.Select(scan => scan.Packets.Count));
        Assert.Equal(front.Select(sent => (sent.Time * 1000, Convert.ToHexString(sent.Payload))), scans.SelectMany(Packets));
        Assert.Equal(100, Scans(bag, topic: 1).Sum(scan => scan.Packets.Count));
    }

    [Fact]
    public void Times_go_by_the_sensors_clock_and_by_the_captures_where_that_is_set()
    {
        var sent = Sensor(160);
        sent[100..].ForEach(later => BitConverter.TryWriteBytes(later.Payload.AsSpan(1200), BitConverter.ToUInt32(later.Payload, 1200) + 77_000_000));
        var bursts = sent.Select((packet, i) => i is > 0 and < 99 ? packet with { Time = Start } : packet);

        using var bag = Bag.Open("capture", Usual.Record(bursts), Assert.Fail);

        Assert.Equal(sent.Select(packet => packet.Time * 1000), Scans(bag, topic: 0).SelectMany(Packets).Select(packet => packet.Time));
    }

    [Fact]
    public void A_stalled_motor_does_not_make_one_endless_scan()
    {
        using var bag = Bag.Open("capture", Usual.Record(Enumerable.Repeat(Sensor(1)[0], 2500)), Assert.Fail);
        Assert.Equal([2400, 100], Scans(bag, topic: 0).Select(scan => scan.Packets.Count));
    }

    [Theory]
    [InlineData("pcap-le-ethernet")]
    [InlineData("pcapng-be-cooked2")]
    public void Any_cut_keeps_the_whole_packets_before_it_and_is_warned_of(string form)
    {
        var (capture, sent) = (new SampleCapture(form), Sensor(8));
        var (file, first) = (capture.Record(sent), capture.Record(sent[..1]).Length);
        var step = capture.Record(sent[..2]).Length - first;
        for (var length = first + 1; length < file.Length - 100; length += 101)
        {
            Warnings.Clear();
            using var bag = Bag.Open("capture", file[..length], Warnings.Add);

            Assert.InRange(Assert.Single(Scans(bag, topic: 0)).Packets.Count - 1, (length - first) / step, (length - first + 24) / step);
            Assert.Contains("cut off", Assert.Single(Warnings));
        }
    }

    [Theory]
    [InlineData(7502, "0100", "Ouster.*replay_pcap")]
    [InlineData(2368, "EEFF", "Hesai")]
    [InlineData(6699, "55AA", "RoboSense.*rslidar_sdk")]
    [InlineData(2368, "FFEE", "tcpdump -s 0")]
    [InlineData(53, "0000", "own driver")]
    public void Other_packets_are_refused_with_the_tool_that_reads_them(int port, string start, string advice)
    {
        var file = Usual.Record([new([.. Convert.FromHexString(start), .. new byte[500]], Start, Port: port)]);
        Assert.Matches(advice, Assert.Throws<InputException>(() => Bag.Open("capture", file, Assert.Fail)).Message);
    }

    [SkippableFact]
    public void A_real_sensors_packets_are_tracked_from_a_split_capture_and_published_as_clouds()
    {
        using var recorded = Bag.Open(TestData.Find("strangers", "velodyne-packets"), Assert.Fail);
        var sent = Scans(recorded, topic: 0).SelectMany(Packets).Select(packet => new Sent(Convert.FromHexString(packet.Hex), packet.Time / 1000)).ToList();
        Folder.Write("drive/part_9.pcap", Usual.Record(sent[..300]));
        Folder.Write("drive/part_10.pcapng", new SampleCapture("pcapng-le-ethernet").Record(sent[300..]));
        using var bag = Bag.Open(Folder["drive"], Assert.Fail);
        var parameters = new ParameterSet();
        var replay = new BagReplay(bag, new ReplayPlan(bag, parameters), parameters, NullLogger.Instance);

        replay.Run(_ => { }, CancellationToken.None);

        Assert.Equal((6, 0), (replay.Statistics.Scans, replay.Pipeline.Dropped));
        Assert.InRange(replay.Statistics.Census.Objects, 3, 1000);
        var widths = bag.Read(_ => true).Select(message => MessageReader.Read<PointCloud2Msg>(new CdrTranscoder("").Transcode(message)).Width);
        Assert.Equal(Decoded.All(recorded).Sum(sweep => sweep.Points.Count), widths.Sum(width => width));
    }

    private static List<Sent> Sensor(int packets) =>
        [.. VelodynePackets.Turn(0x22, isDual: false, packets).Select((packet, i) => new Sent(packet, Start + (long)Math.Round(i * VelodynePackets.PeriodOf(0x22, isDual: false))))];

    private static List<VelodyneScanMsg> Scans(Bag bag, int topic) =>
        [.. bag.Read(wanted => wanted.Index == topic).Select(message => MessageReader.Read<VelodyneScanMsg>(message.Data.Span))];

    private static IEnumerable<(long Time, string Hex)> Packets(VelodyneScanMsg scan) =>
        scan.Packets.Span.ToArray().Select(packet => (packet.Stamp.Nanoseconds, Convert.ToHexString(packet.Data)));
}
