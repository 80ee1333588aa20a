using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Tests.References;

namespace ExtentTracker.Core.Tests.Models.GaussianProcess;

public sealed class DenseAgreementTests
{
    [Theory]
    [InlineData("gp3d", 654, false, 0.05)]
    [InlineData("gp3d", 654, true, 0.02)]
    [InlineData("gp_projection", 162, true, 0.05)] // Ours linearises anew for each plane.
    public void The_reduced_rank_filter_agrees_with_the_dense_one(string name, int denseSize, bool alongRays, double metres)
    {
        var dense = name == "gp3d" ? DenseGp.Spherical(DriftingCube.Start) : DenseGp.Projected(DriftingCube.Start);
        dense.AlongRays = alongRays;
        var body = DriftingCube.BodyOf(name, DriftingCube.Start);
        for (var scan = 1; scan <= 30; scan++)
        {
            var points = DriftingCube.Scan(scan);
            dense.Predict();
            dense.Update(points);
            DriftingCube.Step(body, points);
        }

        var mesh = new Mesh();
        body.BuildMesh(mesh);
        var pose = new Pose(body.Estimate.Centre, body.Estimate.Orientation);
        var apart = Math.Sqrt(mesh.Vertices.ToArray().Average(vertex => Math.Pow(dense.Outside(pose.Apply(vertex)), 2)));

        Assert.Equal(denseSize, dense.StateSize);
        Assert.InRange(apart, 0, metres);
        Assert.InRange((dense.Velocity - body.Estimate.Velocity).Length, 0, metres);
    }
}
