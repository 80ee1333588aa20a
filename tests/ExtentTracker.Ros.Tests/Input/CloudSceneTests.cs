using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Lab.Drives;
using ExtentTracker.Lab.Simulation;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Serialization;
using ExtentTracker.Ros.Tests.Clouds;

namespace ExtentTracker.Ros.Tests.Input;

/// <summary>Whatever form a scene's clouds take, the tracks are the same.</summary>
public class CloudSceneTests
{
    private static readonly Drive Street = Drive.Street;
    private static readonly Lazy<Rig> Plain = new(() => new Rig().Play(Street.Messages()));
    private static readonly Lazy<Rig> Instant = new(() => new Rig().Play(Drive.InstantStreet.Messages()));

    [Fact]
    public void A_plain_drive_gives_objects_for_every_scan_and_no_warning()
    {
        Assert.Equal(Street.LidarScans().Select(scan => Drive.Stamp(scan.Time)), Plain.Value.Objects.Select(objects => objects.Header.Stamp.Nanoseconds));
        Assert.Equal("odom", Plain.Value.Objects[0].Header.FrameId);
        Street.AssertFollowsCar(Plain.Value.Objects[^1]);
        Assert.Empty(Plain.Value.Log);
    }

    [Fact]
    public void Two_runs_give_the_same_bytes() => Assert.Equal(Plain.Value.BytesOn("~/objects"), new Rig().Play(Street.Messages()).BytesOn("~/objects"));

    [Fact]
    public void NaN_and_infinite_points_change_nothing()
    {
        var clouds = Street.LidarScans().Select(scan =>
        {
            var points = Rig.Copy(scan.Points);
            points.Add(float.NaN, 1, 1);
            points.Add(5, float.PositiveInfinity, 0);
            points.Add(5, 5, float.NegativeInfinity, float.NaN);
            points.Add(0, 0, 0);
            return Drive.Cloud(scan with { Points = points });
        });
        Assert.Equal(Plain.Value.BytesOn("~/objects"), new Rig().Play(Street.Tf(), clouds).BytesOn("~/objects"));
    }

    [Theory]
    [InlineData("")]
    [InlineData("x f32@0, y f32@4, z f32@8")]
    public void On_empty_clouds_tracks_age_and_output_goes_on(string fields)
    {
        var empty = Enumerable.Range(10, 70).Select(i => Drive.Cloud(Street.Scans[0] with { Time = i / 10.0, Points = new() }, new Layout(fields == "" ? 0 : 12, fields)));
        var rig = new Rig().Play(Street.Tf(8), Street.LidarClouds(1), empty);
        var counts = rig.Objects.Select(objects => objects.Objects.Count).ToList();
        Assert.Equal(80, counts.Count);
        Assert.True(counts[9] > 0 && counts[^1] == 0, string.Join(' ', counts));
        Assert.Equal(["no_returns"], rig.Warnings);
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("gp3d")]
    [InlineData("bspline")]
    public void Tiny_collinear_and_identical_clusters_give_finite_output(string model)
    {
        var clouds = Street.LidarScans().Select(scan =>
        {
            var points = Rig.Copy(scan.Points);
            points.Add(8, 8, -0.8f);
            points.Add(-8, 8, -0.8f);
            points.Add(-8, 8.1f, -0.8f);
            for (var i = 0; i < 30; i++)
            {
                points.Add(-9, -5, -0.8f);
                points.Add(-6 + 0.1f * i, 4, -0.8f);
                points.Add(6, 3, -1.4f + 0.05f * i);
            }

            return Drive.Cloud(scan with { Points = points });
        });

        var rig = new Rig($"model:={model}").Play(Street.Tf(), clouds);

        Assert.True(rig.Objects[^1].Objects.Count > Plain.Value.Objects[^1].Objects.Count);
        Assert.Equal(rig.Scans[^1].Tracker.Objects.Count, rig.Objects[^1].Objects.Count);
        Assert.DoesNotContain("internal_error", rig.Warnings);
        Assert.All(rig.Markers.SelectMany(markers => markers), marker => Assert.True(marker.Pose.Position.ToVec3().IsFinite && marker.Points.Span.ToArray().All(point => point.ToVec3().IsFinite)));
    }

