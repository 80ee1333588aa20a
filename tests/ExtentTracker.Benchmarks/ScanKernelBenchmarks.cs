using System.Numerics;
using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using ExtentTracker.Core;
using ExtentTracker.Core.Reading;
using ExtentTracker.Core.Segmentation;
using ExtentTracker.Core.Tests.References;
using ExtentTracker.Lab.Simulation;

namespace ExtentTracker.Benchmarks;

/// <summary>The vector kernels of a lidar scan beside their scalar forms.</summary>
[GroupBenchmarksBy(BenchmarkLogicalGroupRule.ByCategory)]
[CategoriesColumn]
public class ScanKernelBenchmarks
{
    private readonly Scan _scan = Simulator.Run(Street.Build(Lidar.Spinning(64, 1900, -24.8, 2)), 0.2).First().Scan;
    private readonly EgoOptions _ego = new();
    private readonly PlacedCloud _placed = new();
    private readonly PolarBins _bins = new();
    private readonly int[] _pixels = new int[PlacedCloud.Typical], _centimetres = new int[PlacedCloud.Typical];
    private readonly Vector2[] _outline = [.. Enumerable.Range(0, ClusterSample.MaxContour).Select(i => new Vector2(0.2f * i, 0.1f * Math.Abs(i - 8)))];
    private readonly float[] _scores = new float[AlignmentKernel.Directions];
    private readonly GroundWalk _walk = new(PlainGroundWalk.Radii);
    private readonly PlainGroundWalk _plainWalk = new(PlainGroundWalk.Radii);
    private readonly GroundPlane _plane = new(-1.8, default);
    private readonly float[] _heights = new float[PolarLayout.NoCell];

    public ScanKernelBenchmarks()
    {
        _placed.Resize(_scan.Points.Count);
        _bins.Clear();
        PlaceBlocks(andBin: true);
    }

    [Benchmark(Baseline = true)]
    [BenchmarkCategory("placement")]
    public void PlaceScalar() => PlainScanKernels.Place(_scan, _ego, 120, _placed, _pixels, _centimetres);

    [Benchmark]
    [BenchmarkCategory("placement")]
    public void Place() => PlaceBlocks(andBin: false);

    [Benchmark(Baseline = true)]
    [BenchmarkCategory("ground")]
    public void WalkScalar() => _plainWalk.Follow(_plane, _bins, _heights);

    [Benchmark]
    [BenchmarkCategory("ground")]
    public void Walk() => _walk.Follow(_plane, PlainGroundWalk.Bearings, _bins, _heights);

    [Benchmark(Baseline = true)]
    [BenchmarkCategory("alignment")]
    public void AlignScalar() => PlainScanKernels.ScoreAlignment(_outline, 0.15f, _scores);

    [Benchmark]
    [BenchmarkCategory("alignment")]
    public void Align() => AlignmentKernel.Score(_outline, 0.15f, _scores);

    private void PlaceBlocks(bool andBin)
    {
        var kernel = new PlacementKernel(_scan, _ego, 120);
        for (var start = 0; start < _placed.Count; start += PolarBins.Block)
        {
            var count = Math.Min(PolarBins.Block, _placed.Count - start);
            var isSkewed = kernel.Run(_scan.Points, start, count, _placed, _bins);
            if (andBin)
            {
                _bins.Add(_placed, start, count);
            }

            if (andBin && isSkewed)
            {
                _bins.AddTimes(_scan.Points.Times.Slice(start, count));
            }
        }
    }
}
