using System.Runtime.CompilerServices;
using static ExtentTracker.Core.Segmentation.PolarLayout;

namespace ExtentTracker.Core.Segmentation;

/// <summary>Finds crowns, signs and bridges. No road user floats, so they must not join what stands under them.</summary>
internal readonly struct Overhangs(SegmentationOptions options)
{
    /// <summary>An empty stretch of this height parts an object from what hangs over it, m.</summary>
    private const float Headroom = 0.8f;

    /// <summary>What that stretch grows by for each metre of range, as the beams fan out.</summary>
    private const float RingGap = 0.01f;

    /// <summary>Overhead begins above anyone's head, m, and higher as this share of <see cref="SegmentationOptions.MaxHeight"/> where vehicles are taller.</summary>
    private const double LowestOverhead = 2.3, OverheadShare = 0.55;

    /// <summary>Lower beams may pass under a lorry's bed, m.</summary>
    private const float Bed = 1.2f;

    /// <summary>Within so many times its height, a level lidar may have no beam that reaches the ground: the narrowest look down by 7 degrees.</summary>
    private const float BlindReach = 8;

    /// <summary>Above the ground, m.</summary>
    private readonly float _overhead = (float)Math.Max(LowestOverhead, OverheadShare * options.MaxHeight);

    /// <summary>Marks the cells that hold nothing else, and cuts the others down to what stands in them.</summary>
    /// <param name="grid">Its cells are changed.</param>
    /// <param name="beams">The same scan by direction.</param>
    /// <param name="sensorHeight">Above the ground, m. A mast may see nothing of a near lorry but its roof, so what it looks down on must be seen to float.</param>
    [MethodImpl(Compile.AtStart)]
    public void LeaveOut(ObstacleGrid grid, PolarBins beams, float sensorHeight)
    {
        foreach (ref var cell in grid.Cells)
        {
            cell.IsOverhead = cell.Bottom > _overhead;
            if (cell.IsOverhead & cell.Bottom < sensorHeight && cell.Position.Length() < BlindReach * sensorHeight)
            {
                cell.IsOverhead = Floats(cell, beams);
            }
            else if (!cell.IsOverhead & cell.Top > _overhead)
            {
                cell.Top = TopUnder(grid.PointsOf(cell), cell);
            }
        }
    }

    /// <summary>Whether a beam went on under it, where a lorry's body would be.</summary>
    private static bool Floats(in ObstacleCell cell, PolarBins beams)
    {
        var ray = beams.RayTo(cell.Position, cell.Time);
        var (column, range) = (Column(ray.X, ray.Y), ray.Length());
        var (first, last) = (Row((cell.Ground + Bed) / range), Row((cell.Ground + cell.Bottom - Headroom / 2) / range));
        var beyond = (ushort)Math.Min((range + Headroom) * CentimetresPerMetre, PolarBins.NoReturn - 1);
        return beams.Nearest.Slice(column * Rows + first, Math.Max(last - first + 1, 0)).ContainsAnyInRange(beyond, (ushort)(PolarBins.NoReturn - 1));
    }

    [MethodImpl(Compile.AtStart)]
    private float TopUnder(CellPoints points, in ObstacleCell cell)
    {
        float below = cell.Bottom, above = cell.Top;
        for (var i = 0; i < points.Length; i++)
        {
            // Without a branch: a point on the other side of the line is pushed out of the way.
            var height = points.ZOf(i) - cell.Ground;
            var aside = float.CopySign(1e3f, height - _overhead);
            (below, above) = (float.MaxNative(below, float.MinNative(height, -aside)), float.MinNative(above, float.MaxNative(height, -aside)));
        }

        return above - below > Headroom + RingGap * cell.Position.Length() ? below : cell.Top;
    }
}