    [Theory]
    [MemberData(nameof(DecodingTests.LidarLayouts), MemberType = typeof(DecodingTests))]
    public void Every_layout_gives_the_same_tracks(string name)
    {
        var layout = Layout.Lidars[name];
        var (drive, expected) = layout.HasTime ? (Street, Plain.Value) : (Drive.InstantStreet, Instant.Value);
        AssertSameObjects(expected.Objects[11], new Rig().Play(drive.Tf(), drive.LidarScans(1.2).Select(scan => Drive.Cloud(scan, layout))).Objects[11], 0.02);
    }

    [Theory]
    [InlineData("velodyne")]
    [InlineData("hesai")]
    public void A_sweep_stamped_at_its_end_gives_the_same_tracks(string name)
    {
        var clouds = Street.LidarScans().Select(scan => Drive.Cloud(scan with { Points = Rig.Copy(scan.Points, delay: -0.1f) }, Layout.Lidars[name], Drive.Stamp(scan.Time + 0.1)));
        var rig = new Rig().Play(Street.Tf(), clouds);
        AssertSameObjects(Plain.Value.Objects[^1], rig.Objects[^1], 0.3, seconds: 0.1);
        Assert.All(rig.Scans.Zip(Plain.Value.Scans), pair => Assert.InRange((pair.First.Scan.SensorTwist.Linear - pair.Second.Scan.SensorTwist.Linear).Length, 0, 0.01));
    }

    [Theory]
    [InlineData("odom", 0)]
    [InlineData("odom", 5_400_000)]
    [InlineData("base_link", 0)]
    public void A_cloud_in_another_frame_is_seen_from_its_lidar(string frame, double offset)
    {
        var drive = Drive.InstantStreet;
        var clouds = drive.LidarScans().Select(scan =>
        {
            var pose = frame == "odom" ? scan.SensorPose : drive.Scene.Sensors[0].Mount;
            var moved = Rig.Copy(scan.Points, i => pose.Apply(new(scan.Points.X[i], scan.Points.Y[i], scan.Points.Z[i])) is var p ? ((float)p.X, (float)p.Y, (float)p.Z) : default);
            return Drive.Cloud(scan with { Points = moved }, new Layout(24, "x f64@0, y f64@8, z f64@16"), frame: frame, offset: offset);
        });

        var rig = new Rig().Play(drive.Tf(change: (_, pose) => pose with { Position = pose.Position + new Vec3(offset, offset, 0) }), clouds);

        var (expected, actual) = (drive.LidarScans().Last(), rig.Scans[^1].Scan);
        Assert.InRange((actual.SensorPose.Position - new Vec3(offset, offset, 0) - expected.SensorPose.Position).Length, 0, 1e-6);
        Assert.All(Enumerable.Range(0, expected.Points.Count), i => Assert.InRange(double.Hypot(expected.Points.X[i] - actual.Points.X[i], expected.Points.Y[i] - actual.Points.Y[i]), 0, 1e-3));
        Assert.Equal(frame == "odom", actual.SensorTwist == default);
        drive.AssertFollowsCar(rig.Objects[^1], new(offset, offset, 0));
        Assert.Empty(rig.Log);
    }

