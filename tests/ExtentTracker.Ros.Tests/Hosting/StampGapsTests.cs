using ExtentTracker.Ros.Hosting;

namespace ExtentTracker.Ros.Tests.Hosting;

public sealed class StampGapsTests
{
    [Theory]
    [InlineData(0, new[] { 100, 210, 290, 400, 530, 600, 700 })]
    [InlineData(3, new[] { 100, 200, 300, 400, 600, 700, 1000 })]
    [InlineData(5, new[] { 100, 200, 300, 400, 600, 800, 1000, 1200, 1400 })]
    [InlineData(0, new[] { 100, 200, 300, 400, 400, 100, 200, 60_000, 60_100 })]
    [InlineData(0, new[] { 100, 105, 170, 175, 240, 245, 310, 315, 380, 385, 450, 455 })]
    [InlineData(0, new[] { 0, 0, 0, 0, 0 })]
    public void Missing_scans_are_counted_but_not_jitter_loops_pauses_or_an_uneven_rhythm(int missing, int[] milliseconds)
    {
        var gaps = new StampGaps();
        Assert.Equal(missing, milliseconds.Sum(stamp => gaps.MissingBefore(stamp * 1_000_000L)));
    }
}
