namespace ExtentTracker.Lab.Reports;

/// <summary>Seconds since the first scan, on a clock that runs on evenly where the stamps jump.</summary>
internal sealed class ReportClock
{
    /// <summary>A longer gap between scans, or a step back, is shown as one ordinary step, s.</summary>
    private const double LongestGap = 10, OrdinaryStep = 0.1;

    private long? _stamp;
    private double _seconds;

    public double Now => TimeOf(_stamp ?? 0);

    public double Advance(long stamp)
    {
        var step = (stamp - _stamp) / 1e9;
        _seconds += step is null ? 0 : step is >= 0 and <= LongestGap ? step.Value : OrdinaryStep;
        _stamp = stamp;
        return Now;
    }

    /// <summary>Of a stamp since the latest jump.</summary>
    public double TimeOf(long stamp) => PageJson.Round(_seconds + (stamp - (_stamp ?? stamp)) / 1e9, 3);
}
