using System.Runtime.InteropServices;
using ExtentTracker.Core.Visibility;

namespace ExtentTracker.Core.Segmentation;

/// <summary>Turns a lidar scan into clusters of obstacle cells, and records its free space.</summary>
internal sealed class Segmenter
{
    /// <summary>Points are placed and scattered in blocks that stay in the first-level cache.</summary>
    private const int Block = 1024;

    private readonly TrackerOptions _options;
    private readonly GroundGrid _ground;
    private readonly Clusterer _clusterer;
    private readonly int[] _pixels = new int[Block], _centimetres = new int[Block];
    private readonly List<long> _cellLabels = [];

    public Segmenter(TrackerOptions options)
    {
        _options = options;
        _ground = new(options.Segmentation.MaxRange);
        Clusters = new(new(options.Segmentation));
        _clusterer = new(Clusters.Grid, options.Segmentation);
    }

    public PlacedCloud Cloud { get; } = new();

    public Clusters Clusters { get; }

    public void Segment(in Scan scan, RangeImage image)
    {
        Place(scan, image);
        if (scan.Kind == SensorKind.PlanarLidar)
        {
            _ground.Level(PlanarGround(scan));
        }
        else
        {
            _ground.Fit((float)_options.Segmentation.GroundClearance);
        }

        Clusters.Grid.Fill(Cloud, scan.Points.Time, _ground.Heights, scan.SensorPose.Position.Xy);
        _clusterer.Cluster(Clusters);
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

        for (var i = 0; i < Cloud.Count; i++)
        {
            var cell = Cloud.GroundCell[i];
            labels[i] = cell == PolarLayout.NoCell ? -2 : Cloud.Z[i] - _ground.Heights[cell] < _options.Segmentation.MaxHeight ? -1 : 0;
        }

        for (var k = 0; k < grid.Sources.Length; k++)
        {
            labels[grid.Sources[k]] = _cellLabels[grid.CellOfSource[k]];
        }
    }

    /// <summary>A planar lidar sees no ground, so it is put at the base frame, but clear of the scan plane.</summary>
    private float PlanarGround(in Scan scan) =>
        -(float)Math.Clamp(scan.SensorPose.Position.Z - scan.EgoPose.Position.Z, 2 * _options.Segmentation.GroundClearance, Math.Max(2 * _options.Segmentation.GroundClearance, Math.Min(1.5, _options.Segmentation.MaxHeight / 2)));

    private void Place(in Scan scan, RangeImage image)
    {
        var kernel = new PlacementKernel(scan, _options.Ego, _options.Segmentation.MaxRange);
        Cloud.Resize(scan.Points.Count);
        _ground.Clear();
        for (var start = 0; start < Cloud.Count; start += Block)
        {
            var count = Math.Min(Block, Cloud.Count - start);
            kernel.Run(scan.Points, start, count, Cloud, _pixels, _centimetres);
            if (scan.Kind == SensorKind.PlanarLidar)
            {
                // However the scan plane tilts, all of its returns are obstacles.
                Cloud.Z.AsSpan(start, count).Clear();
            }

            _ground.Add(Cloud.GroundCell.AsSpan(start, count), Cloud.Z.AsSpan(start, count));
            image.Add(_pixels.AsSpan(0, count), _centimetres, scan.Points.Time.Slice(start, count));
        }

        image.End();
    }
}
