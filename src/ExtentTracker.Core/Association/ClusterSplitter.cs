using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ExtentTracker.Core.Segmentation;
using ExtentTracker.Core.Tracks;

namespace ExtentTracker.Core.Association;

/// <summary>Splits a cluster that covers several road users, or one road user and something that it has come close to.</summary>
internal sealed class ClusterSplitter(Clusters clusters, Background background, float tolerance)
{
    /// <summary>A track claims a cluster that has this share of its last cells within its box.</summary>
    private const double Claiming = 0.3;

    /// <summary>For so long a vehicle may just be showing more of itself, unless all of it is known, s.</summary>
    private const double Emerging = 1;

    /// <summary>How far outside its box a cell is still its own, in deviations of its gate: a vehicle has mirrors and unseen ends, and a walker has neighbours.</summary>
    private const float VehicleReach = 1.2f, WalkerReach = 0.75f;

    private readonly List<(int Cluster, int Track)> _claims = new(256);
    private readonly List<int> _labels = new(ObstacleGrid.TypicalCells);

    /// <summary>How much longer than a box its own cluster may be, m: ends come and go.</summary>
    private float Longer => 2 * tolerance;

    /// <summary>The same for its width and its height, which show more steadily.</summary>
    private float Broader => 1.5f * tolerance;

    public void Split(ReadOnlySpan<Track> tracks, ReadOnlySpan<Gate> gates, SpatialIndex index)
    {
        _claims.Clear();
        for (var t = 0; t < tracks.Length; t++)
        {
            if (tracks[t].IsDistinct)
            {
                var (min, max) = gates[t].Bounds(new(tolerance));
                var near = index.Overlapping(min, max);
                foreach (var c in tracks[t].IsOnFoot && HoldsFigure(gates[t], near) ? [] : near)
                {
                    if (CellsInside(gates[t], c) >= Math.Max(1, Claiming * tracks[t].Cells))
                    {
                        _claims.Add((c, t));
                    }
                }
            }
        }

        _claims.Sort();
        for (var rest = CollectionsMarshal.AsSpan(_claims); !rest.IsEmpty;)
        {
            var (cluster, count) = (rest[0].Cluster, 1);
            while (count < rest.Length && rest[count].Cluster == cluster)
            {
                count++;
            }

            var first = rest[0].Track;
            if (count > 1 || Outgrows(tracks[first], gates[first], cluster) || HasOthersCells(tracks[first], gates[first], cluster))
            {
                Divide(cluster, rest[..count], tracks, gates);
            }

            rest = rest[count..];
        }
    }

    /// <summary>Someone who has been cut out already claims nothing more. Their box would take a little of the hedge beside them in each scan, and grow by it.</summary>
    [MethodImpl(Compile.AtStart)]
    private bool HoldsFigure(in Gate gate, ReadOnlySpan<int> near)
    {
        foreach (var c in near)
        {
            if (clusters[c].IsFigure && gate.Outside(clusters[c].Mean, clusters[c].Time) == default)
            {
                return true;
            }
        }

        return false;
    }

    [MethodImpl(Compile.AtStart)]
    private int CellsInside(in Gate gate, int cluster)
    {
        var cells = clusters.Grid.Cells;
        var inside = 0;
        foreach (var member in clusters.CellsOf(cluster))
        {
            inside += gate.Outside(cells[member].Position, cells[member].Time).LengthSquared() < tolerance * tolerance / 4 ? 1 : 0;
        }

        return inside;
    }

    /// <summary>Whether the cluster is larger than free space has ever allowed the track to be, or than its class is wide.</summary>
    private bool Outgrows(Track track, in Gate gate, int cluster)
    {
        if (track is { Existence.Age: < Emerging, Class.IsVehicle: true, IsWholeVehicle: false })
        {
            return false;
        }

        var (min, max) = gate.Span(clusters, cluster);
        if (track.IsSmallRoadUser && (Overtops(clusters[cluster].Top, track) || !Vector2.LessThanAll(max - min, 2 * gate.Half + new Vector2(Longer))))
        {
            return true;
        }

        var (length, width) = (Math.Min(track.Extent.Length.Most, track.Longest), Math.Min(track.Extent.Width.Most, track.Box.Size.Y + tolerance));
        return max.X - min.X > Math.Max(length, track.Box.Size.X) + Longer || max.Y - min.Y > Math.Max(width, track.Box.Size.Y) + Broader;
    }

    private bool Overtops(float top, Track track) => top > track.Box.Size.Z + Broader;

    private bool HasOthersCells(Track track, in Gate gate, int cluster)
    {
        foreach (var member in track.Motion.IsMoving ? clusters.CellsOf(cluster) : [])
        {
            if (IsOthers(track, gate, clusters.Grid.Cells[member]))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>A mover never takes what stood there before it came. But a long vehicle's side, sliding along itself, may have passed for standing.</summary>
    private bool IsOthers(Track track, in Gate gate, in ObstacleCell cell) =>
        track.Motion.IsMoving
        && (!track.Class.IsVehicle || gate.Outside(cell.Position, cell.Time).Y > 0)
        && background.OwnerOf(cell) is > 0 and var owner && owner != track.Key;

    /// <summary>Whether a cell that lies so far beyond a track's box can be part of it.</summary>
    private bool MayHold(Track track, in Gate gate, in ObstacleCell cell, Vector2 beyond)
    {
        var isVehicle = track.Class.IsVehicle;
        var reach = Vector2.Min(gate.Deviation * (isVehicle ? VehicleReach : WalkerReach), new(Longer));
        return Vector2.LessThanAll(beyond, reach) && (isVehicle || !Overtops(cell.Top, track)) && !IsOthers(track, gate, cell);
    }

    private void Divide(int cluster, ReadOnlySpan<(int Cluster, int Track)> claims, ReadOnlySpan<Track> tracks, ReadOnlySpan<Gate> gates)
    {
        var cells = clusters.Grid.Cells;
        _labels.Clear();
        foreach (var member in clusters.CellsOf(cluster))
        {
            // Cells that no box explains are left over, under the last label.
            var (label, least) = (claims.Length, float.MaxValue);
            for (var k = 0; k < claims.Length; k++)
            {
                ref readonly var gate = ref gates[claims[k].Track];
                var beyond = Vector2.Abs(gate.Local(cells[member].Position, cells[member].Time)) - gate.Half;
                var distance = Math.Max(beyond.X, beyond.Y);
                if (distance < least && MayHold(tracks[claims[k].Track], gate, cells[member], beyond))
                {
                    (label, least) = (k, distance);
                }
            }

            _labels.Add(label);
        }

        clusters.Split(cluster, CollectionsMarshal.AsSpan(_labels), claims.Length + 1);
    }
}
