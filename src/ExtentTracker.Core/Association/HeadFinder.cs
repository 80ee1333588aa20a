using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Numerics;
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
        ref readonly var cell = ref clusters.Grid.Cells[member];
        var overtops = Vector<int>.Zero;
        foreach (var run in Near(cell.Position, Figure.Radius))
        {
            var others = clusters.Grid.Columns.From(run.First);
            var isHigher = others.Top.Above(cell.Top) | (Vector.Equals(others.Top, new(cell.Top)) & Vector.LessThan(run.Indices, new(member)));
            overtops |= run.IsInside & isHigher & others.Top.Below(cell.Top + Figure.Head) & others.DistanceSquared(cell.Position).Below(Figure.Radius * Figure.Radius);
        }

        return overtops == Vector<int>.Zero;
    }

    [MethodImpl(Compile.Inline)]
    private Window Near(Vector2 position, float reach) => clusters.Grid.CellsWithin(position - new Vector2(reach), position + new Vector2(reach));

    [MethodImpl(Compile.AtStart)]
    private Figure? Around(int highest)
    {
        ref readonly var summit = ref clusters.Grid.Cells[highest];
        var figure = new Figure(MiddleOfHead(summit), summit.Top, highest);
        Vector<float> own = default, others = default;
        Vector<int> isPartOfMore = default, showsBust = default;
        foreach (var run in Near(figure.Position, ArmsLength))
        {
            var cells = clusters.Grid.Columns.From(run.First);
            Vector<float> distance = Vector.SquareRoot(cells.DistanceSquared(figure.Position)), rise = cells.Top - new Vector<float>(summit.Top);
            var counts = run.IsInside & ~cells.Bottom.Above(summit.Top) & ~distance.Above(ArmsLength);

            // As high as the head and wider than shoulders is a roof or a hedge; higher and that close is a wall that it is part of.
            var isNoHigher = rise.Below(Figure.Head);
            isPartOfMore |= counts & Vector.ConditionalSelect(isNoHigher, distance.Above(Shoulder) & rise.Above(-Figure.Head / 2), distance.Below(Shoulder));

            var isOwn = counts & figure.Holds(cells);
            own += cells.Count.Where(isOwn);
            others += cells.Count.Where(counts & ~isOwn & isNoHigher & rise.Above(-Figure.Bust));
            showsBust |= isOwn & cells.Bottom.Below(summit.Top - Figure.Bust);
        }

        var isUpright = showsBust != Vector<int>.Zero || summit.Top - summit.Bottom > Figure.Bust;
        return isPartOfMore == Vector<int>.Zero && isUpright && Vector.Sum(own) >= FewestReturns && Vector.Sum(others) < Crowding * Vector.Sum(own) ? figure : null;
    }

    [MethodImpl(Compile.AtStart)]
    private Vector2 MiddleOfHead(in ObstacleCell summit)
    {
        Vector<float> x = default, y = default, count = default;
        foreach (var run in Near(summit.Position, Figure.Radius))
        {
            var cells = clusters.Grid.Columns.From(run.First);
            var isHead = run.IsInside & Vector.Abs(cells.Top - new Vector<float>(summit.Top)).Below(Figure.Head) & cells.DistanceSquared(summit.Position).Below(Figure.Radius * Figure.Radius);
            x += ((cells.X - new Vector<float>(summit.Position.X)).Coarsened() * cells.Count).Where(isHead);
            y += ((cells.Y - new Vector<float>(summit.Position.Y)).Coarsened() * cells.Count).Where(isHead);
            count += cells.Count.Where(isHead);
        }

        return summit.Position + new Vector2(Vector.Sum(x), Vector.Sum(y)) / Vector.Sum(count);
    }
}
