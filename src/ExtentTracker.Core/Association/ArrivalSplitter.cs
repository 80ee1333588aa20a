using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Segmentation;
using ExtentTracker.Core.Visibility;

namespace ExtentTracker.Core.Association;

/// <summary>
/// Cuts out of standing structure what has newly come to it: cells that the background does not explain, where earlier beams
/// passed through. It finds those whose head does not show, such as a child, a wheelchair, or anyone in a planar scan.
/// </summary>
internal sealed class ArrivalSplitter(Clusters clusters, Background background, float tolerance)
{
    /// <summary>A smaller cluster is judged whole, by its own track, m.</summary>
    private const float Structure = 1.2f;

    /// <summary>Beyond this a walker is too few returns to tell from leaves, m.</summary>
    private const float Reach = 30;

    /// <summary>The least height that the returns of a cell span, and the most that they reach, m. Less is a twig or a kerb.</summary>
    private const float Solid = 0.5f, Tallest = 2.2f;

    /// <summary>What has gone from farther in front of a cell than a long step was more likely something else that hid it, m.</summary>
    private const double FarthestLeft = 0.9;

    /// <summary>A cluster is established once more than this share of it is background.</summary>
    private const float Established = 1f / 3;

    private const int FewestCells = 2, MostSeeds = 32;

    private readonly List<int> _labels = new(ObstacleGrid.TypicalCells);
    private readonly List<Vector2> _arrivals = new(256);

    public void Split(ScanHistory history)
    {
        for (int c = 0, count = double.IsNaN(history.Earlier.Time) ? 0 : clusters.Count; c < count; c++)
        {
            if (clusters[c] is { Count: > 0, IsFigure: false, Diagonal: > Structure, Distance: < Reach } && FindArrivals(c, history) && Densest() is { } middle)
            {
                CutOut(c, middle);
            }
        }
    }

    /// <summary>Whether there are some, in a cluster that is established.</summary>
    [MethodImpl(Compile.AtStart)]
    private bool FindArrivals(int cluster, ScanHistory history)
    {
        var cells = clusters.Grid.Cells;
        var members = clusters.CellsOf(cluster);
        _arrivals.Clear();
        if (background.ShareOf(cluster) <= Established)
        {
            return false;
        }

        foreach (var member in members)
        {
            ref readonly var cell = ref cells[member];
            if (IsSolid(cell, history) && cell.Position.LengthSquared() < Reach * Reach && HasArrived(cell, history))
            {
                _arrivals.Add(cell.Position);
            }
        }

        // Where rings are few, only one of someone's cells may have two of them.
        for (var i = 0; _arrivals.Count == 1 && i < members.Length; i++)
        {
            ref readonly var cell = ref cells[members[i]];
            if (!IsSolid(cell, history) && cell.Top < Tallest && Vector2.Distance(cell.Position, _arrivals[0]) < Figure.Radius && HasArrived(cell, history))
            {
                _arrivals.Add(cell.Position);
            }
        }

        return _arrivals.Count >= FewestCells;
    }

    [MethodImpl(Compile.Inline)]
    private static bool IsSolid(in ObstacleCell cell, ScanHistory history) =>
        history.Current.IsPlanar || (cell is { Top: < Tallest, Count: > 2 } && cell.Top - cell.Bottom > Solid);

    /// <summary>
    /// Someone who walks away from the sensor has hidden the place that they come to. They show by the surface that lay a step
    /// nearer on the same beams. A piece of wall that someone uncovers passes too, and is then a standing object of its own.
    /// </summary>
    private bool HasArrived(in ObstacleCell cell, ScanHistory history)
    {
        var place = cell.Position.Widen().WithZ(cell.Ground + (cell.Bottom + cell.Top) / 2);
        var walked = Math.Min(RoadUserSpeeds.Walking * (history.Current.Time - history.Earlier.Time), FarthestLeft);
        return background.OwnerOf(cell) == 0
            && (history.WasFree(place, 2 * tolerance / 3) || (walked > Figure.Radius && walked < place.Length && history.WasVacated(place - place.Unit * walked, Figure.Radius)));
    }

    private void CutOut(int cluster, Vector2 middle)
    {
        var cells = clusters.Grid.Cells;
        _labels.Clear();
        foreach (var member in clusters.CellsOf(cluster))
        {
            ref readonly var cell = ref cells[member];
            _labels.Add(Vector2.Distance(cell.Position, middle) < Figure.Radius && cell.Top < Tallest && background.OwnerOf(cell) == 0 ? 1 : 0);
        }

        clusters.Split(cluster, CollectionsMarshal.AsSpan(_labels), 2);
        clusters.MarkArrival(clusters.Count - 1);
    }

    /// <summary>The middle of the most arrivals that one person could cover.</summary>
    private Vector2? Densest()
    {
        var (best, most) = (default(Vector2?), FewestCells - 1);
        foreach (var seed in CollectionsMarshal.AsSpan(_arrivals)[..Math.Min(_arrivals.Count, MostSeeds)])
        {
            var (sum, count) = (Vector2.Zero, 0);
            foreach (var other in _arrivals)
            {
                (sum, count) = Vector2.Distance(seed, other) < Figure.Radius ? (sum + other, count + 1) : (sum, count);
            }

            (best, most) = count > most ? (sum / count, count) : (best, most);
        }

        return best;
    }
}
