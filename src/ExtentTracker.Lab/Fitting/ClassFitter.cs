using ExtentTracker.Core;
using ExtentTracker.Core.Classification;
using ExtentTracker.Core.Dictionaries;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace ExtentTracker.Lab.Fitting;

/// <summary>Finds the most probable class model for some examples.</summary>
internal sealed class ClassFitter(ShapeDictionary dictionary, FitSettings settings)
{
    private const int MostSteps = 400, RememberedSteps = 20;

    /// <summary>The search ends when a step gains less than this share of the cost.</summary>
    private const double Tolerance = 1e-6;

    /// <summary>The typical curvature of one example's cost: few are near even odds.</summary>
    private const double Curvature = 0.03;

    /// <summary>A class that has no example gets no row, and will borrow one.</summary>
    public ClassModel Fit(IEnumerable<Example> simulated, IEnumerable<Example> recorded, CancellationToken cancellation)
    {
        List<Example> examples = [.. simulated.Select(example => Weighed(example, 1)), .. recorded.Select(example => Weighed(example, settings.Recorded))];
        var typical = new Candidates(dictionary, []).Typical;
        int[] taught = [.. examples.Where(example => example is { Class: > 0, MayBeUnknown: false }).Select(example => example.Class).Distinct().Order()];
        if (taught.Length == 0)
        {
            throw new InputException("No track lies on a road user of a class that the dictionary has. Give labelled recordings of its classes, or more scenes.");
        }

        var classes = Array.ConvertAll(taught, index => typical[index]!);
        int[] rowOf = [.. dictionary.Classes.Select((_, index) => Array.IndexOf(taught, index))];
        return new(classes, Array.ConvertAll(Enum.GetValues<SensorKind>(), sensor =>
        {
            var layout = new Layout(sensor, classes.Length);
            var likelihood = new Likelihood(layout, examples.Where(example => example.Sensor == sensor), rowOf);
            return layout.ToTable(Minimise(likelihood, new Prior(layout, classes, settings), cancellation));
        }));
    }

    private Example Weighed(Example example, double factor) => example with { Weight = example.Weight * factor * (example.Class > 0 ? settings.RoadUser : 1) };

    /// <summary>By L-BFGS, with each number scaled by about its own standard error.</summary>
    private double[] Minimise(Likelihood likelihood, Prior prior, CancellationToken cancellation)
    {
        var scales = Array.ConvertAll(likelihood.Support(), weight => 1 / Math.Sqrt(Curvature * weight + settings.Shrinkage + 2 * settings.Smoothness));
        var best = (Cost: double.PositiveInfinity, Numbers: prior.Mean);
        var objective = ObjectiveFunction.Gradient(point =>
        {
            cancellation.ThrowIfCancellationRequested();
            double[] numbers = [.. prior.Mean.Select((mean, i) => mean + scales[i] * point[i])], gradient = new double[scales.Length];
            var cost = likelihood.Evaluate(numbers, gradient) + prior.Evaluate(numbers, gradient);
            best = cost < best.Cost ? (cost, numbers) : best;
            return (cost, Vector<double>.Build.Dense(scales.Length, i => scales[i] * gradient[i]));
        });
        try
        {
            new LimitedMemoryBfgsMinimizer(Tolerance, Tolerance, Tolerance, RememberedSteps, MostSteps).FindMinimum(objective, Vector<double>.Build.Dense(scales.Length));
        }
        catch (OptimizationException)
        {
            // Out of steps, or a line search found nothing more to gain. The best so far stands.
        }

        return best.Numbers;
    }
}
