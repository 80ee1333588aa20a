using ExtentTracker.Core;

namespace ExtentTracker.Cli.Tests.Recordings;

internal static class Thinning
{
    /// <summary>With only the returns whose index is kept.</summary>
    public static Scan Keeping(this Scan scan, Func<int, bool> isKept)
    {
        var (all, kept) = (scan.Points, new PointBuffer());
        for (var i = 0; i < all.Count; i++)
        {
            if (isKept(i))
            {
                kept.Add(all.X[i], all.Y[i], all.Z[i], all.Time[i], all.RangeRate[i]);
            }
        }

        return scan with { Points = kept };
    }
}
