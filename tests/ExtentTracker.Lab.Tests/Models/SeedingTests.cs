using ExtentTracker.Core.Bodies;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Views;
using ExtentTracker.Lab.Experiments;
using ExtentTracker.Lab.Metrics;
using ExtentTracker.Lab.Simulation;

namespace ExtentTracker.Lab.Tests.Models;

public sealed class SeedingTests
{
    private const int Firings = 636;

    private static readonly SimulatedScan Scan = Simulate();
    private static readonly TruthObject Car = Scan.Truth[0];

    private static readonly SurfacePoint[] Returns =
        [.. Enumerable.Range(0, Scan.Sources.Count).Where(i => Scan.Sources[i] == Car.Id).Select(i => new SurfacePoint(Scan.PositionOf(i)))];

    public static TheoryData<string> Models => ["gp3d", "gp_projection", "bspline"];

    [Theory, MemberData(nameof(Models))]
    public void A_car_with_1800_returns_has_a_cars_shape_at_once(string name)
    {
        var (body, unseeded) = (Remembering(), Remembering());
        Show(body);
        body.Switch(ModelKind.Named(name));
        unseeded.Switch(ModelKind.Named(name));

        Assert.InRange(Returns.Length, 1700, 1900);
        Assert.InRange(Iou(body), Math.Max(0.75, Iou(unseeded) + 0.05), 1);

        // The air over the bonnet is inside the car's box, and the cabin at that height is solid.
        var (overBonnet, cabin) = (Car.Pose.Apply(new(1.8, 0, 0.55)), Car.Pose.Apply(new(-0.3, 0, 0.45)));
        Assert.True(body.Score(new(overBonnet), 0.03) > 0 && body.Score(new(cabin), 0.03) < 0);
    }

    [Theory, MemberData(nameof(Models))]
    public void A_shape_that_had_no_memory_to_start_from_is_seeded_again_after_its_first_view(string name)
    {
        var body = Remembering();
        Show(body);
        body.Switch(ModelKind.Named("vista"));
        body.Switch(ModelKind.Named(name));
        Show(body);
        var afterOneView = Iou(body);

        body.Switch(null, remembers: true);
        body.Switch(ModelKind.Named(name));

        Assert.Equal(Iou(body), afterOneView, 1e-9);
    }

    [Theory, MemberData(nameof(Models))]
    public void A_body_at_rest_is_learned_from_now_and_then_and_a_mover_always(string name)
    {
        var body = Remembering();
        Show(body);
        body.Switch(ModelKind.Named(name));
        var view = new View { Points = Returns.AsSpan(0, 16), Sensor = Scan.Scan.SensorPose.Position, Noise = 0.03, Coverage = Coverage.Facing, Ends = default(Ends) };
        var (atRest, moving) = (0, 0);
        for (var scan = 0; scan < 24; scan++)
        {
            body.Predict(0.1, Gait.Walks);
            if (scan < 12)
            {
                body.HoldStill(0.01);
            }
            else
            {
                body.Kinematics.State[Kinematics.Vx] = 1;
            }

            (scan < 12 ? ref atRest : ref moving) += body.Model.Update(body.Kinematics, body.Extent, view) ? 1 : 0;
        }

        Assert.InRange(atRest, 2, 4);
        Assert.Equal(12, moving);
    }

    [Fact]
    public void A_slight_turn_of_the_frame_leaves_the_surface_where_it_is()
    {
        var body = Remembering();
        Show(body);
        body.Switch(ModelKind.Named("gp3d"));
        double[] Residuals() => Array.ConvertAll(Returns[..50], point => body.Model.Score(body.Extent, body.Kinematics.Frame.Local(point.Position), 0.03));
        var before = Residuals();

        body.Turn(0.04);

        Assert.Equal(before, Residuals(), (a, b) => Math.Abs(a - b) < 1e-6);
    }

    private static SimulatedScan Simulate()
    {
        var scene = new Scene { Sensors = [Lidar.Spinning(64, Firings, -25, 3)] };
        scene.Add(Shapes.Car(), Trajectory.Still(0, 6.3, 0));
        return Simulator.Run(scene, 0.1).First();
    }

    private static Body Remembering()
    {
        var body = new Body(new(new()));
        body.Switch(null, remembers: true);
        body.Start(LidarPass.FirstEstimate(Car, new Random(1)));
        return body;
    }

    private static void Show(Body body) => Unhidden.Show(body, Returns, Scan.Scan.SensorPose.Position, 0.03, Math.Tau / Firings);

    private static double Iou(Body body)
    {
        var mesh = new Mesh();
        body.BuildMesh(mesh);
        return VolumeIou.Of(Car.Shape.Contains, Car.Shape.Size, Car.Pose, mesh, new Pose(body.Estimate.Centre, body.Estimate.Orientation));
    }
}
