using System.Numerics;
using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using ExtentTracker.Core;
using ExtentTracker.Core.Extent;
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
    private readonly Vector2[] _outline = [.. Enumerable.Range(0, View.MaxContour).Select(i => new Vector2(0.2f * i, 0.1f * Math.Abs(i - 8)))];
    private readonly float[] _scores = new float[AlignmentKernel.Directions];

    public ScanKernelBenchmarks() => _placed.Resize(_scan.Points.Count);

    [Benchmark(Baseline = true)]
    [BenchmarkCategory("placement")]
    public void PlaceScalar() => PlainScanKernels.Place(_scan, _ego, 120, _placed, _pixels, _centimetres);

    [Benchmark]
    [BenchmarkCategory("placement")]
    public void Place()
    {
        var kernel = new PlacementKernel(_scan, _ego, 120);
        for (var start = 0; start < _placed.Count; start += PolarBins.Block)
        {
            kernel.Run(_scan.Points, start, Math.Min(PolarBins.Block, _placed.Count - start), _placed, _bins);
        }
    }

    [Benchmark(Baseline = true)]
    [BenchmarkCategory("alignment")]
    public void AlignScalar() => PlainScanKernels.ScoreAlignment(_outline, 0.15f, _scores);

    [Benchmark]
    [BenchmarkCategory("alignment")]
    public void Align() => AlignmentKernel.Score(_outline, 0.15f, _scores);
}
