using ExtentTracker.Lab.Drives;
using ExtentTracker.Lab.Simulation;
using ExtentTracker.Ros.Hosting;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Parameters;
using ExtentTracker.Ros.Serialization;
using ExtentTracker.Ros.Transport;
using Microsoft.Extensions.Logging.Abstractions;
using Xunit.Abstractions;

namespace ExtentTracker.Transports.Tests;

/// <summary>The node on Cyclone, fed over UDP by a lidar that stands still.</summary>
public sealed class LiveNodeTests(ITestOutputHelper output) : IDisposable
{
    private static readonly MessageType Cloud = MessageType.Of<PointCloud2Msg>();
    private static readonly byte[][] Scans = Record(new() { Sensors = [Lidar.Spinning(16, 180)] }, 3, ("car", 8));

    private readonly Graph _graph = new();
    private TrackerNode _node;

    private Ros.Sensors.Sensor Counts => _node.Pipeline.Sensors[0];

    public void Dispose() => _graph.Dispose();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Reliable_and_best_effort_publishers_are_both_received_and_losses_are_counted(bool reliable)
    {
        Start();
        var lidar = Connect(_graph.Open("driver"), reliable);
        Feed(lidar, [0, 1, 2, 3, 4, 7, 8, 10]);
        Assert.Equal((8, 3, 3), (Counts.Processed, Counts.Lost, Counts.Dropped));
    }

    [Fact]
    public void No_scan_is_lost_or_repeated_while_the_subscription_settles_on_reliable()
    {
        Start();
        var lidar = _graph.Open("driver").Advertise("lidar/points", Cloud, Qos.Default);
        _graph.WaitUntil(() => lidar.SubscriberCount > 0);
        _graph.Settle(0.05);
        for (var scan = 0; scan < 20; scan++)
        {
            Feed(lidar, [scan]);
            _graph.Settle(0.03);
        }

        Assert.Equal((20, 0, 1), (Counts.Received, Counts.Dropped, lidar.SubscriberCount));
    }

    [Fact]
    public void A_publisher_that_restarts_with_other_reliability_is_heard_again()
    {
        Start();
        var driver = _graph.Open("driver", spin: false);
        Feed(Connect(driver, reliable: true), [0, 1, 2]);
        driver.Dispose();
        Feed(Connect(_graph.Open("driver"), reliable: false), [3, 4, 5]);
        Assert.Equal((6, 0), (Counts.Processed, Counts.Dropped));
    }

    [Fact]
    public void A_node_that_falls_behind_tracks_the_newest_scan_and_counts_the_rest()
    {
        Start("qos.input_depth:=1");
        var driver = _graph.Open("driver");
        var objects = Graph.Listen<TrackedObjectsMsg>(driver, "extent_tracker/objects", Qos.Default);
        var lidar = Connect(driver, reliable: true);
        Feed(lidar, [0, 1, 2, 3]);

        // More than the subscription's history holds.
        Array.ForEach(Scans[4..12], scan => lidar.Publish(scan));
        Thread.Sleep(1000);
        _graph.WaitUntil(() => objects.Count >= 5);
        Assert.Equal(MessageReader.Read<TimeMsg>(Scans[11]), objects[4].Header.Stamp);
        Assert.Equal((5, 7), (Counts.Processed, Counts.Dropped));
    }

    [Fact]
    public void A_players_opening_burst_costs_no_scan()
    {
        Start("use_sim_time:=true");
        var player = _graph.Open("player");
        var clock = player.Advertise("clock", MessageType.Of<ClockMsg>(), Qos.Clock);
        _graph.Spin(() => clock.Publish(MessageWriter.ToArray(new ClockMsg(MessageReader.Read<TimeMsg>(Scans[0])))));
        _graph.WaitUntil(() => _node.Pipeline.IsSimulated);
        var lidar = Connect(player, reliable: true);
        Array.ForEach(Scans[..10], scan => lidar.Publish(scan));
        _graph.WaitUntil(() => Counts.Received == 10);
        Assert.Equal(0, Counts.Dropped);
    }

    [Fact]
    public void When_the_player_leaves_the_scan_that_waited_for_its_clock_is_tracked()
    {
        Start("use_sim_time:=true");
        var player = _graph.Open("player", spin: false);
        var clock = player.Advertise("clock", MessageType.Of<ClockMsg>(), Qos.Default);
        var lidar = Connect(player, reliable: true);
        clock.Publish(MessageWriter.ToArray(new ClockMsg(MessageReader.Read<TimeMsg>(Scans[0]))));
        _graph.WaitUntil(() => _node.Pipeline.IsSimulated);
        lidar.Publish(Scans[0]);
        _graph.WaitUntil(() => Counts.Received == 1);
        _graph.Settle();
        Assert.Equal(0, Counts.Processed);

        player.Dispose();
        _graph.WaitUntil(() => Counts.Processed == 1);
    }

