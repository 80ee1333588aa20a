using System.Numerics;
using System.Runtime.InteropServices;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Lab.Simulation;
using ExtentTracker.Ros.Clouds;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Serialization;
using ExtentTracker.Ros.Tests.Clouds;

namespace ExtentTracker.Ros.Tests.Output;

/// <summary>The clouds for a costmap and for SLAM.</summary>
public class ScanOutputTests
{
    private static readonly Drive Street = Drive.Street;

    [Fact]
    public void The_obstacle_cloud_has_no_ground_and_a_straight_wall_although_the_ego_moves()
    {
        var rig = new Rig("publish.obstacle_cloud:=true").Play(Street.Messages());
        var (payload, scan) = (rig.BytesOn("~/obstacle_cloud")[^1], rig.Scans[^1]);
        var cloud = MessageReader.Read<PointCloud2Msg>(payload);
        var points = MemoryMarshal.Cast<byte, Vector3>(cloud.Data.In(payload)).ToArray()
            .Select(point => scan.Scan.SensorPose.Position + scan.Scan.SensorPose.Orientation.Rotate(new(point.X, point.Y, point.Z)))
            .ToList();
        var wall = points.FindAll(point => point.Y < -9);

        Assert.Equal(HeaderMsg.At(scan.Stamp, "lidar"), cloud.Header);
        Assert.InRange(points.Count(point => point.Z < 0.03), 0, points.Count / 50);
        Assert.InRange(wall.Count, 500, points.Count - 100);
        Assert.All(wall, point => Assert.Equal(-10.85, point.Y, 0.1));
    }

    [Theory]
    [InlineData("velodyne")]
    [InlineData("ouster")]
    [InlineData("padded rows")]
    public void The_static_cloud_is_the_drivers_own_but_for_the_points_of_movers(string driver)
    {
        var clouds = Street.LidarScans().Select(scan => Drive.Cloud(scan, Layout.Lidars[driver])).ToList();
        var rig = new Rig("publish.static_scan:=true").Play(Street.Tf(), clouds);
        var (before, after) = (Returns(clouds[^1].Payload), Returns(rig.BytesOn("~/static_cloud")[^1]));
        var (pose, car) = (rig.Scans[^1].Scan.SensorPose, Street.Scene.TruthOf(Street.Scene.Actors[0], 1.9).Pose.Position);
        Vec3 Placed(Vec3 point) => pose.Position + pose.Orientation.Rotate(point);
        bool IsNearCar(Vec3 point) => (Placed(point) - car).Xy.Length < 3.5;

        Assert.Equal(before.Layout, after.Layout);
        Assert.Equal(before.Points.Where(point => !IsNearCar(point)), after.Points.Where(point => !IsNearCar(point)));
        Assert.InRange(before.Points.Count(point => IsNearCar(point) && Placed(point).Z > 0.4), 50, 5000);
        Assert.DoesNotContain(after.Points, point => IsNearCar(point) && Placed(point).Z > 0.4);
    }

    [Fact]
    public void The_static_scan_has_no_measurement_where_a_beam_hit_a_mover()
    {
        // A round room of 8 m, in which a pillar of 0.4 m circles at 3 m.
        static LaserScanMsg Room(int scan) => new()
        {
            Header = HeaderMsg.At(Drive.Stamp(scan / 10.0), "laser"),
            AngleIncrement = MathF.Tau / 720,
            RangeMax = 30,
            Ranges = new([.. Enumerable.Range(0, 720).Select(beam => RangeOf(Vec2.FromAngle(Math.Tau * beam / 720 - 1 - 0.04 * scan)))]),
            Intensities = new([.. Enumerable.Range(0, 720).Select(beam => (float)beam)]),
        };
        static float RangeOf(Vec2 beam) => beam.X > 0 && Math.Abs(3 * beam.Y) < 0.2 ? (float)(3 * beam.X - Math.Sqrt(0.04 - 9 * beam.Y * beam.Y)) : 8;

        var rig = new Rig("preset:=indoor", "ego_motion:=none", "laser_scan_topics:=[scan]", "publish.static_scan:=true")
            .Play(Enumerable.Range(0, 25).Select(scan => Drive.Message("scan", Drive.Stamp(scan / 10.0), Room(scan))));

        var sent = rig.On<LaserScanMsg>("~/static_scan")[^1];
        Assert.Equal(Room(24).Ranges.Span.ToArray().Select(range => range < 8 ? float.NaN : range), sent.Ranges.Span.ToArray());
        Assert.Equal(Room(24).Intensities.Span.ToArray(), sent.Intensities.Span.ToArray());
    }

    private static (string Layout, List<Vec3> Points) Returns(byte[] payload)
    {
        var cloud = MessageReader.Read<PointCloud2Msg>(payload);
        var grid = new CloudGrid(cloud, payload);
        var points = new List<Vec3>();
        for (var i = 0; i < grid.Count; i++)
        {
            points.Add(new(grid.ValueAt(grid.Require("x"), i), grid.ValueAt(grid.Require("y"), i), grid.ValueAt(grid.Require("z"), i)));
        }

        return ($"{cloud.Header.FrameId} {cloud.Height} {cloud.PointStep} {grid.FieldNames}", points.FindAll(point => point.IsFinite));
    }
}
