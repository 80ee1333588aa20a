using BenchmarkDotNet.Attributes;
using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models;
using ExtentTracker.Core.Models.BSpline;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Numerics;
using ExtentTracker.Core.Tests.References;
using ExtentTracker.Lab.Simulation;

namespace ExtentTracker.Benchmarks;

/// <summary>One prediction and one update with 128 points from all over a standing car, beside the same in MathNet.</summary>
public class BSplineBenchmarks
{
    private const double Period = 0.1, Noise = 0.02, Variance = 0.01;

    private readonly GaussianState _first = new(ExtrudedProfile.StateSize(ProfileBasis.Of(new())));
    private readonly BSplineModel _model = new(new TrackerOptions());
    private SurfacePoint[][] _scans;
    private PlainBSpline _plain;
    private BoxFix _box;
    private int _next;

    [GlobalSetup]
    public void Setup()
    {
        var (car, random) = (Shapes.Car(), new Random(1));
        _scans = [.. Enumerable.Range(0, 64).Select(_ => Enumerable.Range(0, BodyPoints.Capacity).Select(_ => new SurfacePoint(car.SampleSurface(random))).ToArray())];
        _box = new BoxFix { Centre = default, CentreCovariance = Sym2.Isotropic(Variance), Yaw = 0, YawVariance = Variance, Size = car.Size };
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
        _model.Start(start, Observe(null));
        new RollingMotion(_first, 1, 1).Start(start);
        new ExtrudedProfile(_first, ProfileBasis.Of(new())).Start(car.Size, start.SizeVariance);
        _plain = new(_first, ProfileBasis.Of(new()));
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
    public double BarePoints() => Step(null);

    /// <summary>As the tracker runs it.</summary>
    [Benchmark]
    public double WithBox() => Step(_box);

    private double Step(BoxFix? box)
    {
        _model.Predict(Period);
        _model.Update(Observe(box));
        return _model.Estimate.IsSound ? _model.Estimate.Centre.X : throw new InvalidOperationException("The filter diverged.");
    }

    private Observation Observe(BoxFix? box) =>
        new() { Points = _scans[_next++ % _scans.Length], Sensor = default, Noise = Noise, Coverage = Coverage.Surrounding, Box = box };
}
