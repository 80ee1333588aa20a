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

        var least = seen > Least ? double.Lerp(Least, seen, seen - Least > 0.12 ? 0.5 : 0.2) : most < Least ? double.Lerp(Least, most, 0.2) : double.Lerp(Least, seen, bestView && seen > 0.7 * Least ? Tune.V("best", 0.15) : most - seen < 0.6 ? 0.05 : 0.002);
        var bound = most < Most ? double.Lerp(Math.Min(Most, most + 3), most, 0.35) : Math.Min(most, Most + (seen > Most ? seen - Most + 0.2 : (sparse ? 0.04 : Tune.V("relax", 0.004))));
        return new(least, Math.Max(bound, least));
    }
}
