using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Lab.Drives;
using ExtentTracker.Lab.Simulation;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Tests.Clouds;

namespace ExtentTracker.Ros.Tests.Frames;

public class EgoMotionTests
{
    private static readonly Drive Street = Drive.Street;

    [Fact]
    public void Poses_and_twists_from_tf_are_the_true_ones() => AssertTrueMotion(new Rig().Play(Street.Messages(), Street.RadarClouds()));

    [Fact]
    public void Odometry_serves_as_well_and_overrules_tf()
    {
        var rival = Drive.Delayed(Street.Tf(change: (_, _) => Pose.Identity), 0.001);
        AssertTrueMotion(new Rig("ego_motion:=odometry").Play(Street.Mounts, Odometry(), rival, Street.LidarClouds(), Street.RadarClouds()));
    }

    [Fact]
    public void With_odometry_and_no_tf_the_sensor_is_taken_to_sit_on_the_base()
    {
        var rig = new Rig("ego_motion:=odometry").Play(Odometry(), Street.LidarClouds(1));
        Assert.Equal(10, rig.Scans.Count);
        Assert.Equal(rig.Scans[^1].Scan.EgoPose.Position, rig.Scans[^1].Scan.SensorPose.Position);
        Assert.Equal(["assumed_mounting"], rig.Warnings);
    }

    [Theory]
    [MemberData(nameof(Input.TimingTests.LiveOrNot), MemberType = typeof(Input.TimingTests))]
    public void Tf_that_starts_late_and_then_lags_gives_one_warning_and_recovery(bool live)
    {
        var tf = Drive.Delayed(Street.Tf().Where(message => message.Time >= Drive.Stamp(0.4)), 0.05);
        var rig = new Rig(new(), live).Play(Street.Mounts, tf, Street.LidarClouds());
        Assert.Contains("tf does not link 'lidar' to 'odom'", Assert.Single(rig.Log), StringComparison.Ordinal);
        Assert.InRange(rig.Pipeline.Dropped, 1, 4);
        Assert.Equal(20, rig.Pipeline.Dropped + rig.Objects.Count);
        Street.AssertFollowsCar(rig.Objects[^1]);
    }

    [Fact]
    public void Live_the_wait_for_tf_is_bounded_even_if_nothing_more_arrives()
    {
        var rig = new Rig(new(), live: true).Feed(Street.LidarClouds(0.1));
        rig.Pipeline.Process(Drive.Stamp(0.29));
        Assert.Equal(0, rig.Pipeline.Dropped);
        rig.Pipeline.Process(Drive.Stamp(0.31));
        Assert.Equal(1, rig.Pipeline.Dropped);
    }

    [Fact]
    public void When_tf_stops_poses_are_extrapolated_briefly_and_diagnostics_show_the_failures()
    {
        var rig = new Rig().Play(Street.Tf(0.5), Street.LidarClouds(3));
        Assert.Equal(["late_transform", "stale_transform"], rig.Warnings);
        Assert.Equal(7, rig.Scans.Count);
        Assert.InRange((rig.Scans[^1].Scan.EgoPose.Position - Street.Scene.EgoPose(0.6).Position).Length, 0, 0.02);
        Assert.Equal(DiagnosticStatusMsg.Error, rig.Statuses("tf")[^1].Level);
        Assert.NotEqual("0", rig.Statuses("tf")[^1].Values["failures"]);
    }

    [Fact]
    public void Clouds_on_wall_time_and_tf_on_simulated_time_name_use_sim_time()
    {
        var tf = Enumerable.Range(0, 100).Select(i => DriveMessage.EgoPose(5_000_000_000 + i * 20_000_000L, Pose.Identity) with { Time = Drive.Stamp(i / 50.0) });
        var rig = new Rig().Play(Street.Mounts, tf, Street.LidarClouds());
        Assert.Contains("use_sim_time", Assert.Single(rig.Log), StringComparison.Ordinal);
        Assert.Contains("use_sim_time", Assert.Single(rig.Pipeline.Warnings.Raised).Warning.Cure, StringComparison.Ordinal);
    }

    [Fact]
    public void Without_the_base_frame_two_sensors_are_not_taken_for_a_jumping_ego()
    {
        var rig = new Rig("base_frame:=chassis").Play(Street.Messages(), Street.RadarClouds());
        Assert.Equal(["no_base_frame"], rig.Warnings);
        Street.AssertFollowsCar(rig.Objects[^1]);
    }

    [Fact]
    public void A_sensor_with_no_transform_does_not_hold_up_the_others()
    {
        var radar = Street.RadarScans().Select(scan => Drive.Cloud(scan, frame: "nowhere"));
        var rig = new Rig(new(), live: true).Feed(Street.Messages().Concat(radar).Where(message => message.Time <= Drive.Stamp(1.5)));
        Assert.Equal(15, rig.Objects.Count);
        Assert.Equal(DiagnosticStatusMsg.Ok, rig.Statuses("lidar/points")[^1].Level);
        Assert.Equal(DiagnosticStatusMsg.Error, rig.Statuses("radar/points")[^1].Level);
    }

