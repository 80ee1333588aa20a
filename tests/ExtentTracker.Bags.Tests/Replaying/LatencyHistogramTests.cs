using ExtentTracker.Bags.Replaying;

namespace ExtentTracker.Bags.Tests.Replaying;

public sealed class LatencyHistogramTests
{
    [Fact]
    public void Percentiles_are_at_most_half_a_percent_too_high()
    {
        var times = new LatencyHistogram();
        Enumerable.Range(1, 1000).Reverse().ToList().ForEach(i => times.Add(i / 100.0));

        Assert.InRange(times.Percentile(0.5), 5, 5 * 1.005);
        Assert.InRange(times.Percentile(0.99), 9.9, 9.9 * 1.005);
        Assert.Equal((10, 10), (times.Percentile(1), times.Max));
    }
}
