using System.Runtime.CompilerServices;
using ExtentTracker.Core.Extent;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Views;

namespace ExtentTracker.Core.Classification;

/// <summary>How well a normal prior on one dimension fits the bounds that were measured on it.</summary>
internal readonly struct SizeLikelihood
{
    /// <summary>Unknown things come in all sizes, evenly in the logarithm, over this ratio from the smallest to the largest.</summary>
    private const double Ratio = 100;

    /// <summary>Below this size they come evenly in the size itself, m.</summary>
    private const double Smallest = 0.2;

    /// <summary>The mean of a prior that is cut off in its tail lies about so many deviations beyond the cut.</summary>
    private const double Inset = 0.35;

    /// <summary>No size is known better than this, m.</summary>
    private const double Sharpest = 0.05;

    /// <summary>Bounds that lie further apart than this are not sharp, m.</summary>
    private const double Loose = 0.8;

    private const int Tail = 5, StepsPerDeviation = 64;

    /// <summary>The logistic curve that is nearest to the normal's, steepened below the mean so that its tail is as light there.</summary>
    private static readonly double[] Table =
    [
        .. from step in Enumerable.Range(0, 3 * Tail * StepsPerDeviation + 1)
           let z = (double)step / StepsPerDeviation - Tail
           select z >= Tail * 2 ? 1 : 1 / (1 + Math.Exp(-z * (1.7 + (z < 0 ? 0.1 * z * z : 0)))),
    ];

    private readonly double _least, _most, _perUnknown, _leak;

    /// <param name="bounds">What was measured.</param>
    /// <param name="error">By how much each bound may be off, m.</param>
    /// <param name="leak">How often the upper bound is wrong altogether.</param>
    public SizeLikelihood(Bound bounds, double error, double leak)
    {
        // A beam that went through the body leaves it much room, as a rule. Ends that are sharp are seldom wrong.
        _leak = leak *= Math.Min(1, ((bounds.Slack + error) / Loose).Squared());
        (_least, _most) = (bounds.Least - error, bounds.Most + error);
        _perUnknown = 1 / (leak + Math.Min(1, Math.Log((_most + Smallest) / (Math.Max(_least, 0) + Smallest)) / Math.Log(Ratio)));
    }

    /// <summary>The probability of the bounds under the prior, over that for an unknown thing.</summary>
    [MethodImpl(Compile.Inline)]
    public double Odds(double mean, double deviation)
    {
        var sharpness = 1 / deviation;
        var above = 1 - Below((_least - mean) * sharpness);
        return (above - (1 - _leak) * (1 - Below((_most - mean) * sharpness))) * _perUnknown;
    }

    /// <summary>The prior's mean and variance once it is cut to the bounds, approximately.</summary>
    public static (double Mean, double Variance) Complete(Bound bounds, double mean, double deviation)
    {
        // A bound that this kind of object cannot meet is one of the wrong ones.
        bounds = bounds.Most < mean - Outlier.Deviations * deviation ? bounds with { Most = End.Unbounded } : bounds;
        var room = bounds.Most - bounds.Least;
        var inset = Math.Min(room / 2, Inset * deviation);
        var size = Math.Max(bounds.Least + inset, Math.Min(mean, bounds.Most - inset));
        return (size, 1 / (1 / (deviation * deviation) + 1 / (EvenSpread.Variance(room) + Sharpest * Sharpest)));
    }

    /// <summary>A distribution function with an upper tail heavier than the normal's: mirrors, loads and neighbours make things look larger, never smaller.</summary>
    [MethodImpl(Compile.Inline)]
    private static double Below(double z) => Table[double.ConvertToIntegerNative<int>((double.MinNative(double.MaxNative(z, -Tail), Tail * 2) + Tail) * StepsPerDeviation + 0.5)];
}