    [Theory]
    [InlineData(2, 0.95)]
    [InlineData(500, 0.95)]
    [InlineData(500, 0.99)]
    public void After_a_localisation_jump_nothing_still_seems_to_move(double jump, double at)
    {
        var shift = new Vec3(0, jump, 0);
        var rig = new Rig().Play(Street.Tf(3, (time, pose) => time > at ? pose with { Position = pose.Position + shift } : pose), Street.LidarClouds(3), Street.RadarClouds(3));
        Assert.Equal(["localisation_jump"], rig.Warnings);
        Assert.All(rig.Scans, scan => Assert.InRange(scan.Scan.SensorTwist.Linear.Length, 7.5, 8.5));
        AssertOnlyTheCarMoves(rig.Objects[^1], shift);
    }

    [Fact]
    public void Jitter_in_the_poses_is_no_jump()
    {
        var random = new Random(1);
        var tf = Street.Tf(4, (_, pose) => pose * new Pose(new(random.Gaussian(0.05), random.Gaussian(0.05), 0), Quat.FromYaw(random.Gaussian(0.005))));
        Assert.DoesNotContain("localisation_jump", new Rig().Play(tf, Street.LidarClouds(4), Street.RadarClouds(4)).Warnings);
    }

    [Fact]
    public void UTM_coordinates_cost_no_precision()
    {
        var shift = new Vec3(691_000, 5_334_000, 520);
        var near = Street.AssertFollowsCar(new Rig().Play(Street.Messages()).Objects[^1]);
        var rig = new Rig().Play(Street.Tf(change: (_, pose) => pose with { Position = pose.Position + shift }), Street.LidarClouds());
        Assert.InRange((Street.AssertFollowsCar(rig.Objects[^1], shift).Pose.Pose.Position.ToVec3() - shift - near.Pose.Pose.Position.ToVec3()).Length, 0, 0.05);
        Assert.All(rig.Markers[^1].SelectMany(marker => marker.Points.Span.ToArray()), point => Assert.InRange(point.ToVec3().Length, 0, 50));
    }

    [Theory]
    [InlineData(false, "lidar")]
    [InlineData(true, "base_link")]
    public void With_no_ego_motion_objects_are_given_in_the_root_of_the_sensors_frames(bool hasMounts, string frame)
    {
        var scene = new Scene { Sensors = [Lidar.Spinning(24, 600)] };
        scene.Add(Shapes.Car(), Trajectory.Moving(-12, 7, 0, 8));
        var drive = new Drive(scene, 1.5);
        var rig = new Rig("preset:=roadside").Play(hasMounts ? drive.Mounts : [], drive.LidarClouds());
        Assert.Equal((15, frame), (rig.Objects.Count, rig.Objects[0].Header.FrameId));
        Assert.Equal(hasMounts ? 0.75 : -1.05, drive.AssertFollowsCar(rig.Objects[^1]).Pose.Pose.Position.Z, 0.3);
    }

    [Fact]
    public void With_no_ego_motion_late_mountings_or_one_wrong_frame_do_not_settle_the_frame_for_good()
    {
        var late = new Rig("ego_motion:=none").Play(Drive.Delayed(Street.Mounts, 0.75), Street.LidarClouds(1));
        Assert.Equal(["lidar", "base_link"], late.Objects.Select(objects => objects.Header.FrameId).Distinct());
        Assert.Equal(10, late.Objects.Count);

        var wrong = new Rig("ego_motion:=none").Play(Street.LidarScans().Select((scan, i) => Drive.Cloud(scan, frame: i == 0 ? "unset" : "lidar")));
        Assert.Equal(["unset", "lidar"], wrong.Objects.Select(objects => objects.Header.FrameId).Distinct());
    }

    [Fact]
    public void Without_odometry_static_radar_returns_give_the_egos_motion_and_its_tf()
    {
        var rig = new Rig("ego_motion:=radar").Play(Street.Mounts, Street.LidarClouds(4), Street.RadarClouds(4));
        Assert.All(rig.Scans.Skip(5), scan => Assert.Equal(8, scan.Scan.EgoTwist.Linear.Length, 0.15));
        Assert.Equal(0.1, rig.Scans.Skip(5).Average(scan => scan.Scan.EgoTwist.Angular.Z), 0.01);
        var last = rig.On<TfMsg>("/tf")[^1].Transforms[0];
        Assert.Equal(("odom", "base_link"), (last.Header.FrameId, last.ChildFrameId));
        Assert.InRange((last.Transform.Translation.ToVec3() - Street.Scene.EgoPose(Drive.TimeOf(last.Header.Stamp.Nanoseconds)).Position).Length, 0, 0.5);
        AssertOnlyTheCarMoves(rig.Objects[^1], default);
        Assert.Empty(rig.Log);
    }

