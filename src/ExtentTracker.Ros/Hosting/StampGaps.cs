namespace ExtentTracker.Ros.Hosting;

/// <summary>Counts the scans that never arrived, from gaps in a sensor's stamps: DDS does not report what best effort loses.</summary>
internal sealed class StampGaps
{
    private const int Window = 9;
    private const int IntervalsNeeded = 3;

    // A sensor's jitter stays well under this many periods.
    private const double ShortestGap = 1.7;

    // A longer silence is a sensor that stopped, which diagnostics report as stale.
    private const long LongestGapNanoseconds = 5_000_000_000;

    private readonly long[] _intervals = new long[Window];
    private long _count;
    private long _latest;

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

        var periods = _count >= IntervalsNeeded ? (double)interval / Period() : 1;
        _intervals[_count++ % Window] = interval;
        return periods < ShortestGap ? 0 : (int)Math.Round(periods) - 1;
    }

    /// <summary>The lower quartile of the recent intervals, which holds even when most scans are lost.</summary>
    private long Period()
    {
        Span<long> sorted = stackalloc long[(int)Math.Min(_count, Window)];
        _intervals.AsSpan(0, sorted.Length).CopyTo(sorted);
        sorted.Sort();
        return sorted[(sorted.Length + 1) / 4];
    }
}
