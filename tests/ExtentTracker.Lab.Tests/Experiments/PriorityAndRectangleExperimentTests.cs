using ExtentTracker.Lab.Experiments;
using ExtentTracker.Lab.Experiments.Priority;
using ExtentTracker.Lab.Experiments.Rectangle;

namespace ExtentTracker.Lab.Tests.Experiments;

public sealed class PriorityAndRectangleExperimentTests
{
    [Fact]
    public void Priority_meets_every_target_that_is_not_a_time() =>
        AssertTargets(new PriorityExperiment().Run(new PriorityExperiment().DefaultRuns, new Progress<double>(), default).Where(row => !row.Metric.StartsWith(PriorityExperiment.Timed, StringComparison.Ordinal)));

    [Fact]
    public void Both_rectangles_meet_every_target() => AssertTargets(new RectangleExperiment().Run(2, new Progress<double>(), default));

    private static void AssertTargets(IEnumerable<ExperimentRow> rows)
    {
        Assert.Contains(rows, row => row.Target is not null);
        Assert.All(rows, row => Assert.True(row.MeetsTarget, $"{row.Case}: {row.Metric} is {row.Value}, against {row.Target}"));
    }
}