    [Fact]
    public void A_radar_mounted_askew_is_not_taken_for_a_bend_and_a_real_bend_is_still_followed()
    {
        var radar = Radar.Forward() with { Mount = Sensor.At(3.5, 0, 0.6, 0.01), Clutter = 40 };
        var scene = new Scene { Ego = Trajectory.Moving(0, 0, 0, 30).From(4, yawRate: 0.06), Sensors = [radar] };
        var velocity = new Core.Motion.EgoVelocity();
        var errors = Simulator.Run(scene, 7).Select(simulated =>
        {
            velocity.Update(simulated.Scan.Time, simulated.Scan.Points, Sensor.At(3.5, 0, 0.6), 0);
            return velocity.YawRate - simulated.Scan.EgoTwist.Angular.Z;
        }).ToList();

        // Unlearned, the misalignment would add 0.086 rad/s.
        Assert.Equal(0, errors[30..60].Average(), 0.015);
        Assert.Equal(0, errors[^15..].Average(), 0.015);
    }

    [Fact]
    public void A_lorry_with_more_returns_than_the_world_is_not_taken_for_it()
    {
        var (random, points, velocity) = (new Random(1), new PointBuffer(), new Core.Motion.EgoVelocity());
        for (var i = 0; i < 60; i++)
        {
            var (isLorry, direction) = (i >= 20, Vec2.FromAngle(i >= 20 ? random.Between(-0.2, 0.2) : random.Between(-1, 1)));
            points.Add((float)(20 * direction.X), (float)(20 * direction.Y), 0, 0, (float)((isLorry ? 2 : -20) * direction.X + random.Gaussian(0.1)));
        }

        Assert.True(velocity.Update(0, points, Sensor.At(3, 0, 0.5), 0));
        Assert.Equal(20, velocity.Velocity.X, 0.1);
    }

    [Theory]
    [InlineData("1", "radar.doppler_sign")]
    [InlineData("-1", "")]
    public void Static_returns_that_recede_ahead_of_the_ego_name_the_sign_parameter(string sign, string named)
    {
        var radar = Street.RadarScans().Select(scan => Drive.Cloud(scan, Layout.With("doppler f32@12=minus_rate")));
        var rig = new Rig($"radar.doppler_sign:={sign}").Play(Street.Tf(), radar);
        Assert.Equal(named == "" ? 0 : 1, rig.Log.Count);
        Assert.All(rig.Log, line => Assert.Contains(named, line, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("v_r_compensated")]
    [InlineData("v_r")]
    public void Compensated_Doppler_gets_the_egos_motion_back_or_is_warned_of(string field)
    {
        var radar = Street.RadarScans().Select(scan =>
        {
            var points = Rig.Copy(scan.Points);
            for (var i = 0; i < points.Count; i++)
            {
                points.RangeRate[i] += (float)scan.SensorTwist.Linear.Dot(scan.SensorPose.Orientation.Rotate(new Vec3(points.X[i], points.Y[i], points.Z[i]).Unit));
            }

            return Drive.Cloud(scan with { Points = points }, Layout.With($"{field} f32@12=rate"));
        });

        var rig = new Rig().Play(Street.Tf(), radar);

        Assert.Equal(field == "v_r" ? ["doppler_compensation"] : [], rig.Warnings);
        Assert.Equal(field != "v_r", Math.Abs(Street.RadarScans().Last().Points.RangeRate[0] - rig.Scans[^1].Scan.Points.RangeRate[0]) < 0.05);
    }

    private static IEnumerable<DriveMessage> Odometry() => Enumerable.Range(0, 102).Select(i => Drive.Message("/odom", Drive.Stamp(i / 50.0), new OdometryMsg
    {
        Header = HeaderMsg.At(Drive.Stamp(i / 50.0), "odom"),
        ChildFrameId = "base_link",
        Pose = new() { Pose = Street.Scene.EgoPose(i / 50.0) },
    }));

    private static void AssertOnlyTheCarMoves(TrackedObjectsMsg objects, Vec3 shift)
    {
        Street.AssertFollowsCar(objects, shift);
        Assert.All(Street.Scene.Actors.Skip(1), actor =>
        {
            var (inActor, half) = (Street.Scene.PoseOf(actor, 0).Inverse, actor.Shape.Size / 2 + new Vec3(1, 1, 1));
            var there = objects.Objects.Span.ToArray().Where(item => inActor.Apply(item.Pose.Pose.Position.ToVec3() - shift) is var p && Math.Abs(p.X) < half.X && Math.Abs(p.Y) < half.Y);
            Assert.Equal([true], there.Select(item => item.IsStationary).Distinct());
        });
    }

    private static void AssertTrueMotion(Rig rig)
    {
        Assert.Equal(50, rig.Scans.Count);
        Assert.All(rig.Scans.Zip(Street.Scans), pair =>
        {
            var (actual, expected) = (pair.First.Scan, pair.Second);
            Assert.InRange((actual.SensorPose.Apply(new(50, 0, 0)) - expected.SensorPose.Apply(new(50, 0, 0))).Length, 0, 0.001);
            Assert.InRange((actual.EgoPose.Position - expected.EgoPose.Position).Length, 0, 0.001);
            Assert.InRange((actual.SensorTwist.Linear - expected.SensorTwist.Linear).Length, 0, 0.06);
            Assert.Equal(0.1, actual.SensorTwist.Angular.Z, 1e-6);
        });
    }
}
