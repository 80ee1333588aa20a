using System.Runtime.CompilerServices;
using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Priority;

/// <summary>
/// Which of eight sectors around the ego an object is in: ahead, left, behind or right, each far (0 to 3) or near
/// (4 to 7). Section 4.1 of Wyffels and Campbell, whose equation numbers these are.
/// </summary>
internal struct SectorBelief
{
    private const int Count = 8, Near = 4;

    private Sectors _belief;

    /// <summary>(49).</summary>
    public readonly double FarProbability => _belief[0] + _belief[1] + _belief[2] + _belief[3];

    /// <summary>One scan: (7), then (12) with the count of returns in each sector as its likelihood. Needs a point.</summary>
    public void Update(ReadOnlySpan<Vec2> points, Vec2 ego, Vec2 heading, PriorityOptions options)
    {
        Sectors counts = default, posterior = default;
        foreach (var point in points)
        {
            counts[SectorOf((point - ego).Into(heading), options.FarRange)]++;
        }

        var total = 0.0;
        for (var sector = 0; sector < Count; sector++)
        {
            if (counts[sector] > 0)
            {
                total += posterior[sector] = counts[sector] * Prior(sector, options);
            }
        }

        // A new object, or one that jumped further than the transitions allow, starts from (50).
        _belief = total > 0 ? posterior : counts;
        var scale = 1 / (total > 0 ? total : points.Length);
        for (var sector = 0; sector < Count; sector++)
        {
            _belief[sector] *= scale;
        }
    }

    private static int SectorOf(Vec2 offset, double farRange)
    {
        var quadrant = Math.Abs(offset.X) >= Math.Abs(offset.Y) ? (offset.X >= 0 ? 0 : 2) : (offset.Y >= 0 ? 1 : 3);
        return offset.LengthSquared < farRange * farRange ? quadrant + Near : quadrant;
    }

    // (9). Every sector has the same neighbourhood, so the normaliser (11) cancels in the update.
    private readonly double Prior(int sector, PriorityOptions options)
    {
        var (left, right) = ((sector & Near) | ((sector + 1) & 3), (sector & Near) | ((sector + 3) & 3));
        return options.SectorStay * _belief[sector]
            + options.SectorAdjacent * (_belief[left] + _belief[right] + _belief[sector ^ Near])
            + options.SectorDiagonal * (_belief[left ^ Near] + _belief[right ^ Near]);
    }

    [InlineArray(Count)]
    private struct Sectors
    {
        private double _first;
    }
}
