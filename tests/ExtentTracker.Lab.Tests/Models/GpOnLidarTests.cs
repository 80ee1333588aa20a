using ExtentTracker.Core;
using ExtentTracker.Core.Bodies;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models.GaussianProcess;
using ExtentTracker.Core.Views;
using ExtentTracker.Lab.Simulation;

namespace ExtentTracker.Lab.Tests.Models;

public sealed class GpOnLidarTests
{
    private static readonly LidarPass Car = new(Shapes.Car(), Trajectory.Moving(-12, 5, 0, 6));
    private static readonly LidarPass CarAhead = new(Shapes.Car(), Trajectory.Moving(8, 0, 0, 2));

    public static TheoryData<string> Models => ["gp3d", "gp_projection"];

    [Theory]
    [MemberData(nameof(Models))]
    public void The_learned_shape_fits_better_than_the_true_box(string name)
    {
        LidarPass[] passes = [Car, .. new[] { Shapes.Van(), Shapes.Cyclist(), Shapes.Walker(), Shapes.Bush() }.Select(shape => new LidarPass(shape, Trajectory.Moving(-8, 5, 0, 4)))];
        foreach (var pass in passes)
        {
            var (body, velocityRmse) = pass.Follow(name, new TrackerOptions());

            Assert.InRange(pass.Iou(body), pass.BoxIou + 0.08, 1);
            Assert.InRange(velocityRmse, 0, 0.3);
        }
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void Returns_through_the_windows_do_not_dent_a_car(string name) =>
        Assert.InRange(Car.Iou(Car.Follow(name, new TrackerOptions(), throughWindows: 0.5).Body), Car.Iou(Car.Follow(name, new TrackerOptions()).Body) - 0.03, 1);

    [Theory]
    [MemberData(nameof(Models))]
    public void Free_orientation_and_no_symmetry_work_on_lidar_too(string name)
    {
        var options = new TrackerOptions
        {
            Gp3d = new() { YawOnly = false, Symmetric = false, ExtentProcess = "maximum_entropy" },
            GpProjection = new() { YawOnly = false, Symmetric = false, PeriodicGround = false, ExtentProcess = "maximum_entropy" },
        };
        var (body, _) = Car.Follow(name, options);

        Assert.InRange(Car.Iou(body), Car.BoxIou + 0.05, 1);
        Assert.InRange(body.Kinematics.State.Covariance(ShapeFrame.TiltX, ShapeFrame.TiltX), 1e-8, 0.05 * 0.05);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Symmetry_makes_the_far_side_as_certain_as_the_near_one(bool symmetric)
    {
        var (body, _) = Car.Follow("gp3d", new TrackerOptions { Gp3d = new() { Symmetric = symmetric } });

        Assert.Equal(symmetric, DeviationTowards(body, new Vec3(0, 1, 0)) < 2 * DeviationTowards(body, new Vec3(0, -1, 0)));
    }

    [Fact]
    public void The_unseen_end_is_less_certain_and_gates_more_widely()
    {
        var (body, _) = CarAhead.Follow("gp3d", new TrackerOptions());
        var (centre, beyondEnd) = (body.Estimate.Centre - new Vec3(0, 0, 0.2), new Vec3(2.2 + 0.6, 0, 0));

        Assert.InRange(DeviationTowards(body, new Vec3(1, 0, 0)) / DeviationTowards(body, new Vec3(-1, 0, 0)), 3, 100);
        Assert.InRange(body.Score(new(centre + beyondEnd), 0.03), 0, 3);
        Assert.InRange(body.Score(new(centre - beyondEnd), 0.03), 5, 100);
    }

    [Theory]
    [InlineData("forgetting_factor")]
    [InlineData("maximum_entropy")]
    public void An_unseen_shape_grows_uncertain_but_no_more_than_its_prior(string process)
    {
        var options = new TrackerOptions { Gp3d = new() { ExtentProcess = process, ForgettingRate = 0.1, Symmetric = false } };
        var (body, _) = Car.Follow("gp3d", options);
        var right = new Vec3(0, -1, 0);
        var learned = DeviationTowards(body, right);

        // The shape ages when it is next shown a view, here a single return on its other side.
        body.Model.Predict(body.Kinematics, 1000);
        var left = new SurfacePoint(body.Estimate.Centre + new Vec3(0, 0.9, 0));
        body.Model.Update(body.Kinematics, body.Extent, new() { Points = [left], Sensor = default, Noise = 1, Coverage = Coverage.Surrounding });
        var forgotten = DeviationTowards(body, right);
        body.Start(body.Estimate);

        Assert.InRange(forgotten, 2 * learned, DeviationTowards(body, right) * 1.001);
    }

    private static double DeviationTowards(Body body, Vec3 direction)
    {
        var mesh = new Mesh { WantsDeviations = true };
        body.BuildMesh(mesh);
        return mesh.Deviations[mesh.Vertices.ToArray().Index().MaxBy(vertex => vertex.Item.Unit.Dot(direction)).Index];
    }
}
