using ExtentTracker.Core.Geometry;
using ExtentTracker.Ros.Frames;
using ExtentTracker.Ros.Messages;

namespace ExtentTracker.Ros.Tests.Frames;

public class TransformTreeTests
{
    private const long Second = 1_000_000_000;

    private readonly TransformTree _tree = new("base");

    [Fact]
    public void A_frame_that_places_no_scan_costs_little_more_than_its_poses()
    {
        var (tree, names) = (new TransformTree(), Enumerable.Range(0, 1000).Select(i => $"person_{i}").ToArray());
        var before = GC.GetAllocatedBytesForCurrentThread();
        for (var i = 0; i < 8 * names.Length; i++)
        {
            tree.Add(new(HeaderMsg.At(i * 1000L, "odom"), names[i % names.Length], new Pose(new(i, 0, 0), Quat.Identity)), isStatic: false);
        }

        Assert.InRange((GC.GetAllocatedBytesForCurrentThread() - before) / names.Length, 0, 2000);
    }

    [Fact]
    public void A_lookup_interpolates_across_branches_whatever_the_order_of_arrival()
    {
        Add("odom", "base", 0.4, 4, yaw: Math.PI);
        Add("/odom", "/base", 0, 0);
        Add("odom", "base", 0.2, 2, yaw: Math.PI / 2);
        Add("base", "lidar", 0, 1, isStatic: true);
        Add("map", "odom", 0, 100, isStatic: true);
        Add("map", "dock", 0, 90, isStatic: true);
        var pose = _tree.Lookup("dock", "lidar", Second / 10);
        Assert.InRange((pose.Position - new Vec3(11 + Math.Sqrt(0.5), Math.Sqrt(0.5), 0)).Length, 0, 1e-9);
        Assert.Equal(Math.PI / 4, pose.Orientation.Yaw, 1e-9);
        Assert.Equal(new Coverage(0, 400_000_000), _tree.CoverageOf("dock", "lidar"));
        Assert.Equal(["lidar", "base", "odom", "map"], _tree.Chain("/lidar"));
        Assert.Null(_tree.CoverageOf("odom", "camera"));
    }

    [Fact]
    public void A_mounting_sent_once_on_tf_holds_for_ever_until_it_moves()
    {
        Add("base", "lidar", 5, 1);
        Assert.Equal(Coverage.Always, _tree.CoverageOf("base", "lidar"));
        Add("base", "lidar", 6, 2);
        Assert.Equal(new Coverage(5 * Second, 6 * Second), _tree.CoverageOf("base", "lidar"));
    }

    [Fact]
    public void One_pose_from_the_far_future_is_outlived()
    {
        Array.ForEach([1, 1.1, 9999, 1.2, 1.3], time => Add("odom", "base", time, time));
        Assert.Equal(1.25, _tree.Lookup("odom", "base", 1_250_000_000).Position.X, 1e-9);
        Assert.Equal(1_300_000_000, _tree.CoverageOf("odom", "base").Value.Newest);
    }

    [Fact]
    public void Only_recent_poses_and_so_many_frames_are_kept()
    {
        Enumerable.Range(0, 6000).ToList().ForEach(i => Add("odom", "base", i / 100.0, i));
        Assert.InRange(_tree.CoverageOf("odom", "base").Value.Oldest, 47 * Second, 50 * Second);
        Assert.Contains("limit of 4096 frames", Enumerable.Range(0, 5000).Select(i => Add("odom", $"tag{i}", 0, 0)).ToList()[^1], StringComparison.Ordinal);
        Assert.Null(Add("odom", "base", 60, 0));
    }

    [Fact]
    public void Unsound_transforms_are_refused_by_name()
    {
        Add("odom", "base", 0, 0);
        Assert.Equal("the one from 'base' to 'odom' would close a loop", Add("base", "odom", 0, 0));
        Assert.EndsWith("is not finite", Add("odom", "base", 0, double.NaN), StringComparison.Ordinal);
        Assert.EndsWith("lacks a frame's name", Add("", "base", 0, 0), StringComparison.Ordinal);
        Assert.EndsWith("has no unit quaternion", _tree.Add(new(HeaderMsg.At(0, "odom"), "base", default), false), StringComparison.Ordinal);
        Assert.Equal(Pose.Identity, _tree.Lookup("odom", "base", 0));
    }

    private string Add(string parent, string child, double time, double x, double yaw = 0, bool isStatic = false) =>
        _tree.Add(new(HeaderMsg.At((long)Math.Round(time * Second), parent), child, new Pose(new(x, 0, 0), Quat.FromYaw(yaw))), isStatic);
}
