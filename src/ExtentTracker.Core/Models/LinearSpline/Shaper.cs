using System.Runtime.CompilerServices;
using ExtentTracker.Core.Dictionaries;
using ExtentTracker.Core.Geometry;
using MathNet.Numerics;

namespace ExtentTracker.Core.Models.LinearSpline;

/// <summary>The recursive Bayesian classifier over a dictionary (algorithm 2), and the likelihoods that feed it.</summary>
internal sealed class Shaper
{
    /// <summary>The binomial (21) is zero for more returns than cells; each one too many costs this factor instead.</summary>
    private const double SurplusReturn = 0.05;

    private static readonly ConditionalWeakTable<LinearSplineOptions, (DictionaryShape Shape, SurfaceLikelihood Surface, ScatterSources Sources)[]> Prepared = [];

    private readonly LinearSplineOptions _options;
    private readonly (DictionaryShape Shape, SurfaceLikelihood Surface, ScatterSources Sources)[] _entries;
    private readonly double[] _probabilities;

    public Shaper(LinearSplineOptions options)
    {
        _options = options;
        _entries = Prepared.GetValue(options, static options =>
        [
            .. from shape in options.GetDictionary().Shapes
               let decimated = shape.Decimated(options.Decimation)
               select (decimated, new SurfaceLikelihood(decimated, options.Particles), new ScatterSources(decimated, options.Scattering)),
        ]);
        _probabilities = new double[_entries.Length];
    }

    public int Count => _entries.Length;

    public ReadOnlySpan<double> Probabilities => _probabilities;

    /// <summary>The index of the most probable shape.</summary>
    public int Mode { get; private set; }

    public DictionaryShape this[int index] => _entries[index].Shape;

    /// <summary>Where the returns of the most probable shape come from.</summary>
    public ScatterSources Sources => _entries[Mode].Sources;

    /// <summary>The logarithm of the binomial (21) or (27).</summary>
    public static double Cardinality(int returns, int cells, double success)
    {
        var hits = Math.Min(returns, cells);
        return SpecialFunctions.BinomialLn(cells, hits) + hits * Math.Log(success) + (cells - hits) * Math.Log(1 - success)
            + (returns - hits) * Math.Log(SurplusReturn);
    }

    /// <summary>Starts from the dictionary's weights and what is known already, given as a log-likelihood of each shape.</summary>
    public void Start(Span<double> logLikelihoods)
    {
        for (var i = 0; i < Count; i++)
        {
            _probabilities[i] = this[i].Weight;
        }

        Correct(logLikelihoods);
    }

    /// <summary>One step of (113) and (114). Overwrites its argument.</summary>
    public void Update(Span<double> logLikelihoods)
    {
        var change = (1 - _options.Persistence) / Math.Max(Count - 1, 1);
        foreach (ref var probability in _probabilities.AsSpan())
        {
            probability = _options.Persistence * probability + change * (1 - probability);
        }

        Correct(logLikelihoods);
    }

    /// <summary>The logarithm of (78) or (81), for returns from the whole of a shape.</summary>
    /// <param name="index">The shape.</param>
    /// <param name="placement">Where it would lie.</param>
    /// <param name="points">In the frame that the placement is given in.</param>
    /// <param name="noise">The deviation (116), with the placement's error.</param>
    /// <param name="areAll">False when the points are only a subset, so that their number says nothing.</param>
    public double LogLikelihood(int index, in ShapePlacement placement, ReadOnlySpan<Vec2> points, double noise, bool areAll = true)
    {
        var (shape, surface, _) = _entries[index];
        var (spread, measure) = _options.Scattering == Scattering.Contour
            ? (ContourLikelihood.Whole(shape, placement, points, noise), shape.Perimeter)
            : (surface.Of(placement, points, Math.Sqrt(noise * noise + surface.Graininess)), shape.Area);
        return areAll && _options.Resolution > 0
            ? spread + Cardinality(points.Length, (int)Math.Round(measure / _options.Resolution), shape.Reflectivity * _options.LightingPower)
            : spread;
    }

    /// <summary>Where the mean of a shape's returns lies, about the centre of its box.</summary>
    public Vec2 Barycentre(int index) => _options.Scattering == Scattering.Contour ? this[index].ContourCentroid : this[index].AreaCentroid;

    private void Correct(Span<double> logs)
    {
        for (var i = 0; i < Count; i++)
        {
            logs[i] += Math.Log(_probabilities[i] + double.Epsilon);
            Mode = i == 0 || logs[i] > logs[Mode] ? i : Mode;
        }

        var total = 0.0;
        for (var i = 0; i < Count; i++)
        {
            total += _probabilities[i] = Math.Exp(logs[i] - logs[Mode]);
        }

        foreach (ref var probability in _probabilities.AsSpan())
        {
            probability /= total;
        }
    }
}
