using System.Runtime.InteropServices;

namespace ExtentTracker.Core.Segmentation;

/// <summary>
/// Turns a lidar scan into clusters of obstacle cells. On one thread: moving the points between
/// cores that share no cache takes longer than working on them.
/// </summary>
internal sealed class Segmenter
{
    private static readonly EgoOptions NoFootprint = new() { Front = 0, Rear = 0, Width = 0 };

    private readonly TrackerOptions _options;
    private readonly OwnBody _ownBody;
    private readonly GroundGrid _ground;
    private readonly Clusterer _clusterer;
    private readonly PlacedCloud _cloud = new();
    private readonly List<long> _cellLabels = new(ObstacleGrid.TypicalCells);

    public Segmenter(TrackerOptions options)
    {
        (_options, _ownBody) = (options, new(options.Ego));
        _ground = new(options.Segmentation.MaxRange);
        Clusters = new(new(options.Segmentation, _cloud));
        _clusterer = new(Clusters.Grid, options.Segmentation);
    }

    public Clusters Clusters { get; }

    /// <summary>The latest scan by direction, from which its free space is recorded.</summary>
    public PolarBins Bins { get; } = new();

    /// <summary>Forgets what the sensors have shown of the ego.</summary>
    public void Renew() => _ownBody.Reset();

    public void Segment(in Scan scan)
    {
        _cloud.Resize(scan.Points.Count);
        _ownBody.Begin(scan);
        var kernel = new PlacementKernel(scan, _ownBody.HasMoved ? _options.Ego : NoFootprint, _options.Segmentation.MaxRange);
        Bins.Clear(kernel.IsScattered ? default : scan.SensorTwist.Linear.Xy.Narrow());
        var hasTimes = false;
        for (var start = 0; start < _cloud.Count; start += PolarBins.Block)
        {
            var count = Math.Min(PolarBins.Block, _cloud.Count - start);
            var isSkewed = kernel.Run(scan.Points, start, count, _cloud, Bins);
            if (!_ownBody.HasMoved)
            {
                _ownBody.Blank(scan, start, count, _cloud, Bins);
            }

            Bins.Add(_cloud, start, count);
            hasTimes |= isSkewed;
            if (isSkewed && !kernel.IsScattered)
            {
                Bins.AddTimes(scan.Points.Times.Slice(start, count));
            }
        }

        Bins.Close();
        _cloud.Times = hasTimes ? scan.Points : null;
        FindGround(scan);

        // In a planar scan, a chair's leg is one return too.
        Clusters.Grid.Fill(_ground.Heights, scan.SensorPose.Position.Xy, Bins, keepsLoneReturns: scan.Kind == SensorKind.PlanarLidar);
        _clusterer.Cluster(Clusters);
    }

    /// <summary>For one point in each stride of the latest scan: its cluster's label, 0 for what hangs overhead, -1 for ground, -2 for a dropped or airborne point.</summary>
    public void LabelPoints(Span<long> labels, int stride, Func<int, long> labelOfCluster)
    {
        var grid = Clusters.Grid;
        CollectionsMarshal.SetCount(_cellLabels, grid.Cells.Length);
        for (var cell = 0; cell < grid.Cells.Length; cell++)
        {
            _cellLabels[cell] = grid.Cells[cell].IsAirborne ? -2 : 0;
        }

        for (var cluster = 0; cluster < Clusters.Count; cluster++)
        {
            foreach (var cell in Clusters.CellsOf(cluster))
            {
                _cellLabels[cell] = labelOfCluster(cluster);
            }
        }

        var sources = grid.Sources;
        for (int i = 0, point = 0, next = 0; point < _cloud.Count; i++, point += stride)
        {
            while (next < sources.Length && sources[next] < point)
            {
                next++;
            }

            labels[i] = next < sources.Length && sources[next] == point ? _cellLabels[grid.CellOfSource[next]] : LabelOutsideGrid(point);
        }
    }

    private long LabelOutsideGrid(int point)
    {
        var cell = _cloud.GroundCell[point];
        return cell == PolarLayout.NoCell ? -2 : _cloud.Z[point] - _ground.Heights[cell] < _options.Segmentation.MaxHeight ? -1 : 0;
    }

    private void FindGround(in Scan scan)
    {
        var (clearance, ceiling) = (_options.Segmentation.GroundClearance, _options.Segmentation.MaxHeight);
        var mounting = scan.SensorPose.Position.Z - scan.EgoPose.Position.Z;
        if (scan.Kind != SensorKind.PlanarLidar)
        {
            _ground.Fit(Bins, (float)clearance, (float)mounting);
            return;
        }

        // A planar lidar sees no ground, and however its plane tilts, all of its returns are obstacles.
        var height = Math.Min(mounting, 1.5);
        _cloud.Z.AsSpan().Clear();
        _ground.Level(-(float)Math.Min(Math.Max(height, 2 * clearance), (clearance + ceiling) / 2));
    }
}
