using System.Numerics;
using ExtentTracker.Core.Geometry;
using static ExtentTracker.Core.Segmentation.PolarLayout;

namespace ExtentTracker.Core.Segmentation;

/// <summary>How a beam's run along one surface ends.</summary>
internal enum RunEnd
{
    /// <summary>It goes on for more than a car's length, or could not be followed.</summary>
    None,

    /// <summary>Something nearer comes in the way.</summary>
    Hidden,

    /// <summary>The beam leaves the surface, and lands far behind or not at all.</summary>
    Edge,
}

/// <summary>Follows one beam through the range image, to both sides of a return. It follows a hill round, and soon leaves a car.</summary>
/// <param name="bins">The scan.</param>
internal readonly struct BeamRun(PolarBins bins)
{
    /// <summary>The most that the range changes between two firings on a flank that is seen at 10 degrees from 35 m, m.</summary>
    private const float Jump = 1.2f;

    /// <summary>A wheel arch or a window leaves no longer a stretch without returns, m.</summary>
    private const float Opening = 1;

    /// <summary>The ends of the run through a cell of the ground grid.</summary>
    /// <param name="place">The cell's middle at the height of its return, about the sensor.</param>
    /// <param name="depth">Of the cell, m.</param>
    public (RunEnd Right, RunEnd Left) Through(Vector3 place, float depth)
    {
        if (Find(place, depth) is not { } start)
        {
            return default;
        }

        var (right, left) = (Follow(start, -1), Follow(start, 1));
        return Vector2.Distance(right.Reach, left.Reach) > RoadUserSizes.LongestCar ? default : (right.End, left.End);
    }

    private Return? Find(Vector3 place, float depth)
    {
        const int HalfASector = Columns / Sectors / 2;
        var time = bins.SweptAt[PolarBins.NextSwept(bins.SweptAt, Column(place.X, place.Y) - 1, 1)];
        var ray = bins.RayTo(place.AsVector2(), float.IsNaN(time) ? 0 : time);
        var wanted = new Return(Column(ray.X, ray.Y), Row(place.Z / ray.Length()), ray.Length());
        var best = default(Return?);
        for (var aside = -HalfASector; aside <= HalfASector; aside++)
        {
            if (Beside(wanted, aside) is { } found && Math.Abs(found.Range - wanted.Range) < depth)
            {
                (best, depth) = (found, Math.Abs(found.Range - wanted.Range));
            }
        }

        return best;
    }

    /// <summary>Also gives how far the run reaches, across and along the line of sight.</summary>
    private (RunEnd End, Vector2 Reach) Follow(Return start, int side)
    {
        var (last, reach, arc) = (start, Vector2.Zero, start.Range * MathF.Tau / Columns);
        for (var aside = 1; reach.Length() < RoadUserSizes.LongestCar; aside++)
        {
            if (Beside(last, side * aside) is { } next)
            {
                if (Math.Abs(next.Range - last.Range) > Jump)
                {
                    return (next.Range < last.Range ? RunEnd.Hidden : RunEnd.Edge, reach);
                }

                (last, reach, aside) = (next, new(reach.X + side * aside * arc, next.Range - start.Range), 0);
            }
            else if (aside * arc > Opening)
            {
                return (RunEnd.Edge, reach);
            }
        }

        return (RunEnd.None, reach);
    }

    /// <summary>The same beam's return so many columns away. A tilted lidar's beam drifts from row to row.</summary>
    private Return? Beside(Return from, int aside)
    {
        var (column, best, least) = ((from.Column + aside) & (Columns - 1), default(Return?), float.PositiveInfinity);
        for (var row = Math.Max(from.Row - 1, 0); row <= Math.Min(from.Row + 1, Rows - 1); row++)
        {
            var centimetres = bins.Nearest[column * Rows + row];
            var range = centimetres / CentimetresPerMetre;
            if (centimetres != PolarBins.NoReturn && Math.Abs(range - from.Range) < least)
            {
                (best, least) = (new(column, row, range), Math.Abs(range - from.Range));
            }
        }

        return best;
    }

    private readonly record struct Return(int Column, int Row, float Range);
}
