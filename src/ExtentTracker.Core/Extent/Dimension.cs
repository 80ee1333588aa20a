namespace ExtentTracker.Core.Extent;

/// <summary>The bounds that all scans so far put on one dimension. Unseen parts keep their size; only free space shrinks it.</summary>
internal readonly record struct Dimension(double Least, double Most)
{
    public static Dimension Unknown => new(0, Ends.Unbounded);

    /// <summary>Each bound moves only part of the way, so that one wrong cluster does not decide it. A view that is the best yet overrules what poorer ones added, and a bound from sparse beams wears off.</summary>
    public Dimension Revised(double seen, double most, bool bestView, bool sparse)
    {
        most = Math.Min(most, Ends.Unbounded);
        if (Least == 0)
        {
            return new(Math.Max(seen, 0.01), Math.Max(most, seen));
        }

        var least = Approach(Least, seen, most, bestView);
        var bound = most < Most
            ? double.Lerp(Math.Min(Most, most + 3), most, 0.35)
            : Math.Min(most, seen > Most ? seen + 0.2 : Most + (sparse ? 0.04 : 0.004));
        return new(least, Math.Max(bound, least));
    }

    private static double Approach(double least, double seen, double most, bool bestView)
    {
        const double Noise = 0.12, BothEnds = 0.6;
        if (seen > least)
        {
            return double.Lerp(least, seen, seen - least > Noise ? 0.5 : 0.2);
        }

        return most < least ? double.Lerp(least, most, 0.2)
            : bestView && seen > 0.7 * least ? double.Lerp(least, seen, 0.15)
            : double.Lerp(least, seen, most - seen < BothEnds ? 0.05 : 0.002);
    }
}
