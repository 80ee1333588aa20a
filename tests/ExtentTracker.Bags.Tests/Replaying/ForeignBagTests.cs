using ExtentTracker.Bags.Replaying;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Ros;
using ExtentTracker.Ros.Frames;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Parameters;
using ExtentTracker.Ros.Serialization;
using ExtentTracker.Tests;
using Microsoft.Extensions.Logging.Abstractions;

namespace ExtentTracker.Bags.Tests.Replaying;

/// <summary>Other people's recordings, replayed with no options.</summary>
public sealed class ForeignBagTests
{
    private readonly ParameterSet _parameters = new();

    [SkippableFact]
    public void A_radar_without_stamps_or_frame_is_tracked_on_log_time_with_its_own_ego_motion()
    {
        var scans = new List<(long Stamp, int Objects)>();

        Replay("ti-radar.bag", (in scan) => scans.Add((scan.Stamp, scan.Tracker.Objects.Count)));

        Assert.Equal((412, EgoMotion.Radar), (scans.DistinctBy(scan => scan.Stamp).Count(), _parameters.Options.EgoMotion));
        Assert.Equal(40, (scans[^1].Stamp - scans[0].Stamp) / 1e9, tolerance: 0.5);
        Assert.Contains(scans, scan => scan.Objects > 0);
    }

    [SkippableFact]
    public void Organised_ros_1_clouds_without_odometry_are_tracked_by_scan_matching()
    {
        var scans = new List<(string Frame, int Points)>();

        Replay("ouster-os1.mcap", (in scan) => scans.Add((scan.FrameId, scan.Scan.Points.Count)));

        Assert.Equal([("odom", 64 * 2048), ("odom", 64 * 2048)], scans);
    }

    [SkippableFact]
    public void A_model_car_keeps_one_id_at_its_recorded_pose_while_it_overtakes()
    {
        // As the scans show it alongside. Its recorded pose is at its rear, and the scanner sits at the ego's.
        const double Length = 0.45;
        using var bag = Bag.Open(TestData.Find("bags", "scale-cars-2d.bag"), Assert.Fail);
        var poses = new Queue<TfMsg>(bag.Read(topic => topic.IsTf).Select(message => MessageReader.Read<TfMsg>(message.Data.Span, MessageEncoding.Ros1)));
        var (tree, followed) = (new TransformTree(), new List<(long Id, double Error)>());
        Replay("scale-cars-2d.bag", (in scan) =>
        {
            while (poses.TryPeek(out var next) && next.Transforms[0].Header.Stamp.Nanoseconds < scan.Stamp + 100_000_000)
            {
                tree.Add(poses.Dequeue().Transforms[0], isStatic: false);
            }

            var centre = (scan.Scan.SensorPose * tree.Lookup("ego_pose", "red_pose", scan.Stamp)).Apply(new Vec3(Length / 2, 0, 0)).Xy;
            followed.AddRange(scan.Tracker.Objects.Select(tracked => (tracked.Id, Error: (tracked.Pose.Position.Xy - centre).Length)).Where(match => match.Error < Length));
        });

        Assert.Equal("indoor", _parameters.Options.Preset);
        Assert.InRange(followed.Count, 126, 130);
        Assert.Single(followed.DistinctBy(match => match.Id));
        Assert.InRange(Math.Sqrt(followed.Average(match => match.Error * match.Error)), 0, Length / 2);
    }

    [SkippableFact]
    public void A_vacuum_robots_scan_is_chosen_over_its_projection_with_the_indoor_preset()
    {
        var objects = new List<int>();

        Replay("../strangers/neato-follow", (in scan) => objects.Add(scan.Tracker.Objects.Count));

        Assert.Equal(("/scan", "indoor"), (Assert.Single(_parameters.Options.LaserScanTopics), _parameters.Options.Preset));
        Assert.InRange(objects.Average(), 3, 100);
    }

    private void Replay(string file, ScanHandler onScan)
    {
        using var bag = Bag.Open(TestData.Find("bags", file), Assert.Fail);
        var replay = new BagReplay(bag, new ReplayPlan(bag, _parameters), _parameters, NullLogger.Instance);
        replay.Pipeline.ScanProcessed += onScan;

        Assert.True(replay.Run(_ => { }, CancellationToken.None));
        Assert.Equal(0, replay.Pipeline.Dropped);
    }
}
