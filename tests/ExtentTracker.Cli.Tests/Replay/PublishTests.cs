using System.Diagnostics;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Serialization;
using ExtentTracker.Ros.Transport;
using ExtentTracker.Tests;
using ExtentTracker.Transports;
using Microsoft.Extensions.Logging.Abstractions;

namespace ExtentTracker.Cli.Tests.Replay;

public sealed class PublishTests(StreetBag street) : IClassFixture<StreetBag>
{
    private const uint Domain = 71;

    [Fact]
    public void A_viewer_gets_the_clock_tf_clouds_and_markers_no_faster_than_they_were_recorded()
    {
        using var viewer = TransportFactory.OpenLoopback("viewer", Domain, NullLogger.Instance);
        var (clock, tf, mountings) = (Listen<ClockMsg>(viewer, "/clock"), Listen<TfMsg>(viewer, "/tf"), Listen<TfMsg>(viewer, "/tf_static"));
        var (lidar, radar) = (Listen<PointCloud2Msg>(viewer, "/lidar/points"), Listen<PointCloud2Msg>(viewer, "/radar/points"));
        var (objects, markers) = (Listen<TrackedObjectsMsg>(viewer, "/extent_tracker/objects"), Listen<MarkerArrayMsg>(viewer, "/extent_tracker/markers"));

        var elapsed = Publish(viewer, street.Path);

        Assert.Equal((StreetBag.Scans, StreetBag.Scans, StreetBag.Scans), (lidar.Count, objects.Count, markers.Count));
        Assert.Equal(lidar.Select(cloud => cloud.Header.Stamp), objects.Select(message => message.Header.Stamp));
        Assert.All(new[] { radar.Count, tf.Count, mountings.Count }, count => Assert.NotEqual(0, count));
        Assert.InRange((clock[^1].Clock.Nanoseconds - clock[0].Clock.Nanoseconds) / 1e9, 3.9, elapsed.TotalSeconds - 1);
    }

    [Fact]
    public void A_loop_starts_again_until_a_signal_ends_it()
    {
        using var viewer = TransportFactory.OpenLoopback("viewer", Domain, NullLogger.Instance);
        var objects = Listen<TrackedObjectsMsg>(viewer, "/extent_tracker/objects");
        using var replay = Launched.OnLoopback((int)Domain, "dotnet", Launched.Tracker, "replay", street.Path, "--publish", "--speed", "8", "--loop");

        replay.WaitUntil(() =>
        {
            viewer.SpinOnce(TimeSpan.FromMilliseconds(20));
            return objects.CountBy(message => message.Header.Stamp.Nanoseconds).Any(stamp => stamp.Value > 1);
        });
        replay.Signal("TERM");

        replay.Finish().Succeeded();
    }

    [Theory]
    [InlineData("--loop", "need --publish")]
    [InlineData("--publish --speed 0", "from 0.01 to 100")]
    [InlineData("--publish --loop --stats /dev/null", "cannot write files")]
    public void Playback_options_that_make_no_sense_are_refused(string options, string reason)
    {
        using var replay = Launched.OnLoopback((int)Domain, "dotnet", [Launched.Tracker, "replay", street.Path, .. options.Split(' ')]);
        var (code, _, log) = replay.Finish();
        Assert.Equal(2, code);
        Assert.Contains(reason, log);
    }

    [SkippableFact]
    public void A_ros_1_bag_without_odometry_appears_under_the_names_of_the_rviz_layout()
    {
        var bag = TestData.Find("bags", "ouster-os1.mcap");
        using var viewer = TransportFactory.OpenLoopback("viewer", Domain, NullLogger.Instance);
        var (lidar, mountings) = (Listen<PointCloud2Msg>(viewer, "/lidar/points"), Listen<TfMsg>(viewer, "/tf_static"));
        var (objects, poses) = (Listen<TrackedObjectsMsg>(viewer, "/extent_tracker/objects"), Listen<TfMsg>(viewer, "/tf"));

        Publish(viewer, bag);

        Assert.Equal([(64u, 2048u), (64u, 2048u)], lidar.Select(cloud => (cloud.Height, cloud.Width)));
        var tree = new Ros.Frames.TransformTree();
        mountings.Concat(poses).SelectMany(message => message.Transforms.Span.ToArray()).ToList().ForEach(link => tree.Add(link, isStatic: true));
        Assert.Equal(("odom", "odom"), (tree.Chain(lidar[0].Header.FrameId)[^1], tree.Chain(objects[0].Header.FrameId)[^1]));
    }

    private static List<T> Listen<T>(ITransport viewer, string topic)
        where T : struct, IMessage
    {
        var received = new List<T>();
        viewer.Subscribe(topic, MessageType.Of<T>(), topic == "/tf_static" ? Qos.TfStatic : new Qos(Reliable: true, Depth: 1000), payload => received.Add(MessageReader.Read<T>(payload)));
        return received;
    }

    private static TimeSpan Publish(ITransport viewer, string bag)
    {
        var watch = Stopwatch.StartNew();
        using var replay = Launched.OnLoopback((int)Domain, "dotnet", Launched.Tracker, "replay", bag, "--publish");
        while (!replay.HasExited && watch.Elapsed < TimeSpan.FromMinutes(2))
        {
            viewer.SpinOnce(TimeSpan.FromMilliseconds(20));
        }

        replay.Finish().Succeeded();
        return watch.Elapsed;
    }
}
