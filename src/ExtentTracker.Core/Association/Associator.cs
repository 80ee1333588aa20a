using System.Runtime.InteropServices;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Segmentation;
using ExtentTracker.Core.Tracks;
using ExtentTracker.Core.Visibility;

namespace ExtentTracker.Core.Association;

/// <summary>Decides which clusters belong to which track: splits merged ones, assigns one to each track, and joins the fragments.</summary>
internal sealed class Associator(Clusters clusters, Background background, SegmentationOptions options)
{
    /// <summary>How far off even a certain box may be, in tolerances: about one square of the grid.</summary>
    private const float Slop = 0.7f;

    private readonly PairingCost _cost = new(clusters, options.Tolerance);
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
            _gates.Add(new(track, origin, (float)options.Tolerance * Slop, history.Current));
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
        FragmentJoiner.KeepBetterKnown(tracks, Matches);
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
            var (min, max) = gates[t].Bounds(gates[t].Deviation * Outlier.Deviations);
            foreach (var c in _index.Overlapping(min, max))
            {
                if (clusters[c].Count > 0 && _cost.Of(tracks[t], gates[t], c) is < PairingCost.Miss and var cost)
                {
                    _assignment.Allow(t, c, _cost.Weighted(cost, tracks[t], c));
                }
            }
        }

        _assignment.Solve(PairingCost.Miss);
        Matches.Reset(tracks.Length, clusters.Count);
        for (var t = 0; t < tracks.Length; t++)
        {
            if (_assignment.ColumnOf(t) is >= 0 and var c)
            {
                Matches.Pair(t, c);
            }
        }
    }
}
