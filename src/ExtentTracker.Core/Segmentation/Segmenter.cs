using System.Runtime.InteropServices;
using ExtentTracker.Core.Numerics;
using ExtentTracker.Core.Visibility;

namespace ExtentTracker.Core.Segmentation;

/// <summary>Turns a lidar scan into clusters of obstacle cells, and records its free space.</summary>
internal sealed class Segmenter : IPartedWork
{
    private readonly TrackerOptions _options;
    private readonly Crew _crew;
    private readonly GroundGrid _ground;
    private readonly Clusterer _clusterer;
    private readonly PlacedCloud _cloud = new();
    private readonly PolarBins[] _bins;
    private readonly List<long> _cellLabels = [];
    private (Scan Scan, PlacementKernel Kernel, RangeImage? Image) _current;

    public Segmenter(TrackerOptions options, Crew crew)
    {
        (_options, _crew) = (options, crew);
        _bins = [.. Enumerable.Range(0, crew.Size).Select(_ => new PolarBins())];
        _ground = new(options.Segmentation.MaxRange);
        Clusters = new(new(options.Segmentation));
        _clusterer = new(Clusters.Grid, options.Segmentation);
    }

    public Clusters Clusters { get; }

    private int Blocks => (_cloud.Count + PolarBins.Block - 1) / PolarBins.Block;

    public void Segment(in Scan scan, RangeImage image)
    {
        _cloud.Resize(scan.Points.Count);
        _current = (scan, new(scan, _options.Ego, _options.Segmentation.MaxRange), null);
        Array.ForEach(_bins, static bins => bins.Clear());
        _crew.Run(this, Blocks);
        foreach (var bins in _bins.AsSpan(1))
        {
            _bins[0].Merge(bins);
        }

        _current.Image = image;
        _crew.Run(this, 2);
    }

    /// <summary>First the blocks of points are placed and binned. Then free space and obstacles, which share nothing, are worked out side by side.</summary>
    public void Do(int part, int worker)
    {
        if (_current.Image is not { } image)
        {
            var start = (Blocks - 1 - part) * PolarBins.Block;
            var count = Math.Min(PolarBins.Block, _cloud.Count - start);
            _current.Kernel.Run(_current.Scan.Points, start, count, _cloud, _bins[worker]);
            _bins[worker].Add(_cloud, start, count);
        }
        else if (part == 0)
        {
            image.Record(_current.Scan, _bins[0]);
        }
        else
        {
            FindGround(_current.Scan);
            Clusters.Grid.Fill(_cloud, _current.Scan.Points.Time, _ground.Heights, _current.Scan.SensorPose.Position.Xy);
            _clusterer.Cluster(Clusters);
        }
    }

    /// <summary>For each point of the latest scan: its cluster's label, 0 for what hangs overhead, -1 for ground, -2 for a dropped point.</summary>
    public void LabelPoints(Span<long> labels, Func<int, long> labelOfCluster)
    {
        var grid = Clusters.Grid;
        CollectionsMarshal.SetCount(_cellLabels, grid.Cells.Length);
        CollectionsMarshal.AsSpan(_cellLabels).Clear();
        for (var cluster = 0; cluster < Clusters.Count; cluster++)
        {
            foreach (var cell in Clusters.CellsOf(cluster))
            {
                _cellLabels[cell] = labelOfCluster(cluster);
            }
        }

        for (var i = 0; i < _cloud.Count; i++)
        {
            var cell = _cloud.GroundCell[i];
            labels[i] = cell == PolarLayout.NoCell ? -2 : _cloud.Z[i] - _ground.Heights[cell] < _options.Segmentation.MaxHeight ? -1 : 0;
        }

        for (var k = 0; k < grid.Sources.Length; k++)
        {
            labels[grid.Sources[k]] = _cellLabels[grid.CellOfSource[k]];
        }
    }

    private void FindGround(in Scan scan)
    {
        var (clearance, ceiling) = (_options.Segmentation.GroundClearance, _options.Segmentation.MaxHeight);
        if (scan.Kind != SensorKind.PlanarLidar)
        {
            _ground.Fit(_bins[0], (float)clearance);
            return;
        }

        // A planar lidar sees no ground, and however its plane tilts, all of its returns are obstacles.
        var height = Math.Min(scan.SensorPose.Position.Z - scan.EgoPose.Position.Z, 1.5);
        _cloud.Z.AsSpan().Clear();
        _ground.Level(-(float)Math.Min(Math.Max(height, 2 * clearance), (clearance + ceiling) / 2));
    }
}
