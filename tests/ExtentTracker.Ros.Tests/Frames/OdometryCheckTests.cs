using ExtentTracker.Core.Geometry;
using ExtentTracker.Lab.Drives;
using ExtentTracker.Lab.Simulation;
using static ExtentTracker.Lab.Simulation.Trajectory;

namespace ExtentTracker.Ros.Tests.Frames;

public class OdometryCheckTests
{
    private const double Seconds = 5, Lag = 0.07;

    private static readonly Drive Turning = new(
        Town.Room(new(time => new(new(0.2 * time, 0), 0.7 * Math.Sin(1.6 * time), 0.2, 1.12 * Math.Cos(1.6 * time))), Lidar.Planar(900, 0.9) with { IsInstant = true }), Seconds);

    private static IEnumerable<DriveMessage> LateClouds => Turning.LidarScans(Seconds).Select(scan => Drive.Cloud(scan, stamp: Drive.Stamp(scan.Time + Lag)));

    [Fact]
    public void Late_stamps_are_found_and_the_room_stands_still()
    {
        var (rig, trusting) = (Robot().Play(Turning.Tf(Seconds), LateClouds), Robot("check_odometry:=false").Play(Turning.Tf(Seconds), LateClouds));

        Assert.Equal(Lag, rig.Pipeline.Tracker.StampLag, 0.01);
        Assert.Contains("stamp_lag", rig.Warnings);
        Assert.InRange(rig.MoversPerScan(), 0, 0.1);
        Assert.InRange(trusting.MoversPerScan(), 0.2, 100);
    }

    [Fact]
    public void A_lag_that_is_given_holds_from_the_first_scan()
    {
        var rig = Robot($"lidar.stamp_lag:=[{Lag}]", "check_odometry:=false").Play(Turning.Tf(Seconds), LateClouds);

        Assert.All(rig.Scans, scan => Assert.Equal(Turning.Scene.EgoPose(Drive.TimeOf(scan.Stamp) - Lag).Orientation.Yaw, scan.Scan.EgoPose.Orientation.Yaw, 1e-3));
        Assert.Equal(0, rig.MoversPerScan());
    }

    [Fact]
    public void Wheels_that_slip_move_nothing_and_objects_stay_in_the_users_frame()
    {
        var drive = new Drive(Town.Room(Moving(-3, 0, 0, 1), Lidar.Planar(900, 0.9)), Seconds);

        var rig = Robot().Play(drive.Tf(Seconds, Slipped), drive.LidarClouds(Seconds));

        var last = Drive.TimeOf(rig.Scans[^1].Stamp);
        var cupboard = (Slipped(last, drive.Scene.EgoPose(last)) * drive.Scene.EgoPose(last).Inverse).Apply(new(3, 2.4, 0)).Xy;
        Assert.InRange(rig.MoversPerScan(), 0, 0.1);
        Assert.Contains(rig.Pipeline.Tracker.Objects, item => (item.Pose.Position.Xy - cupboard).Length < 0.4);

        static Pose Slipped(double time, Pose pose) => new(pose.Position + new Vec3(0.25 * time, 0, 0), Quat.FromYaw(0.06 * time));
    }

    [Fact]
    public void Odometry_whose_heading_jitters_moves_nothing()
    {
        var drive = new Drive(Town.Room(Moving(-3, 0, 0, 1), Lidar.Planar(900, 0.9)), Seconds);

        var rig = Robot().Play(drive.Tf(Seconds, Jittered), drive.LidarClouds(Seconds));
        var trusting = Robot("check_odometry:=false").Play(drive.Tf(Seconds, Jittered), drive.LidarClouds(Seconds));

        Assert.InRange(rig.MoversPerScan(), 0, 0.1);
        Assert.InRange(trusting.MoversPerScan(), 0.2, 100);

        static Pose Jittered(double time, Pose pose) => pose with { Orientation = Quat.FromYaw(0.05 * Math.Sin(3 * time) + 0.03 * Math.Sin(11 * time)) };
    }

    [Fact]
    public void Sound_odometry_is_left_exactly_as_it_is()
    {
        var (rig, trusting) = (new Rig().Play(Drive.Street.Messages()), new Rig("check_odometry:=false").Play(Drive.Street.Messages()));

        Assert.Equal(trusting.BytesOn("~/objects"), rig.BytesOn("~/objects"));
    }

    [Fact]
    public void Two_lidars_a_degree_out_of_line_give_no_ghosts()
    {
        var (left, right) = (Town.Roof with { Mount = Sensor.At(0, 0.5, 1.8) }, Town.Roof with { Mount = Sensor.At(0, -0.5, 1.8, 0.0175), Phase = 0.05 });
        var scene = Town.With(Moving(0, 0, 0, 8), left, right);
        var walker = scene.Add(Shapes.Walker(), Moving(28, 5, Math.PI, 1.3));
        var drive = new Drive(scene, 3);
        var mounts = DriveMessage.Mounts(Drive.Start, ("lidar", left.Mount), ("right", Sensor.At(0, -0.5, 1.8)));
        var clouds = drive.Scans.Select(scan => scan.Sensor == 0 ? Drive.Cloud(scan) : Drive.Cloud(scan with { Sensor = 0 }, frame: "right") with { Topic = "/right/points" });

        var rig = new Rig("lidar_topics:=[lidar/points, right/points]").Play([mounts], drive.Tf(3.2).Skip(1), clouds);

        Assert.InRange(rig.MoversPerScan(), 0.6, 1.1);
        var mover = Assert.Single(rig.Pipeline.Tracker.Objects, item => !item.IsStationary);
        Assert.InRange((mover.Velocity - scene.TruthOf(walker, 3).Velocity).Length, 0, 0.4);
    }

    private static Rig Robot(params string[] parameters) => new(["preset:=indoor", .. parameters]);
}
