using System.Numerics;
using System.Runtime.CompilerServices;
using static ExtentTracker.Core.Segmentation.PolarLayout;

namespace ExtentTracker.Core.Segmentation;

/// <summary>
/// Finds returns from snow, spray and dust. Where beams lie closer together than anything solid is small, a solid thing stops
/// the next beams too, beside or above or below. A flake stops one, and seldom has more than one other for a neighbour.
/// </summary>
/// <param name="bins">The scan by direction.</param>
internal readonly struct AirborneFilter(PolarBins bins)
{
    /// <summary>Beyond this range, neighbouring columns are more than a post's width apart, m.</summary>
    private const float Reach = 30;

    /// <summary>More returns than this seldom meet in one cell by chance; within so many metres, where many beams cross each cell, more than that.</summary>
    private const int MostByChance = 2, Crowded = 10, MostWhereCrowded = 8;

    /// <summary>Around a return: beside it, above and below.</summary>
    private const int MostBeams = 8;

    /// <summary>How much the range changes from one beam to the next on a surface, cm: facing the sensor, and on a side seen at a grazing angle.</summary>
    private const int Facing = 20, Grazing = 100;

    /// <summary>Whether a cell is near enough to tell, and has so few returns that they may have met by chance.</summary>
    [MethodImpl(Compile.Inline)]
    public static bool IsSparse(in ObstacleCell cell)
    {
        var rangeSquared = cell.Position.X * cell.Position.X + cell.Position.Y * cell.Position.Y;
        return (cell.Count <= MostByChance & rangeSquared < Reach * Reach) | (cell.Count <= MostWhereCrowded & rangeSquared < Crowded * Crowded);
    }

    [MethodImpl(Compile.Inline)]
    public bool AreAlone(CellPoints points)
    {
        var areAlone = true;
        for (var i = 0; i < points.Length && areAlone; i++)
        {
            areAlone = IsAlone(points[i]);
        }

        return areAlone;
    }

    private static int Passed(int reach, int centimetres) => reach != PolarBins.NoReturn && reach > centimetres + Grazing ? 1 : 0;

    private static int Near(int difference, int before) => (uint)(difference + before) <= (uint)(before + Facing) ? 1 : 0;

    [MethodImpl(Compile.AtStart)]
    private bool IsAlone(in ObstaclePoint point)
    {
        var ray = bins.RayTo(new(point.X, point.Y), point.Time);
        var range = ray.Length();
        if (point.Z < LowestTangent * range || point.Z > HighestTangent * range)
        {
            return false;
        }

        var (column, row, centimetres) = (Column(ray.X, ray.Y), Row(point.Z / range), (int)(CentimetresPerMetre * range));
        var (neighbours, passed) = (0, 0);
        for (var side = -1; side <= 1 && neighbours < 2; side++)
        {
            var next = side == 0 ? column : PolarBins.NextSwept(bins.SweptAt, column, side);
            if (float.IsNaN(bins.SweptAt[next]))
            {
                // The lidar is too coarse to tell.
                return false;
            }

            var rows = bins.Nearest.Slice(next * Rows, Rows);
            int beside = side == 0 ? PolarBins.NoReturn : rows[row], above = NextBeam.Above(rows, row), below = NextBeam.Below(rows, row);
            neighbours += Near(beside - centimetres, Grazing) + Near(above - centimetres, Facing) + Near(below - centimetres, Facing);
            passed += Passed(beside, centimetres) + Passed(above, centimetres) + Passed(below, centimetres);
        }

        // Dark paint returns few beams too, but lets none through.
        return neighbours == 0 || (neighbours == 1 && passed >= MostBeams / 2);
    }
}
