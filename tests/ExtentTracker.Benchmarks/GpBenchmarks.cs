using BenchmarkDotNet.Attributes;
using ExtentTracker.Core.Bodies;
using ExtentTracker.Core.Tests.References;
using ExtentTracker.Core.Views;

namespace ExtentTracker.Benchmarks;

/// <summary>One prediction and one update with 20 points, with the paper's settings, beside the paper's dense form in MathNet.</summary>
public class GpBenchmarks
{
    private SurfacePoint[][] _scans;
    private DenseGp _dense;
    private Body _body;
    private int _next;

    [Params("gp3d", "gp_projection")]
    public string Model { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        // The cube stands still, so that the same scans can be shown again and again.
        var start = DriftingCube.Start with { Velocity = default };
        _scans = [.. Enumerable.Range(0, 64).Select(i => Array.ConvertAll(DriftingCube.Scan(i), p => new SurfacePoint(p.Position - DriftingCube.Velocity * (i * DenseGp.Period))))];
        _dense = Model == "gp3d" ? DenseGp.Spherical(start) : DenseGp.Projected(start);
        _body = DriftingCube.BodyOf(Model, start);
    }

    [Benchmark(Baseline = true)]
    public double Dense()
    {
        _dense.Predict();
        _dense.Update(_scans[_next++ % _scans.Length]);
        return _dense.Velocity.X;
    }

    [Benchmark]
    public double ReducedRank()
    {
        DriftingCube.Step(_body, _scans[_next++ % _scans.Length]);
        return _body.Estimate.IsSound ? _body.Estimate.Velocity.X : throw new InvalidOperationException("The filter diverged.");
    }
}
