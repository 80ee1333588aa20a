namespace ExtentTracker.Ros.Hosting;

/// <summary>
/// Counts the scans that never arrived, from gaps in a sensor's stamps: DDS does not report what best effort loses. A sensor
/// that has never kept a steady period, such as a radar that alternates near and far scans, has nothing counted.
/// </summary>
internal sealed class StampGaps
{
    private const int Window = 8;
    private const int IntervalsNeeded = 3;

    // A steady sensor's jitter, in periods. Most of its intervals are within this of their median.
    private const double Jitter = 0.3;

    // A longer silence is a sensor that stopped, which diagnostics report as stale.
    private const long LongestGapNanoseconds = 5_000_000_000;

    private readonly double[] _intervals = new double[Window];
    private long _count;
    private long _latest;
    private double _period = double.PositiveInfinity;

    /// <summary>How many scans are missing between the previous stamp and this one, in nanoseconds.</summary>
    public int MissingBefore(long stamp)
    {
        var interval = stamp - _latest;
        var isFirst = _latest == 0;
        _latest = stamp;
        if (isFirst || interval is <= 0 or > LongestGapNanoseconds)
        {
            return 0;
        }

        var periods = interval / _period;
        _intervals[_count++ % Window] = interval;
        LearnPeriod();
        return periods < 2 - Jitter ? 0 : (int)Math.Round(periods) - 1;
    }

    private void LearnPeriod()
    {
        Span<double> sorted = stackalloc double[(int)Math.Min(_count, Window)];
        _intervals.AsSpan(0, sorted.Length).CopyTo(sorted);
        sorted.Sort();
        var (median, steady) = (sorted[sorted.Length / 2], 0);
        foreach (var interval in sorted)
        {
            steady += Math.Abs(interval - median) <= Jitter * median ? 1 : 0;
        }

        if (steady >= IntervalsNeeded && 4 * steady >= 3 * sorted.Length)
        {
            _period = median;
        }
    }
}
