using ExtentTracker.Core.Geometry;
using ExtentTracker.Lab.Experiments;
using ExtentTracker.Lab.Experiments.Splines;
using ExtentTracker.Lab.Metrics;

namespace ExtentTracker.Lab.Tests.Experiments;

public sealed class SplineExperimentTests
{
    private static readonly Lazy<IReadOnlyList<ExperimentRow>> LinearSplineRows = new(() => new LinearSplineExperiment().Run(3, new Progress<double>(), CancellationToken.None));

    [Fact]
    public void Two_seeds_of_the_bspline_experiment_meet_its_targets()
    {
        var rows = new BSplineExperiment().Run(2, new Progress<double>(), CancellationToken.None);

        Assert.Equal(15, rows.Count(row => row.Target is not null));
        Assert.DoesNotContain(rows, row => !row.MeetsTarget);
        Assert.All(new[] { "small car", "van", "bus" }, vehicle =>
        {
            // The paper's claim that five control points are too few, and ours that one-sided lidar is enough.
            Assert.True(Iou("sampled", 10) > Iou("sampled", 5));
            Assert.InRange(Iou("lidar", 10), 0.85, 1);

            double Iou(string source, int count) => rows.Single(row => row.Case == $"{vehicle}, {source}, {count} control points" && row.Metric == "side_iou").Value;
        });
    }

    [Fact]
    public void Three_seeds_of_the_linear_spline_experiment_meet_every_target_but_the_sparse_position_errors()
    {
        var rows = LinearSplineRows.Value;

        // With nine points a scan, an ideal tracker reaches about 0.18.
        var isSparsePosition = rows.ToLookup(row => row.Metric == "npe" && row.Case.EndsWith("sparse", StringComparison.Ordinal));
        Assert.Equal(18, rows.Count(row => row.Target is not null));
        Assert.DoesNotContain(isSparsePosition[false], row => !row.MeetsTarget);
        Assert.All(isSparsePosition[true], row => Assert.InRange(row.Value, 0, 0.21));
    }

    /// <summary>The dense contour case does not agree: there it does better than the paper's table.</summary>
    [Theory]
    [InlineData("flight, contour, sparse")]
    [InlineData("flight, surface, sparse")]
    [InlineData("flight, surface, dense")]
    public void The_papers_own_tracker_gives_its_table_if_the_outer_radius_normalises_the_position_error(string flight)
    {
        var rows = LinearSplineRows.Value.Where(row => row.Case == flight).ToDictionary(row => row.Metric);

        Assert.InRange(rows["floreo_iou"].Value / rows["floreo_iou"].Paper.Value, 0.9, 1.1);
        Assert.InRange(rows["floreo_chamfer"].Value / rows["floreo_chamfer"].Paper.Value, 0.9, 1.1);
        Assert.InRange(rows["floreo_npe_by_outer_radius"].Value / rows["floreo_npe_by_outer_radius"].Paper.Value, 0.8, 1.2);
    }

    [Fact]
    public void Every_flight_is_placed_far_better_than_by_the_papers_own_tracker()
    {
        var errors = LinearSplineRows.Value.Where(row => row.Metric is "npe" or "floreo_npe").ToLookup(row => row.Case, row => row.Value);

        Assert.Equal(4, errors.Count);
        Assert.All(errors, flight => Assert.InRange(flight.First() / flight.Last(), 0, 0.6));
    }

    [Fact]
    public void Outline_scores_match_cases_worked_out_on_paper()
    {
        Vec2[] square = [new(1, 1), new(-1, 1), new(-1, -1), new(1, -1)];

        Assert.Equal(1 / 3.0, PolygonIou.Of(square, Array.ConvertAll(square, corner => corner + new Vec2(1, 0))), 1e-9);

        // From the inner square every distance is 1; from the outer, half are 1 and half average (sqrt 2 + asinh 1) / 2.
        Assert.Equal(0.75 + (Math.Sqrt(2) + Math.Asinh(1)) / 8, OutlineScores.Chamfer(square, Array.ConvertAll(square, corner => corner * 2)), 2e-3);
    }
}
