namespace ExtentTracker.Core.Extent;

/// <summary>The bounds that all scans so far put on one dimension. Unseen parts keep their size; only free space shrinks it.</summary>
internal readonly record struct Dimension(double Least, double Most)
{
    public static Dimension Unknown => new(0, Ends.Unbounded);

    /// <summary>Each bound moves only part of the way, so that one wrong cluster does not decide it.</summary>
    public Dimension Revised(double seen, double most)
    {
        most = Math.Min(most, Ends.Unbounded);
        if (Least == 0)
        {
            return new(Math.Max(seen, 0.01), Math.Max(most, seen));
        }

        var least = seen > Least ? double.Lerp(Least, seen, 0.5) : most < Least ? double.Lerp(Least, most, 0.2) : double.Lerp(Least, seen, most - seen < 0.6 ? 0.05 : 0.002);
        var bound = most < Most ? double.Lerp(Math.Min(Most, most + 3), most, 0.35) : Math.Min(most, Most + (seen > Most ? seen - Most + 0.2 : 0.02));
        return new(least, Math.Max(bound, least));
    }
}
