using System.Runtime.InteropServices;
using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Lab.Simulation;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Output;
using ExtentTracker.Ros.Serialization;
using MathNet.Numerics.LinearAlgebra;

namespace ExtentTracker.Ros.Tests.Output;

public class OutputTests
{
    public static readonly string[] Everything =
    [
        "publish.meshes:=true", "publish.uncertainty:=true", "publish.autoware_objects:=true", "publish.detections:=true", "publish.segmented_cloud:=true",
        "publish.predicted_paths:=true", "publish.autoware_predictions:=true", "publish.obstacle_cloud:=true", "publish.static_scan:=true",
    ];

    private static readonly Drive Street = Drive.Street;
    private static readonly Lazy<Rig> Full = new(() => new Rig(Everything).Play(Street.Messages()));

    private static TrackedObjectMsg Car => Street.AssertFollowsCar(Full.Value.Objects[^1]);

    [Fact]
    public void By_default_only_objects_markers_and_diagnostics_go_out_and_only_if_wanted()
    {
        var rig = new Rig { Unwanted = { "~/markers" } }.Play(Street.Messages(1));
        Assert.Equal(["~/objects", "~/markers", "/diagnostics"], rig.Pipeline.Publications.Select(topic => topic.Name));
        Assert.Equal(["lidar/points", "radar/points", "/tf", "/tf_static"], rig.Pipeline.Subscriptions.Select(topic => topic.Name));
        Assert.Empty(rig.Markers);
        Assert.Equal(0, Street.AssertFollowsCar(rig.Objects[^1]).Mesh.Vertices.Count);
    }

    [Fact]
    public void The_message_says_what_the_tracker_holds()
    {
        var (message, tracker) = (Full.Value.Objects[^1], Full.Value.Scans[^1].Tracker);
        Assert.Equal(tracker.Classes, message.ClassNames.Span.ToArray());
        Assert.Equal(tracker.Objects.Count, message.Objects.Count);
        Assert.All(tracker.Objects.Zip(message.Objects.Span.ToArray()), pair =>
        {
            var (held, sent) = pair;
            Assert.Equal(((ulong)held.Id, held.Class, held.Model, held.Pose, held.Size, held.Velocity), (sent.Id, sent.ClassName, sent.Model, sent.Pose.Pose.ToPose(), sent.Size.ToVec3(), sent.Twist.Twist.Linear.ToVec3()));
            Assert.Equal((held.IsStationary, held.IsFrontKnown, (byte)held.Mode, held.PositionCovariance.Xy), (sent.IsStationary, sent.IsFrontKnown, sent.Mode, sent.Pose.Covariance[6]));
            Assert.Equal(held.Footprint.ToArray(), sent.Footprint.Span.ToArray().Select(corner => corner.ToVec3().Xy));
            Assert.Equal(1, sent.ClassProbabilities.Span.ToArray().Sum(), 1e-4);
            Assert.All(new[] { sent.Pose.Covariance, sent.Twist.Covariance }, covariance => Assert.True(Matrix<double>.Build.Dense(6, 6, [.. covariance]).Cholesky().Determinant > 0));
        });
    }

    [Fact]
    public void An_unsound_object_is_held_back_and_an_indefinite_covariance_is_replaced()
    {
        var sound = Full.Value.Scans[^1].Tracker.Objects[0].Estimate;
        TrackedObject[] objects =
        [
            new(1) { Id = 1, Estimate = sound with { Velocity = new(double.NaN, 0, 0) } },
            new(1) { Id = 2, Estimate = sound with { PositionCovariance = new(1, 2, 1), YawVariance = double.NaN } },
        ];
        var bytes = new ObjectsBuilder(new()).Write(default, Soundness.Select(objects, []), ["unknown"], new());
        var sent = Assert.Single(MessageReader.Read<TrackedObjectsMsg>(bytes.Span).Objects.Span.ToArray());
        Assert.Equal((2ul, 1e4, 0, 1e4), (sent.Id, sent.Pose.Covariance[0], sent.Pose.Covariance[1], sent.Pose.Covariance[35]));
    }

