using ExtentTracker.Lab.Experiments.Gp;

namespace ExtentTracker.Lab.Tests.Experiments;

public sealed class GpExperimentTests
{
    [Fact]
    public void Three_seeds_meet_the_papers_figures()
    {
        var rows = new GpExperiment().Run(3, new Progress<double>(), CancellationToken.None);

        Assert.Equal(40, rows.Count(row => row.Target is not null));
        Assert.DoesNotContain(rows, row => !row.MeetsTarget);
        foreach (var model in new[] { "gp3d", "gp_projection" })
        {
            double Cube(string variant, string metric = "iou") => rows.Single(row => row.Case == $"{model}, cube, linear, {variant}" && row.Metric == metric).Value;

            // The paper's claims for its plots: more points help, three suffice, and the first centre hardly matters.
            double[] byPoints = [Cube("3 points"), Cube("5 points"), Cube("10 points"), Cube("20 points"), Cube("30 points")];
            Assert.Equal(byPoints.Order(), byPoints);
            Assert.InRange(Cube("3 points"), Cube("20 points") - 0.15, 1);
            Assert.InRange(Cube("random centre", "final_iou"), Cube("20 points") - 0.03, 1);
        }
    }

    [Theory]
    [InlineData("cube", 0)]
    [InlineData("ellipsoid", 0)]
    [InlineData("cone", -1.0133)]
    public void Surface_points_are_on_the_solid_and_evenly_spread(string name, double meanHeight)
    {
        var solid = new[] { Solid.Cube, Solid.Ellipsoid, Solid.Cone }.Single(s => s.Name == name);
        var random = new Random(1);
        var points = Enumerable.Range(0, 20_000).Select(_ => solid.SampleSurface(random)).ToList();

        Assert.All(points, p => Assert.True(solid.Contains(p * 0.999) && !solid.Contains(p * 1.001)));
        Assert.Equal(meanHeight, points.Average(p => p.Z), 0.03);
    }
}
