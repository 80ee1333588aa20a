using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Odometry;
using ExtentTracker.Lab.Simulation;
using ExtentTracker.Ros.Messages;
using static ExtentTracker.Lab.Simulation.Trajectory;

namespace ExtentTracker.Ros.Tests.Frames;

public class LidarOdometryTests
{
    [Theory]
    [InlineData(0, 14, 0)]
    [InlineData(-12, 6, 0.5)]
    public void From_a_start_at_speed_along_a_street_or_round_a_roundabout_it_drifts_little(double y, double speed, double yawRate)
    {
        var drive = new Drive(Town.With(Moving(0, y, 0, speed, yawRate)), 4);

        var rig = Match(drive, 4);

        Assert.InRange(rig.Drift(drive.Scene), 0, 0.015 * 4 * speed);
        Assert.InRange(rig.MoversPerScan(), 0, 0.1);
        Assert.Empty(rig.Warnings);
    }

    [Fact]
    public void It_publishes_the_motion_as_odometry_and_tf()
    {
        var rig = Match(new Drive(Town.With(Moving(0, 0, 0, 8, 0.2)), 1.5), 1.5);

        var (odometry, link) = (rig.On<OdometryMsg>("~/odometry")[^1], rig.On<TfMsg>("/tf")[^1].Transforms[0]);
        Assert.Equal(("odom", "base_link", "base_link"), (odometry.Header.FrameId, odometry.ChildFrameId, link.ChildFrameId));
        Assert.Equal(link.Transform.ToPose(), odometry.Pose.Pose.ToPose());
        Assert.InRange((odometry.Twist.Twist.Linear.ToVec3() - new Vec3(8, 0, 0)).Length, 0, 0.4);
        Assert.Equal(0.2, odometry.Twist.Twist.Angular.Z, 0.03);
    }

    [Fact]
    public void On_level_ground_it_neither_rises_nor_tilts_however_long_the_bend()
    {
        var rig = Match(new Drive(Town.With(Moving(0, 0, 0, 8, 0.2)), 3), 3);

        var twists = rig.On<OdometryMsg>("~/odometry").Select(message => message.Twist.Twist).ToList();
        Assert.All(twists, twist => Assert.InRange(twist.Linear.Z, -0.1, 0.1));
        Assert.All(twists, twist => Assert.InRange(twist.Angular.ToVec3().Xy.Length, 0, 0.02));
    }

    [Fact]
    public void A_hand_held_sensor_may_swing_at_two_radians_a_second()
    {
        var swing = new Trajectory(time => new(new(0.5 * time - 1, 0), Math.Sin(2 * time), 0.5, 2 * Math.Cos(2 * time)));
        var drive = new Drive(Town.Room(swing, Lidar.Spinning(24, 600, -25, 15) with { Mount = Sensor.At(0, 0, 1.3) }), 4);

        var rig = Match(drive, 4, "preset:=indoor");

        Assert.InRange(rig.Drift(drive.Scene), 0, 0.1);
        Assert.InRange(rig.MoversPerScan(), 0, 0.1);
    }

    [Fact]
    public void A_standing_ego_stays_exactly_put_while_a_bus_that_fills_half_the_view_pulls_away()
    {
        var scene = Town.With(Still(0, 0));
        scene.Add(Shapes.Bus(), Still(0, 2.7).From(1, acceleration: 1));

        var rig = Match(new Drive(scene, 4), 4);

        Assert.All(rig.Scans, scan => Assert.InRange(scan.Scan.EgoPose.Position.Length, 0, 1e-9));
        Assert.Equal(2.9, Assert.Single(rig.Pipeline.Tracker.Objects, item => !item.IsStationary).Velocity.X, 0.6);
        Assert.Empty(rig.Warnings);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void In_a_tunnel_it_follows_the_radar_or_else_keeps_its_speed_and_warns(bool hasRadar)
    {
        var ego = Moving(-15, 0, 0, 12).From(4, acceleration: hasRadar ? 1.5 : 0);
        var scene = Town.With(ego, Town.Roof with { MaxRange = 30 }, Radar.Forward() with { Clutter = 25 });
        scene.Actors.RemoveAll(actor => actor.Trajectory.At(0).Position.X > 0);
        Array.ForEach([-5, 5], y => scene.Add(Shapes.Wall(300, 6), Still(150, y)));
        var drive = new Drive(scene, 7);

        var rig = new Rig("ego_motion:=lidar").Play(drive.Mounts, drive.LidarClouds(7), hasRadar ? drive.RadarClouds(7) : []);

        Assert.InRange(rig.Drift(scene), 0, 2.5);
        Assert.InRange(rig.MoversPerScan(), 0, 0.1);
        Assert.Equal(!hasRadar, rig.Warnings.Contains("unconstrained_motion"));
    }

    [Fact]
    public void Ten_kilometres_take_no_memory_and_keep_their_length()
    {
        // The houses repeat every 30 m, so ten scans serve for the whole way.
        const int Period = 10, Scans = 3340;
        var scene = new Scene { Ego = Moving(0, 0, 0, 30), Sensors = [Lidar.Spinning(16, 360, -15, 10) with { IsInstant = true, MaxRange = 60 }] };
        foreach (var block in Enumerable.Range(-3, 8))
        {
            scene.Add(Shapes.Crate(9, 6, 7), Still(30 * block, 13, 0.3));
            scene.Add(Shapes.Crate(5, 8, 5), Still(30 * block + 12, -12, -0.2));
            scene.Add(Shapes.Pole(0.5), Still(30 * block + 21, 7));
        }

        var scans = Simulator.Run(scene, Period / 10.0).Select(simulated => simulated.Scan).ToArray();
        var odometer = new LidarOdometer(new EgoOptions());
        odometer.Start(scans[0].SensorPose, 0);
        Drive(0, 100);

        var before = GC.GetAllocatedBytesForCurrentThread();
        Drive(100, Scans);

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1000);
        Assert.Equal(3.0 * (Scans - 1), odometer.At((Scans - 1) / 10.0).Pose.Position.Length, 0.015 * 3 * Scans);

        void Drive(int from, int to)
        {
            for (var k = from; k < to; k++)
            {
                odometer.Update(scans[k % Period] with { Time = k / 10.0 }, new(Array.Empty<TrackedObject>(), 0, Pose.Identity), null);
            }
        }
    }

    private static Rig Match(Drive drive, double seconds, params string[] parameters) =>
        new Rig(["ego_motion:=lidar", "radar_topics:=[]", .. parameters]).Play(drive.Mounts, drive.LidarClouds(seconds));
}