    [Fact]
    public void A_mover_is_drawn_as_its_mesh_right_way_out_with_an_arrow_and_a_label()
    {
        var markers = Full.Value.Markers[^1].Where(marker => marker.Id == (int)Car.Id && marker.Action == MarkerMsg.Add).ToDictionary(marker => marker.Ns);
        var corners = markers["surface"].Points.Span.ToArray().Select(point => point.ToVec3()).ToArray();
        Assert.Equal(Car.Mesh.Triangles.Span.ToArray().SelectMany(triangle => (uint[])[.. triangle.VertexIndices]).Select(i => Car.Mesh.Vertices[(int)i].ToVec3()), corners);
        Assert.InRange(corners.Chunk(3).Sum(triangle => triangle[0].Dot(triangle[1].Cross(triangle[2]))) / 6, 3, 20);
        Assert.Equal(Car.Pose.Pose, markers["surface"].Pose);
        Assert.Equal(Car.Twist.Twist.Linear.ToVec3(), markers["velocity"].Points[1].ToVec3());
        Assert.Matches($@"^{Car.ClassName}#{Car.Id}\n\d+\.\dm/s$", markers["label"].Text.ToString());
    }

    [Fact]
    public void A_moving_car_a_parked_car_and_structure_each_have_a_colour_of_their_own()
    {
        var drawn = Full.Value.Markers[^1].Single(marker => marker.Id == (int)Car.Id && marker is { Ns: "surface", Action: MarkerMsg.Add }).Color;
        Assert.Equal(Palette.Of("car", isStationary: false), drawn);
        Assert.Distinct([drawn, Palette.Of("car", true), Palette.Of("unknown", true), Palette.Of("unknown", false), Palette.Of("pedestrian", false)]);
    }

    [Fact]
    public void On_request_every_object_is_drawn_in_the_colour_of_its_mode()
    {
        var rig = new Rig("publish.marker_colours:=mode").Play(Street.Messages());
        var colours = rig.Objects.Zip(rig.Markers).SelectMany(pair => pair.First.Objects.Span.ToArray().Select(item =>
            (item.Mode, pair.Second.Single(marker => marker.Id == (int)item.Id && marker is { Ns: "surface" or "outline", Action: MarkerMsg.Add }).Color))).Distinct().ToList();
        Assert.InRange(colours.Count, 2, 3);
        Assert.Distinct(colours.Select(colour => colour.Mode));
        Assert.Distinct(colours.Select(colour => colour.Color));
    }

    [Fact]
    public void A_model_and_its_uncertainty_can_be_switched_on_while_running()
    {
        var parameters = Rig.Parameters();
        var rig = new Rig(parameters).Feed(Street.Messages().Where(message => message.Time < Drive.Stamp(1)));
        Assert.DoesNotContain(rig.Markers[^1], marker => marker.Ns == "uncertainty");
        Assert.Null(parameters.TryChange([new("model", "gp3d"), new("publish.uncertainty", true)]));
        rig.Play(Street.Messages().Where(message => message.Time >= Drive.Stamp(1)));
        var car = Street.AssertFollowsCar(rig.Objects[^1]);
        var skin = rig.Markers[^1].Single(marker => marker.Ns == "uncertainty" && marker.Id == (int)car.Id);
        Assert.Equal(("gp3d", skin.Points.Count), (car.Model, skin.Colors.Count));
        Assert.InRange(skin.Colors.Span.ToArray().Distinct().Count(), 5, int.MaxValue);
    }

    [Fact]
    public void When_an_object_leaves_its_markers_are_deleted_and_all_markers_expire()
    {
        var scene = new Scene { Sensors = [Lidar.Spinning(16, 450)] };
        scene.Add(Shapes.Car(), Trajectory.Moving(-10, 6, 0, 6), vanishes: 1.5);
        scene.Add(Shapes.Wall(10), Trajectory.Still(0, -8));
        var drive = new Drive(scene, 6);
        var rig = new Rig().Play(drive.Messages(6));
        var car = (int)drive.AssertFollowsCar(rig.Objects[14]).Id;
        var shown = new HashSet<(string, int Id)>();
        foreach (var markers in rig.Markers)
        {
            Assert.Distinct(markers.Select(marker => (marker.Ns, marker.Id)));
            Assert.All(markers.Where(marker => marker.Action == MarkerMsg.Delete), marker => Assert.True(shown.Remove((marker.Ns, marker.Id))));
            var added = markers.Where(marker => marker.Action == MarkerMsg.Add).ToList();
            Assert.All(added, marker => Assert.Equal(new DurationMsg(0, 500_000_000), marker.Lifetime));
            shown.UnionWith(added.Select(marker => (marker.Ns, marker.Id)));
            Assert.Equal(added.Count, shown.Count);
        }

        Assert.NotEmpty(shown);
        Assert.DoesNotContain(shown, marker => marker.Id == car);
    }