    [Fact]
    public void A_cloud_in_the_fixed_frame_with_no_lidar_in_tf_is_seen_from_the_ego_with_a_notice()
    {
        var rig = new Rig().Play(Street.Tf().Skip(1), Street.LidarScans(0.5).Select(scan => Drive.Cloud(scan, frame: "odom")));
        Assert.Equal(rig.Scans[^1].Scan.EgoPose, rig.Scans[^1].Scan.SensorPose);
        Assert.Contains("lidar.origin_frame", Assert.Single(rig.Log), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_planar_lidar_follows_a_walker_indoors_as_a_LaserScan_or_a_cloud(bool isLaserScan)
    {
        const int Beams = 720;
        var room = new Scene { Sensors = [Lidar.Planar(Beams, 1.1) with { IsInstant = true }] };
        room.Add(Shapes.Walker(), Trajectory.Moving(3, -2, Math.PI / 2, 1.2));
        room.Add(Shapes.Wall(12), Trajectory.Still(6, 0, Math.PI / 2));
        var drive = new Drive(room, 2);
        DriveMessage AsLaserScan(Scan scan)
        {
            var message = new LaserScanMsg { Header = HeaderMsg.At(Drive.Stamp(scan.Time), "lidar"), AngleMin = MathF.PI / Beams - MathF.PI, AngleIncrement = MathF.Tau / Beams, RangeMin = 0.1f, RangeMax = 30, Ranges = new(new float[Beams]) };
            for (var i = 0; i < scan.Points.Count; i++)
            {
                message.Ranges[(int)MathF.Round((MathF.Atan2(scan.Points.Y[i], scan.Points.X[i]) - message.AngleMin) / message.AngleIncrement)] = float.Hypot(scan.Points.X[i], scan.Points.Y[i]);
            }

            return Drive.Message("/scan", Drive.Stamp(scan.Time), message);
        }

        var rig = new Rig("preset:=indoor", "laser_scan_topics:=scan").Play(drive.Tf(), isLaserScan ? drive.Scans.Select(AsLaserScan) : drive.LidarClouds());

        Assert.All(rig.Scans, scan => Assert.Equal(SensorKind.PlanarLidar, scan.Scan.Kind));
        Assert.False(drive.AssertFollowsCar(rig.Objects[^1], reach: 0.4).IsStationary);
    }

    [Fact]
    public void A_bad_message_is_counted_and_the_next_is_tracked()
    {
        var clouds = Street.LidarClouds().Select((cloud, i) => i is 5 or 6 ? cloud with { Payload = cloud.Payload[..999] } : cloud);
        var rig = new Rig().Play(Street.Tf().Select((tf, i) => i == 30 ? tf with { Payload = [1, 2, 3] } : tf), clouds);
        Assert.Equal((18, 2L), (rig.Objects.Count, rig.Pipeline.Dropped));
        Assert.Equal(["/tf", "lidar/points"], rig.Log.Select(line => line.Split(':')[0]).Order(StringComparer.Ordinal));
        Street.AssertFollowsCar(rig.Objects[^1]);
    }

    [Fact]
    public void Damaged_messages_of_every_kind_never_stop_the_pipeline()
    {
        var random = new Random(3);
        var sparse = new Scene { Ego = Street.Scene.Ego, Sensors = [Lidar.Spinning(6, 60), Radar.Forward()] };
        sparse.Actors.AddRange(Street.Scene.Actors);
        var drive = new Drive(sparse, 2);
        DriveMessage[] messages = [.. drive.Messages(), .. drive.RadarClouds()];
        for (var round = 0; round < Damage.Rounds / 250; round++)
        {
            var rig = new Rig(Rig.Parameters($"ego_motion:={(round % 3 == 0 ? "radar" : "tf")}"), live: round % 2 == 0);
            rig.Play(messages.Select(message => random.Next(4) == 0 && message.Topic != "/tf_static" ? message with { Payload = Damage.To(message.Payload, random) } : message));
            Assert.All(rig.Pipeline.Sensors, sensor => Assert.Equal(sensor.Received, sensor.Processed + sensor.Dropped));
            Assert.DoesNotContain(rig.Log, line => line.Contains("internal_error", StringComparison.Ordinal));
            Assert.NotEmpty(rig.Objects);
        }
    }

    private static void AssertSameObjects(TrackedObjectsMsg expected, TrackedObjectsMsg actual, double tolerance, double seconds = 0)
    {
        Assert.InRange(expected.Objects.Count, 3, int.MaxValue);
        Assert.Equal(expected.Objects.Count, actual.Objects.Count);
        foreach (var item in expected.Objects)
        {
            var place = item.Pose.Pose.Position.ToVec3() + item.Twist.Twist.Linear.ToVec3() * seconds;
            var match = actual.Objects.Span.ToArray().MinBy(other => (other.Pose.Pose.Position.ToVec3() - place).Length);
            Assert.InRange((match.Pose.Pose.Position.ToVec3() - place).Length, 0, tolerance);
            Assert.InRange((match.Twist.Twist.Linear.ToVec3() - item.Twist.Twist.Linear.ToVec3()).Length, 0, tolerance);
        }
    }
}
