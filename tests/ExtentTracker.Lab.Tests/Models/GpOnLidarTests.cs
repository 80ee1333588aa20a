using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models;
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
            var (model, velocityRmse) = pass.Follow(name, new TrackerOptions());

            Assert.InRange(pass.Iou(model), pass.BoxIou + 0.08, 1);
            Assert.InRange(velocityRmse, 0, 0.3);
        }
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void Returns_through_the_windows_do_not_dent_a_car(string name) =>
        Assert.InRange(Car.Iou(Car.Follow(name, new TrackerOptions(), throughWindows: 0.5).Model), Car.Iou(Car.Follow(name, new TrackerOptions()).Model) - 0.03, 1);

    [Theory]
    [MemberData(nameof(Models))]
    public void Free_orientation_and_no_symmetry_work_on_lidar_too(string name)
    {
        var options = new TrackerOptions
        {
            Gp3d = new() { YawOnly = false, Symmetric = false, ExtentProcess = "maximum_entropy" },
            GpProjection = new() { YawOnly = false, Symmetric = false, PeriodicGround = false, ExtentProcess = "maximum_entropy" },
        };
        var (model, _) = Car.Follow(name, options);

        Assert.InRange(Car.Iou(model), Car.BoxIou + 0.05, 1);
        Assert.InRange(model.Estimate.Orientation.Rotate(new Vec3(0, 0, 1)).Xy.Length, 1e-6, 0.1);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Symmetry_makes_the_far_side_as_certain_as_the_near_one(bool symmetric)
    {
        var (model, _) = Car.Follow("gp3d", new TrackerOptions { Gp3d = new() { Symmetric = symmetric } });

        Assert.Equal(symmetric, DeviationTowards(model, new Vec3(0, 1, 0)) < 2 * DeviationTowards(model, new Vec3(0, -1, 0)));
    }

    [Fact]
    public void The_unseen_end_is_less_certain_and_gates_more_widely()
    {
        var (model, _) = CarAhead.Follow("gp3d", new TrackerOptions());
        var (centre, beyondEnd) = (model.Estimate.Centre - new Vec3(0, 0, 0.2), new Vec3(2.2 + 0.6, 0, 0));

        Assert.InRange(DeviationTowards(model, new Vec3(1, 0, 0)) / DeviationTowards(model, new Vec3(-1, 0, 0)), 3, 100);
        Assert.InRange(model.Score(centre + beyondEnd, 0.03), 0, 3);
        Assert.InRange(model.Score(centre - beyondEnd, 0.03), 5, 100);
    }

    [Theory]
    [InlineData("forgetting_factor")]
    [InlineData("maximum_entropy")]
    public void An_unseen_shape_grows_uncertain_but_no_more_than_its_prior(string process)
    {
        var options = new TrackerOptions { Gp3d = new() { ExtentProcess = process, ForgettingRate = 0.1, Symmetric = false } };
        var (model, _) = Car.Follow("gp3d", options);
        var right = new Vec3(0, -1, 0);
        var learned = DeviationTowards(model, right);
        for (var i = 0; i < 1000; i++)
        {
            model.Predict(1);
        }

        var forgotten = DeviationTowards(model, right);
        model.Start(model.Estimate, default);

        Assert.InRange(forgotten, 2 * learned, DeviationTowards(model, right) * 1.001);
    }

    private static double DeviationTowards(IShapeModel model, Vec3 direction)
    {
        var mesh = new Mesh { WantsDeviations = true };
        model.BuildMesh(mesh);
        return mesh.Deviations[mesh.Vertices.ToArray().Index().MaxBy(vertex => vertex.Item.Unit.Dot(direction)).Index];
    }
}
