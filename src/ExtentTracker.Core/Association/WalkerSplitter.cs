using System.Numerics;
using System.Runtime.InteropServices;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Segmentation;
using ExtentTracker.Core.Tracks;
using ExtentTracker.Core.Visibility;

namespace ExtentTracker.Core.Association;

/// <summary>
/// Frees walkers that have never had a cluster of their own: those who walk abreast, and those who keep so close to a wall
/// or a hedge that they were always part of it.
/// </summary>
internal sealed class WalkerSplitter(Clusters clusters)
{
    /// <summary>The room that one walker takes in a row, m.</summary>
    private const float Shoulders = 0.7f;

    private const float Shortest = 1.1f, Tallest = 2.2f, FastestWalk = 2.8f;

    /// <summary>Beyond this a walker is too few returns to tell from leaves, m.</summary>
    private const float Reach = 30;

    private readonly List<int> _labels = new(4096);
    private readonly List<Vector2> _arrivals = new(256);

    public void Split(ReadOnlySpan<Track> tracks, ReadOnlySpan<Gate> gates, SpatialIndex index, ScanHistory history, Matches matches)
    {
        for (var t = 0; t < tracks.Length; t++)
        {
            var isRow = IsRowOfWalkers(tracks[t]);
            if (isRow || tracks[t] is { IsTraced: true, Motion.IsMoving: false, Box.Size.X: > 2 })
            {
                var (min, max) = gates[t].Bounds(default);
                foreach (var c in index.Overlapping(min, max))
                {
                    if (2 * clusters[c].Count <= tracks[t].Cells || gates[t].Misfit(clusters, c, 9) > 3)
                    {
                        continue;
                    }

                    if (isRow)
                    {
                        if (SplitRow(tracks[t], c))
                        {
                            matches.Divide(t);
                        }
                    }
                    else
                    {
                        SplitArrival(c, history);
                    }
                }
            }
        }
    }

    /// <summary>Nothing else of a person's height goes at a walk, and is wider than it is long.</summary>
    private static bool IsRowOfWalkers(Track track)
    {
        if (!track.Motion.IsMoving || track.Motion.IsSure is false || track.Motion.TopSpeed > FastestWalk || track.Extent.Height.Least is < 1.4 or > Tallest)
        {
            return false;
        }

        var travel = track.Velocity.Into(track.Axis);
        var (length, width) = Math.Abs(travel.X) > Math.Abs(travel.Y) ? (track.Extent.Length, track.Extent.Width) : (track.Extent.Width, track.Extent.Length);
        return width.Least > 1.5 * Shoulders && length.Least < 1.1;
    }

    private bool SplitRow(Track track, int cluster)
    {
        var cells = clusters.Grid.Cells;
        var across = track.Velocity.Unit.Left.Narrow();
        float least = float.MaxValue, most = float.MinValue;
        foreach (var member in clusters.CellsOf(cluster))
        {
            var place = Vector2.Dot(cells[member].Position, across);
            (least, most) = (Math.Min(least, place), Math.Max(most, place));
        }

        var people = (int)MathF.Round((most - least + 0.25f) / Shoulders);

        // The back of a creeping car is as wide as three people, but has no dips between heads.
        var couldBeCar = most - least > 1.3f && Math.Max(track.Extent.Length.Most, track.Extent.Width.Most) > 2.8;
        if (people is < 2 or > 6 || (couldBeCar && !HasDips(cluster, across, least, (most - least) / people, people)))
        {
            return false;
        }

        _labels.Clear();
        foreach (var member in clusters.CellsOf(cluster))
        {
            _labels.Add((int)((Vector2.Dot(cells[member].Position, across) - least) / (most - least + 1e-3f) * people));
        }

        clusters.Split(cluster, CollectionsMarshal.AsSpan(_labels), people);
        return true;
    }

    private bool HasDips(int cluster, Vector2 across, float least, float share, int people)
    {
        var cells = clusters.Grid.Cells;
        foreach (var member in clusters.CellsOf(cluster))
        {
            var place = (Vector2.Dot(cells[member].Position, across) - least) / share;
            if (place > 0.5f && place < people - 0.5f && Math.Abs(place - MathF.Round(place)) < 0.17f && cells[member].Top > clusters[cluster].Top - 0.15f)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Cuts out one person-sized group of cells that stand where earlier beams passed through.</summary>
    private void SplitArrival(int cluster, ScanHistory history)
    {
        var cells = clusters.Grid.Cells;
        _arrivals.Clear();
        foreach (var member in clusters.CellsOf(cluster))
        {
            ref var cell = ref cells[member];
            if (cell is { Top: > Shortest and < Tallest, Count: >= 3 } && cell.Top - cell.Bottom > 0.5f && cell.Position.LengthSquared() < Reach * Reach && Before(cell, history) == Sight.Free)
            {
                _arrivals.Add(cell.Position);
            }
        }

        if (_arrivals.Count < 2 || 4 * _arrivals.Count > clusters[cluster].Count || Densest() is not { } middle)
        {
            return;
        }

        _labels.Clear();
        foreach (var member in clusters.CellsOf(cluster))
        {
            _labels.Add(Vector2.Distance(cells[member].Position, middle) < 0.6f * Shoulders && cells[member].Top < Tallest && Before(cells[member], history) != Sight.Occupied ? 1 : 0);
        }

        clusters.Split(cluster, CollectionsMarshal.AsSpan(_labels), 2);
    }

    private static Sight Before(in ObstacleCell cell, ScanHistory history) => double.IsNaN(history.Earlier.Time)
        ? Sight.Unknown
        : history.Earlier.Look(history.Current.Origin + cell.Position.Widen().WithZ(cell.Ground + (cell.Bottom + cell.Top) / 2), 0.2);

    private Vector2? Densest()
    {
        var (best, most) = (default(Vector2?), 1);
        foreach (var seed in CollectionsMarshal.AsSpan(_arrivals)[..Math.Min(_arrivals.Count, 32)])
        {
            var (sum, count) = (Vector2.Zero, 0);
            foreach (var other in _arrivals)
            {
                (sum, count) = Vector2.Distance(seed, other) < 0.7f * Shoulders ? (sum + other, count + 1) : (sum, count);
            }

            (best, most) = count > most ? (sum / count, count) : (best, most);
        }

        return best;
    }
}
