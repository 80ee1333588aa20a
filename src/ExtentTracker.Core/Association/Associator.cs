using System.Runtime.InteropServices;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Reading;
using ExtentTracker.Core.Segmentation;
using ExtentTracker.Core.Tracks;
using ExtentTracker.Core.Visibility;

namespace ExtentTracker.Core.Association;

/// <summary>Decides which clusters belong to which track: splits merged ones, assigns one to each track, and joins the fragments.</summary>
internal sealed class Associator(Clusters clusters, Background background, SegmentationOptions options)
{
    /// <summary>What it costs to leave a track without a cluster, in squared deviations.</summary>
    private const float MissCost = 12;

    /// <summary>Minus twice the log of the chance that something hidden shows again in one particular scan: about one in seven.</summary>
    private const float ReappearanceCost = 4;

    private readonly List<Gate> _gates = new(1024);
    private readonly SpatialIndex _index = new();
    private readonly OptimalAssignment _assignment = new();
    private readonly ClusterSplitter _splitter = new(clusters, background, (float)options.Tolerance);
    private readonly WalkerSplitter _walkers = new(clusters, background);
    private readonly ArrivalSplitter _arrivals = new(clusters, background, (float)options.Tolerance);
    private readonly LegPairer _legs = new(clusters, background);
    private readonly FragmentJoiner _joiner = new(clusters, (float)options.Tolerance);

    public Matches Matches { get; } = new();

    public void Match(ReadOnlySpan<Track> tracks, ScanHistory history)
    {
        background.Begin(history.Current.Time, tracks);
        var origin = history.Current.Origin.Xy;
        _gates.Clear();
        foreach (var track in tracks)
        {
            _gates.Add(new(track, origin, (float)options.Tolerance * 0.7f, history.Current));
        }

        var gates = CollectionsMarshal.AsSpan(_gates);
        _index.Clear();
        Matches.Begin();
        if (history.Current.IsPlanar)
        {
            _legs.Pair();
        }
        else
        {
            _walkers.Split(tracks, gates, history, Matches);
        }

        IndexNewClusters();
        _splitter.Split(tracks, gates, _index);
        _arrivals.Split(history);
        IndexNewClusters();
        Assign(tracks, gates);
        _joiner.Join(tracks, gates, _index, Matches, history.Current);
        FragmentJoiner.MergeGlimpses(tracks, gates, _index, Matches);
    }

    private void IndexNewClusters()
    {
        for (var i = _index.Count; i < clusters.Count; i++)
        {
            _index.Add(clusters[i].Min, clusters[i].Max);
        }
    }

    private void Assign(ReadOnlySpan<Track> tracks, ReadOnlySpan<Gate> gates)
    {
        _assignment.Reset(tracks.Length, clusters.Count);
        for (var t = 0; t < tracks.Length; t++)
        {
            var (min, max) = gates[t].Bounds(gates[t].Deviation * 3);
            foreach (var c in _index.Overlapping(min, max))
            {
                if (clusters[c].Count > 0 && Cost(tracks[t], gates[t], c) is < MissCost and var cost)
                {
                    // A pair gains in proportion to the evidence behind it, so that a speck cannot outbid a car.
                    var weight = MathF.Log(1 + Math.Min(tracks[t].Cells, clusters[c].Count) / 3f) + 0.5f;
                    _assignment.Allow(t, c, MissCost + weight * (cost - MissCost));
                }
            }
        }

        _assignment.Solve(MissCost);
        Matches.Reset(tracks.Length, clusters.Count);
        for (var t = 0; t < tracks.Length; t++)
        {
            if (_assignment.ColumnOf(t) is >= 0 and var c)
            {
                Matches.Pair(t, c);
            }
        }
    }

    private float Cost(Track track, in Gate gate, int c)
    {
        ref readonly var cluster = ref clusters[c];
        var growth = MathF.Abs(MathF.Log((cluster.Count + 2f) / (track.Cells + 2f)));
        var cost = gate.Misfit(clusters, c, 1.6f * MissCost) + growth * (track.IsOversize ? 6 : 2.2f);

        cost += cluster.IsFigure == track.IsFigure ? 0 : 1.5f;

        // An uncertain track explains any one place less well than a certain one does.
        cost += 0.7f * MathF.Log(gate.Deviation.X * gate.Deviation.Y / (float)(options.Tolerance * options.Tolerance / 2));

        // A mover that was hidden in the last scan most likely still is.
        cost += track.Motion.IsMoving && track.Existence.JudgedAt > track.Existence.SeenAt ? ReappearanceCost : 0;

        if (track.IsSmallRoadUser && (cluster.Diagonal > 2 * gate.Half.Length() + 5 * options.Tolerance || (track.Motion.IsMoving && cluster.Top > track.Box.Size.Z + 3 * options.Tolerance)))
        {
            // A walker does not turn into the wall beside it.
            return MissCost;
        }

        if (cluster.IsFigure && !track.Class.IsVehicle && gate.Half.Length() > RoadUserSizes.Stride)
        {
            // Nor a wall into the walker.
            return MissCost;
        }

        // Nothing grows taller between two scans, and a track that has proved itself goes first.
        var rise = Math.Max(0, cluster.Top - (float)track.Extent.Height.Most - 0.3f);

        // Nor does it shrink to a tuft of grass.
        cost += cluster.Top < EndFinder.Sill + 0.1 && track.Extent.Height.Least > 1.2 ? 5 : 0;
        return cost + Math.Min(2 * rise, 3) + (track.IsConfirmed ? 0 : 1) - (track.IsRoadUser ? 1.5f : 0);
    }
}
