using ExtentTracker.Core;
using ExtentTracker.Core.Classification;
using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Lab.Fitting;

/// <summary>What is believed of the curves before any example: they are as the dictionary says, small, smooth, and alike for classes of like size.</summary>
internal sealed class Prior
{
    /// <summary>How much stiffer a curve is against a slope that has no physical sense.</summary>
    private const double WrongWay = 300;

    /// <summary>The log odds of going faster than the class's top speed, and of being a road user for what moves or has travelled.</summary>
    private const double TooFast = -7, Moves = 4, HasTravelled = 7;

    /// <summary>Few road users keep under this share of their top speed; the log odds of that. It counts for a radar, which has little else to judge by.</summary>
    private const double Crawl = 0.05, Crawls = -3;

    /// <summary>The log odds of a class of weight 1 for something that stands.</summary>
    private const double Bias = -4;

    private static readonly Feature[] Rising = [Feature.SizeFit, Feature.Travel, Feature.ContourFit, Feature.Company];
    private static readonly Feature[] Falling = [Feature.SeeThrough, Feature.Floating, Feature.Beside, Feature.Above, Feature.Overtopped];

    /// <summary>Each pulls the difference of two numbers towards that of their means.</summary>
    private readonly List<(int From, int To, double Stiffness)> _springs = [];

    /// <summary>Pairs of which the second should be no less than the first.</summary>
    private readonly List<(int Lower, int Higher)> _orders = [];
    private readonly FitSettings _settings;

    public Prior(Layout layout, FittedClass[] classes, FitSettings settings)
    {
        (_settings, Mean) = (settings, new double[layout.Length]);
        Array.Fill(Mean, Bias, 0, classes.Length);
        foreach (var (term, (feature, knots)) in layout.Features.Select(info => (info.Feature, info.Knots)).Index())
        {
            for (var knot = 0; knot < knots.Length; knot++)
            {
                for (var row = 0; row < classes.Length; row++)
                {
                    var index = layout.IndexOf(term, knot, row);
                    Mean[index] = MeanOf(feature, knots[knot], layout.Sensor);
                    if (knot > 0)
                    {
                        Join(feature, index - layout.Stride, index);
                    }

                    for (var other = 0; other < row; other++)
                    {
                        _springs.Add((index - row + other, index, settings.Kinship * Math.Exp(-classes[row].Unlikeness(classes[other]).Squared())));
                    }
                }
            }
        }
    }

    public double[] Mean { get; }

    /// <summary>Returns its negative logarithm, and adds the gradient of that to <paramref name="gradient"/>.</summary>
    public double Evaluate(ReadOnlySpan<double> numbers, Span<double> gradient)
    {
        var total = 0.0;
        for (var i = 0; i < numbers.Length; i++)
        {
            total += _settings.Shrinkage * (numbers[i] - Mean[i]).Squared() / 2;
            gradient[i] += _settings.Shrinkage * (numbers[i] - Mean[i]);
        }

        foreach (var (from, to, stiffness) in _springs)
        {
            total += Pull(gradient, from, to, numbers[to] - Mean[to] - numbers[from] + Mean[from], stiffness);
        }

        foreach (var (lower, higher) in _orders)
        {
            total += Pull(gradient, lower, higher, Math.Min(numbers[higher] - numbers[lower], 0), WrongWay);
        }

        return total;
    }

    private static double Pull(Span<double> gradient, int from, int to, double stretch, double stiffness)
    {
        gradient[to] += stiffness * stretch;
        gradient[from] -= stiffness * stretch;
        return stiffness * stretch * stretch / 2;
    }

    private static double MeanOf(Feature feature, double value, SensorKind sensor) => feature switch
    {
        Feature.SpeedShare when value < Crawl && sensor == SensorKind.Radar => Crawls,
        Feature.SizeFit => value,
        Feature.SpeedShare when value > 1 => TooFast,
        Feature.Travel when value > 0 => value < (int)Travel.HasTravelled ? Moves : HasTravelled,
        _ => 0,
    };

    private void Join(Feature feature, int previous, int next)
    {
        _springs.Add((previous, next, _settings.Smoothness));
        if (Rising.Contains(feature) || Falling.Contains(feature))
        {
            _orders.Add(Rising.Contains(feature) ? (previous, next) : (next, previous));
        }
    }
}
