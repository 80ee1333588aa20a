using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Segmentation;
using ExtentTracker.Core.Visibility;

namespace ExtentTracker.Core.Association;

/// <summary>
/// Finds upright people in a cluster by their heads. However close someone is to a wall, a parked scooter or a companion, the
/// head stands free: it is a summit, with nothing of its height within an arm's length and open space above.
/// </summary>
internal sealed class HeadFinder(Clusters clusters)
{
    /// <summary>A child of ten, m.</summary>
    private const float Shortest = 1.3f;

    /// <summary>The head and shoulders lie within the first of these distances of the middle, and nothing as high within the second, m.</summary>
    private const float Shoulder = 0.3f, ArmsLength = 0.55f;

    /// <summary>With fewer returns, a person cannot be told from a bump in a hedge.</summary>
    private const int FewestReturns = 16;

    /// <summary>The returns at chest height around a person, as a share of their own. A bush has more.</summary>
    private const float Crowding = 0.5f;

    private readonly List<Figure> _found = new(64);

    /// <summary>Valid until the next call.</summary>
    [MethodImpl(Compile.AtStart)]
    public ReadOnlySpan<Figure> Find(int cluster, RangeImage image)
    {
        _found.Clear();
        var cells = clusters.Grid.Cells;
        foreach (var member in clusters[cluster] is { Top: > Shortest, Points: >= FewestReturns } ? clusters.CellsOf(cluster) : [])
        {
            ref readonly var cell = ref cells[member];
            if (cell is { Top: > Shortest and < Figure.Tallest, Count: > 1 } && IsSummit(member) && Around(member) is { } figure && HasHeadroom(cell, image) && (clusters[cluster].Diagonal < Figure.WithBicycle || IsSolid(figure, cell, image)))
            {
                _found.Add(figure);
            }
        }

        DropShoulders();
        return CollectionsMarshal.AsSpan(_found);
    }

    /// <summary>A summit right beside a higher one is that person's shoulder or rucksack.</summary>
    private void DropShoulders()
    {
        for (var i = _found.Count - 1; i >= 0; i--)
        {
            var isShoulder = false;
            foreach (var other in _found)
            {
                isShoulder |= other.Top > _found[i].Top && Vector2.Distance(other.Position, _found[i].Position) < Figure.Radius;
            }

            if (isShoulder)
            {
                _found.RemoveAt(i);
            }
        }
    }

    /// <summary>Whether it is the top of something, and not just the highest that the sensor sees of it.</summary>
    private static bool HasHeadroom(in ObstacleCell summit, RangeImage image) =>
        double.IsFinite(image.Headroom(image.Origin + summit.Position.Widen().WithZ(summit.Ground + summit.Top)));

    /// <summary>Whether its trunk stops every beam, as a wire fence and a twiggy bush do not.</summary>
    private static bool IsSolid(in Figure figure, in ObstacleCell summit, RangeImage image)
    {
        var shoulders = image.Origin.Z + summit.Ground + figure.Top - Figure.Head;
        return !image.IsClear(image.Origin.Xy + figure.Position.Widen(), shoulders - Figure.Bust, shoulders - Figure.Head / 2, ArmsLength, beamsExpected: false);
    }

    /// <summary>Whether no neighbour is higher, leaving out what is so much higher that it is something else.</summary>
    [MethodImpl(Compile.AtStart)]
    private bool IsSummit(int member)
    {
        var cells = clusters.Grid.Cells;
        ref readonly var cell = ref cells[member];

        // The cells before and after it are its neighbours in its row. With those in the next rows, they settle most cases.
        var grid = clusters.Grid;
        foreach (var other in (ReadOnlySpan<int>)[member - 1, member + 1, grid.Occupied.NumberOf(cell.Square - grid.Width), grid.Occupied.NumberOf(cell.Square + grid.Width)])
        {
            if ((uint)other < cells.Length && Overtops(cells[other], cell))
            {
                return false;
            }
        }

        foreach (ref readonly var other in Near(cell.Position, Figure.Radius))
        {
            if (Overtops(other, cell))
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(Compile.Inline)]
    private Window Near(Vector2 position, float reach) => clusters.Grid.CellsWithin(position - new Vector2(reach), position + new Vector2(reach));

    [MethodImpl(Compile.Inline)]
    private static bool Overtops(in ObstacleCell other, in ObstacleCell cell) =>
        (other.Top > cell.Top | (other.Top == cell.Top & other.Square < cell.Square))
        & other.Top < cell.Top + Figure.Head
        & Vector2.DistanceSquared(other.Position, cell.Position) < Figure.Radius * Figure.Radius;

    [MethodImpl(Compile.AtStart)]
    private Figure? Around(int highest)
    {
        var cells = clusters.Grid.Cells;
        ref readonly var summit = ref cells[highest];
        var figure = new Figure(MiddleOfHead(summit), summit.Top, highest);
        var (own, others, bottom) = (0, 0, summit.Bottom);
        foreach (ref readonly var cell in Near(figure.Position, ArmsLength))
        {
            var (distance, rise) = (Vector2.Distance(cell.Position, figure.Position), cell.Top - summit.Top);
            if (cell.Bottom > summit.Top || distance > ArmsLength)
            {
                continue;
            }

            // As high as the head and wider than shoulders is a roof or a hedge; higher and that close is a wall that it is part of.
            if (Math.Abs(rise) < Figure.Head ? distance > Shoulder && rise > -Figure.Head / 2 : rise > 0 && distance < Shoulder)
            {
                return null;
            }

            if (figure.Holds(cell))
            {
                (own, bottom) = (own + cell.Count, Math.Min(bottom, cell.Bottom));
            }
            else if (rise is > -Figure.Bust and < Figure.Head)
            {
                others += cell.Count;
            }
        }

        return own >= FewestReturns && others < Crowding * own && summit.Top - bottom > Figure.Bust ? figure : null;
    }

    [MethodImpl(Compile.AtStart)]
    private Vector2 MiddleOfHead(in ObstacleCell summit)
    {
        var (sum, count) = (Vector2.Zero, 0);
        foreach (ref readonly var cell in Near(summit.Position, Figure.Radius))
        {
            if (Math.Abs(cell.Top - summit.Top) < Figure.Head && Vector2.Distance(cell.Position, summit.Position) < Figure.Radius)
            {
                (sum, count) = (sum + cell.Position * cell.Count, count + cell.Count);
            }
        }

        return sum / count;
    }
}
