using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using ExtentTracker.Core.Dictionaries;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models.LinearSpline;
using ExtentTracker.Core.Tests.References;
using ExtentTracker.Lab.Experiments.Splines;
using MathNet.Numerics.LinearAlgebra;

namespace ExtentTracker.Benchmarks;

/// <summary>One shape's likelihood in the paper's classification test, beside its plain MathNet form; and that of one lidar view of a car.</summary>
[GroupBenchmarksBy(BenchmarkLogicalGroupRule.ByCategory)]
public class SplineLikelihoodBenchmarks
{
    private DictionaryShape _fighter, _car;
    private SurfaceLikelihood _surface;
    private Vec2[] _points, _view;
    private Vector<double>[] _plainPoints, _plainVertices, _plainParticles;

    [GlobalSetup]
    public void Setup()
    {
        _fighter = ShapeDictionary.BuiltIn("aircraft").Shapes.Single(shape => shape.Name == "delta_fighter");
        _car = ShapeDictionary.BuiltIn("road_users").Shapes.Single(shape => shape.Name == "saloon");
        _surface = new(_fighter, 1000);
        _points = new AirSensor(Scattering.Contour, 5, 1).Measure(_fighter, new Random(1));
        _view = [.. OutlineScores.Along(_car.Outline.ToArray(), Enumerable.Range(0, 16).Select(i => i / 32.0))];
        _plainPoints = PlainSplineLikelihoods.Vectors(_points);
        _plainVertices = PlainSplineLikelihoods.Vectors(_fighter.Outline.ToArray());
        _plainParticles = PlainSplineLikelihoods.Vectors(_surface.Particles);
    }

    [Benchmark(Baseline = true), BenchmarkCategory("contour")]
    public double PlainContour() => PlainSplineLikelihoods.Contour(_plainVertices, _plainPoints, 1);

    [Benchmark, BenchmarkCategory("contour")]
    public double Contour() => ContourLikelihood.Whole(_fighter, Upright(_fighter), _points, 1);

    [Benchmark(Baseline = true), BenchmarkCategory("surface")]
    public double PlainSurface() => PlainSplineLikelihoods.Surface(_plainParticles, _plainPoints, 1);

    [Benchmark, BenchmarkCategory("surface")]
    public double Surface() => _surface.Of(Upright(_fighter), _points, 1);

    [Benchmark, BenchmarkCategory("lidar")]
    public double FacingContour() => ContourLikelihood.Facing(_car, Upright(_car), _view, new(-10, 10), 0.12);

    private static ShapePlacement Upright(DictionaryShape shape) => new(default, new(1, 0), shape.Size.Xy);
}
