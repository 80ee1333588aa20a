using BenchmarkDotNet.Attributes;
using ExtentTracker.Core;
using ExtentTracker.Core.Bodies;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models;
using ExtentTracker.Core.Models.BSpline;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Tests.References;
using ExtentTracker.Core.Views;
using ExtentTracker.Lab.Simulation;

namespace ExtentTracker.Benchmarks;

/// <summary>One prediction and one update with 128 points from all over a standing car, beside the same in MathNet.</summary>
public class BSplineBenchmarks
{
    private const double Period = 0.1, Noise = 0.02, Variance = 0.01;

    private readonly Body _body = new(new(new TrackerOptions()));
    private SurfacePoint[][] _scans;
    private PlainBSpline _plain;
    private int _next;

    [GlobalSetup]
    public void Setup()
    {
        var (car, random) = (Shapes.Car(), new Random(1));
        _scans = [.. Enumerable.Range(0, 64).Select(_ => Enumerable.Range(0, BodyPoints.Capacity).Select(_ => new SurfacePoint(car.SampleSurface(random))).ToArray())];
        var start = new Estimate
        {
            Centre = default,
            Orientation = Quat.Identity,
            Size = car.Size,
            PositionCovariance = Sym2.Isotropic(Variance),
            VelocityCovariance = Sym2.Isotropic(Variance),
            YawVariance = Variance,
            YawRateVariance = Variance,
            SizeVariance = new(Variance, Variance),
        };
        _body.Switch(ModelKind.Named("bspline"));
        _body.Start(start);
        _plain = new(_body.Kinematics.State, ProfileBasis.Of(new()));
    }

    [Benchmark(Baseline = true)]
    public double Plain()
    {
        var points = _scans[_next++ % _scans.Length];
        _plain.Predict(Period, 1e-5);
        _plain.MeasureProfile(points, Variance);
        _plain.MeasureCaps(points, Variance);
        _plain.Correct();
        return _plain.Mean[0];
    }

    [Benchmark]
    public double Product()
    {
        _body.Predict(Period, Gait.Rolls);
        _body.Update(new() { Points = _scans[_next++ % _scans.Length], Sensor = default, Noise = Noise, Coverage = Coverage.Surrounding });
        return _body.Estimate.IsSound ? _body.Estimate.Centre.X : throw new InvalidOperationException("The filter diverged.");
    }
}
