namespace ExtentTracker.Bags.Replaying;

/// <summary>Percentiles of any number of durations in fixed memory, to half a percent.</summary>
internal sealed class LatencyHistogram
{
    private const double Shortest = 1e-3; // ms
    private const double Growth = 1.005;

    // Reaches beyond seven minutes.
    private readonly long[] _counts = new long[4000];
    private long _total;

    public double Max { get; private set; }

    public void Add(double milliseconds)
    {
        _counts[(int)Math.Min(Math.Ceiling(Math.Log(Math.Max(milliseconds / Shortest, 1), Growth)), _counts.Length - 1)]++;
        _total++;
        Max = Math.Max(Max, milliseconds);
    }

    /// <summary>The duration that this share of the samples, between 0 and 1, do not exceed.</summary>
    public double Percentile(double share)
    {
        var bin = 0;
        for (var seen = _counts[0]; seen < share * _total; seen += _counts[bin])
        {
            bin++;
        }

        return Math.Min(Shortest * Math.Pow(Growth, bin), Max);
    }
}
