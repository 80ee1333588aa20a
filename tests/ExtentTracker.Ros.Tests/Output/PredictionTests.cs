using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Prediction;
using ExtentTracker.Lab.Simulation;
using ExtentTracker.Ros.Messages;

namespace ExtentTracker.Ros.Tests.Output;

public class PredictionTests
{
    private const double Seconds = 3, Last = Seconds - 0.1;

    /// <summary>The ego drives at 5 m/s towards a stopped car; another car turns away to its left; a wall lines the road.</summary>
    private static readonly Scene Road = CreateRoad();
    private static readonly Drive Drive = new(Road, Seconds);
    private static readonly Lazy<Rig> Full = new(() => new Rig([.. OutputTests.Everything, "prediction.horizon:=4", "prediction.time_step:=0.5"]).Play(Drive.Messages(Seconds)));

    private static PredictedPathsMsg Paths => Full.Value.On<PredictedPathsMsg>("~/predicted_paths")[^1];

    [Fact]
    public void A_body_that_brakes_to_a_halt_does_not_reverse()
    {
        var braking = new Manoeuvre(default, 0, 0, Speed: 2, Acceleration: -4, TurnRate: 0);
        Assert.InRange(braking.After(1).Position.X, 0.5, 0.65);
        Assert.Equal(braking.After(1).Position.X, braking.After(5).Position.X, 1e-9);
    }

    [Fact]
    public void A_turning_car_is_predicted_round_its_bend_and_within_a_growing_covariance()
    {
        var (path, truth) = (PathOf(0), Road.TruthOf(Road.Actors[0], Last + 2).Pose.Position);
        var straight = path.Points[0].Pose.Position.ToVec3() + path.Velocity.ToVec3() * 2;
        var (point, error) = (path.Points[4], (path.Points[4].Pose.Position.ToVec3() - truth).Xy);

        Assert.Equal((9, new DurationMsg(0, 500_000_000)), (path.Points.Count, Paths.TimeStep));
        Assert.InRange(error.Length, 0, 0.75 * (straight - truth).Xy.Length);
        Assert.InRange(new Sym2(point.Covariance[0], point.Covariance[1], point.Covariance[3]).Inverse.Along(error), 0, 6);
        Assert.True(point.Covariance[0] > 2 * path.Points[1].Covariance[0]);
    }

    [Fact]
    public void The_time_to_collision_is_that_of_the_bumpers_and_infinite_for_who_keeps_clear()
    {
        var gap = 30 - 4.4 / 2 - (5 * Last + 2.8);
        Assert.Equal(gap / 5, PathOf(1).TimeToCollision, 0.1);
        Assert.Equal(float.PositiveInfinity, PathOf(0).TimeToCollision);
    }

    [Fact]
    public void Markers_show_a_movers_path_and_a_coming_collision_and_replace_the_last_ones()
    {
        var markers = Full.Value.On<MarkerArrayMsg>("~/path_markers")[^1].Markers.Span.ToArray();
        Assert.Equal(MarkerMsg.Deleteall, markers[0].Action);
        Assert.Equal([("path", PathOf(0).Id), ("spread", PathOf(0).Id), ("time_to_collision", PathOf(1).Id)], markers[1..].Select(marker => (marker.Ns, (ulong)marker.Id)).Order());
        var line = markers.Single(marker => marker.Ns == "path");
        Assert.Equal(PathOf(0).Points[8].Pose.Position.Y, line.Pose.Position.Y + line.Points[8].Y, 1e-9);
    }

    [Fact]
    public void Autoware_gets_the_same_paths_and_each_acceleration_in_the_objects_own_frame()
    {
        var (predicted, held) = (Full.Value.On<AutowarePredictedObjectsMsg>("~/autoware_predictions")[^1].Objects, Full.Value.Scans[^1].Tracker.Objects);
        var index = held.Index().Single(entry => (ulong)entry.Item.Id == PathOf(0).Id).Index;
        var kinematics = predicted[index].Kinematics;

        Assert.Equal(held.Count, predicted.Count);
        Assert.Equal(PathOf(0).Points.Span.ToArray().Select(point => point.Pose), kinematics.PredictedPaths[0].Path.Span.ToArray());
        Assert.Equal(held[index].Acceleration, PathOf(0).Acceleration.ToVec3());
        Assert.InRange((held[index].Pose.Orientation.Rotate(kinematics.InitialAccelerationWithCovariance.Accel.Linear.ToVec3()) - held[index].Acceleration).Length, 0, 1e-9);
    }

    [Fact]
    public void Without_structure_every_output_keeps_the_cars_and_loses_the_wall()
    {
        var rig = new Rig([.. OutputTests.Everything, "publish.structure:=false"]).Play(Drive.Messages(Seconds));
        ulong[] cars = [.. new[] { PathOf(0).Id, PathOf(1).Id }.Order()];

        Assert.InRange(Full.Value.Objects[^1].Objects.Count, 3, 10);
        Assert.Equal(cars, rig.Objects[^1].Objects.Span.ToArray().Select(item => item.Id));
        Assert.Equal(cars, rig.Markers[^1].Where(marker => marker.Action == MarkerMsg.Add).Select(marker => (ulong)marker.Id).Distinct());
        Assert.Equal(2, rig.On<AutowareObjectsMsg>("~/autoware_objects")[^1].Objects.Count);
        Assert.Equal(2, rig.On<AutowarePredictedObjectsMsg>("~/autoware_predictions")[^1].Objects.Count);
        Assert.Equal(2, rig.On<Detection3DArrayMsg>("~/detections")[^1].Detections.Count);
    }

    [Fact]
    public void A_thing_of_no_class_that_moved_and_has_stopped_is_no_structure()
    {
        var scene = new Scene { Sensors = [Lidar.Spinning(24, 600)] };
        scene.Add(Shapes.Crate(2.2, 2.2, 0.8), Trajectory.Through((0, 6, -4), (1.5, 6, 0.5), (2, 6, 1), (6, 6, 1)));
        var rig = new Rig("publish.structure:=false").Play(new Drive(scene, 6).Messages(6));
        Assert.True(Assert.Single(rig.Objects[^1].Objects.Span.ToArray()).IsStationary);
    }

    private static PredictedPathMsg PathOf(int actor) =>
        Assert.Single(Paths.Paths.Span.ToArray(), path => (path.Points[0].Pose.Position.ToVec3() - Road.TruthOf(Road.Actors[actor], Last).Pose.Position).Xy.Length < 1.5);

    private static Scene CreateRoad()
    {
        var road = new Scene { Ego = Trajectory.Moving(0, 0, 0, 5), Sensors = [Lidar.Spinning(32, 900)] };
        road.Add(Shapes.Car(), Trajectory.Moving(3, 4, 0, 7, 0.25));
        road.Add(Shapes.Car(), Trajectory.Still(30, 0));
        road.Add(Shapes.Wall(30), Trajectory.Still(20, -8));
        return road;
    }
}