    [Fact]
    public void Autoware_gets_the_twist_in_the_objects_frame_and_walls_as_polygons()
    {
        var objects = Full.Value.On<AutowareObjectsMsg>("~/autoware_objects")[^1].Objects.Span.ToArray();
        var car = objects.Single(item => BitConverter.ToUInt64(item.ObjectId.Uuid) == Car.Id);
        var turned = Car.Pose.Pose.Orientation.ToQuat().Rotate(car.Kinematics.TwistWithCovariance.Twist.Linear.ToVec3());
        Assert.InRange((turned - Car.Twist.Twist.Linear.ToVec3()).Length, 0, 1e-9);
        Assert.Equal(9, car.Kinematics.TwistWithCovariance.Twist.Linear.X, 1.0);
        Assert.Equal((AutowareClassMsg.Car, AutowareKinematicsMsg.Available, AutowareShapeMsg.BoundingBox), (car.Classification[0].Label, car.Kinematics.OrientationAvailability, car.Shape.Type));

        var wall = objects.MaxBy(item => item.Shape.Dimensions.X);
        Assert.Equal((AutowareShapeMsg.Polygon, true), (wall.Shape.Type, wall.Kinematics.IsStationary));
        Assert.All(wall.Shape.Footprint.Points.Span.ToArray(), corner => Assert.Equal(-11, wall.Kinematics.PoseWithCovariance.Pose.ToPose().Apply(new(corner.X, corner.Y, 0)).Y, 0.7));
    }

    [Fact]
    public void Detections_carry_id_class_and_box()
    {
        var detection = Full.Value.On<Detection3DArrayMsg>("~/detections")[^1].Detections.Span.ToArray().Single(item => item.Id.ToString() == $"{Car.Id}");
        Assert.Equal((Car.ClassName, Car.Pose.Pose, Car.Size), (detection.Results[0].Hypothesis.ClassId, detection.Bbox.Center, detection.Bbox.Size));
        Assert.InRange(detection.Results[0].Hypothesis.Score, 0.3, 1);
    }

    [Fact]
    public void The_segmented_cloud_labels_the_cars_points_with_its_id()
    {
        var (payload, scan) = (Full.Value.BytesOn("~/segmented_cloud")[^1], Full.Value.Scans[^1].Scan);
        var cloud = MessageReader.Read<PointCloud2Msg>(payload);
        var points = MemoryMarshal.Cast<byte, (float X, float Y, float Z, int Id)>(cloud.Data.In(payload)).ToArray().ToLookup(point => point.Id, point => scan.SensorPose.Apply(new(point.X, point.Y, point.Z)));
        Assert.Equal(("lidar", "track_id"), (cloud.Header.FrameId, cloud.Fields[3].Name));
        Assert.InRange(points[(int)Car.Id].Count(), 50, 2000);
        Assert.All(points[(int)Car.Id], point => Assert.InRange((point - Car.Pose.Pose.Position.ToVec3()).Length, 0, 3.5));
        Assert.InRange(points[-1].Count(point => Math.Abs(point.Z) < 0.3), 0.95 * points[-1].Count(), int.MaxValue);
    }

    [Fact]
    public void Diagnostics_give_rates_losses_latency_and_tracks_by_mode()
    {
        var rig = new Rig();
        rig.Pipeline.CountLost("/lidar/points", 3);
        rig.Play(Street.Messages(3), Street.RadarClouds(3));
        var (lidar, tracker) = (rig.Statuses("lidar/points"), rig.Statuses("tracker")[^1].Values);
        Assert.Equal(("10.0", "3", "3"), (lidar[^1].Values["rate_hz"], lidar[^1].Values["lost"], lidar[^1].Values["dropped"]));
        Assert.Equal(DiagnosticStatusMsg.Warn, lidar[0].Level);
        Assert.Equal("15.0", rig.Statuses("radar/points")[^1].Values["rate_hz"]);
        Assert.NotEqual("0.00", tracker["latency_max_ms"]);
        Assert.Equal(tracker["tracks"], $"{tracker.Where(pair => pair.Key.StartsWith("tracks_", StringComparison.Ordinal)).Sum(pair => int.Parse(pair.Value, null))}");
        Assert.NotEqual("0", tracker["tracks"]);
    }

    [Fact]
    public void A_defect_costs_one_scan_but_a_full_disk_is_not_swallowed()
    {
        var rig = new Rig { Fault = new KeyNotFoundException() }.Play(Street.Messages(0.5));
        Assert.Equal(4, rig.Objects.Count);
        Assert.Equal(["internal_error"], rig.Warnings);
        Assert.Throws<IOException>(() => new Rig { Fault = new IOException() }.Play(Street.Messages(0.5)));
    }

    [Fact]
    public void Too_many_objects_are_warned_of() => Assert.Equal(["too_many_tracks"], new Rig("max_tracks:=2").Play(Street.Messages(1)).Warnings);
}