    [Fact]
    public void A_topic_of_another_type_gets_a_warning_that_names_it()
    {
        Start();
        _graph.Open("driver").Advertise("lidar/points", MessageType.Of<LaserScanMsg>(), Qos.SensorData);
        _graph.WaitUntil(() => _node.Pipeline.Warnings.Raised.Any(raised => raised.Detail == LaserScanMsg.TypeName));
        Assert.Contains(_node.Pipeline.Warnings.Raised, raised => raised.Warning.Cure.Contains("laser_scan_topics", StringComparison.Ordinal));
    }

    [Fact]
    public void Malformed_clouds_are_counted_and_the_next_one_is_tracked()
    {
        Start();
        var lidar = Connect(_graph.Open("driver"), reliable: true);
        lidar.Publish(MessageWriter.ToArray(new PointCloud2Msg { Height = 1, Width = 1000, PointStep = 16, Fields = new(new PointFieldMsg("y", 0, 7, 1)) }));
        _graph.WaitUntil(() => Counts.Dropped == 1);
        Feed(lidar, [0]);
        Assert.Equal((2, 1), (Counts.Received, Counts.Processed));
    }

    [Fact]
    public void Outputs_take_the_qos_that_is_set()
    {
        Start("qos.output_durability:=transient_local", "qos.output_depth:=2");
        Feed(Connect(_graph.Open("driver"), reliable: true), [0, 1, 2]);
        var late = Graph.Listen<TrackedObjectsMsg>(_graph.Open("late"), "extent_tracker/objects", Qos.TfStatic);
        _graph.WaitUntil(() => late.Count == 2);
        Assert.Equal(MessageReader.Read<TimeMsg>(Scans[1]), late[0].Header.Stamp);
    }

    [Fact]
    public void Under_sim_time_the_node_follows_the_clock_topic()
    {
        Start("use_sim_time:=true");
        var clock = _graph.Open("simulator").Advertise("clock", MessageType.Of<ClockMsg>(), Qos.Clock);
        _graph.Spin(() => clock.Publish(MessageWriter.ToArray(new ClockMsg(new(42, 0)))));
        _graph.WaitUntil(() => _node.Pipeline.RosTime(WallClock.Now) == 42_000_000_000);
        Assert.Equal(1, clock.SubscriberCount);
    }

    [Fact]
    public void A_warm_node_allocates_under_one_kilobyte_a_scan()
    {
        // The vehicles drive circles of 50 scans. After two laps the pools hold every model that the scene calls for.
        const int Warm = 100;
        var scans = Record(new() { Sensors = [Lidar.Spinning(24, 600)] }, 20, ("car", 8), ("van", -12), ("car", 20));
        Start();
        var driver = _graph.Open("driver");
        var (objects, markers) = (0, 0);
        driver.Subscribe("extent_tracker/objects", MessageType.Of<TrackedObjectsMsg>(), Qos.Default, _ => objects++);
        driver.Subscribe("extent_tracker/markers", MessageType.Of<MarkerArrayMsg>(), Qos.Default, _ => markers++);
        driver.Subscribe("diagnostics", MessageType.Of<DiagnosticArrayMsg>(), Qos.Default, _ => { });
        var lidar = Connect(driver, reliable: true);
        var (sent, before) = (0, 0L);
        Func<bool> isAnswered = () => objects == sent;
        while (sent < scans.Length)
        {
            before = sent == Warm ? GC.GetTotalAllocatedBytes(precise: true) : before;
            lidar.Publish(scans[sent++]);
            _graph.WaitUntil(isAnswered);
        }

        var perScan = (GC.GetTotalAllocatedBytes(precise: true) - before) / (sent - Warm);
        output.WriteLine($"{perScan} bytes a scan");
        Assert.InRange(perScan, 0, 1023);
        Assert.InRange(markers, sent - Warm, sent);
    }

    private static byte[][] Record(Scene scene, double seconds, params (string Kind, double X)[] vehicles)
    {
        foreach (var (kind, x) in vehicles)
        {
            scene.Add(kind == "van" ? Shapes.Van() : Shapes.Car(), Trajectory.Moving(x, -5, 0, 4, Math.Tau / 5));
        }

        return [.. SimulatedDrive.Play(scene, seconds).Where(played => played.Message.Type == Cloud).Select(played => played.Message.Payload)];
    }

    private void Start(params string[] overrides)
    {
        var parameters = new ParameterSet();
        Array.ForEach(["ego_motion:=none", .. overrides], parameters.Override);
        var transport = _graph.Open("extent_tracker", spin: false, "/tf:=tf", "/tf_static:=tf_static", "/clock:=clock", "/diagnostics:=diagnostics");
        _node = new(transport, parameters, new(parameters.Options.Tracker), NullLogger.Instance);
        _graph.Spin(_node.SpinOnce);
    }

    private IPublisher Connect(ITransport driver, bool reliable)
    {
        var lidar = driver.Advertise("lidar/points", Cloud, Qos.Default with { Reliable = reliable });
        _graph.WaitUntil(() => lidar.SubscriberCount > 0);
        _graph.Settle();
        return lidar;
    }

    private void Feed(IPublisher lidar, int[] scans)
    {
        foreach (var scan in scans)
        {
            var processed = Counts.Processed;
            lidar.Publish(Scans[scan]);
            _graph.WaitUntil(() => Counts.Processed > processed);
        }
    }
}
