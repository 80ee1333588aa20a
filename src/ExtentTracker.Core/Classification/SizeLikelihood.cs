using System.Numerics;
using System.Runtime.CompilerServices;
using ExtentTracker.Core.Extent;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Numerics;
using ExtentTracker.Core.Views;
using Lanes = System.Numerics.Vector<float>;

namespace ExtentTracker.Core.Classification;

/// <summary>A normal prior on one dimension, for one shape in each lane, m.</summary>
internal readonly record struct SizePrior(Lanes Mean, Lanes PerDeviation);

/// <summary>How well such priors fit the bounds that were measured on that dimension.</summary>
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

    /// <summary>No size lies more than this many deviations below the mean, or twice as many above it.</summary>
    private const float Tail = 5;

    private readonly Lanes _least, _most, _perUnknown, _leak;

    /// <param name="bounds">What was measured.</param>
    /// <param name="error">By how much each bound may be off, m.</param>
    /// <param name="leak">How often the upper bound is wrong altogether.</param>
    [MethodImpl(Compile.AtStart)]
    public SizeLikelihood(Bound bounds, double error, double leak)
    {
        // A beam that went through the body leaves it much room, as a rule. Ends that are sharp are seldom wrong.
        leak *= Math.Min(1, ((bounds.Slack + error) / Loose).Squared());
        var (least, most) = (bounds.Least - error, bounds.Most + error);
        var ofUnknown = leak + Math.Min(1, Math.Log((most + Smallest) / (Math.Max(least, 0) + Smallest)) / Math.Log(Ratio));
        (_least, _most, _perUnknown, _leak) = (new((float)least), new((float)most), new(1 / (float)ofUnknown), new((float)leak));
    }

    [MethodImpl(Compile.Inline)]
    private SizeLikelihood(Lanes least, Lanes most, Lanes perUnknown, Lanes leak) => (_least, _most, _perUnknown, _leak) = (least, most, perUnknown, leak);

    /// <summary>The same with another's bounds in some lanes.</summary>
    [MethodImpl(Compile.Inline)]
    public SizeLikelihood With(Vector<int> lanes, in SizeLikelihood other) => new(
        Vector.ConditionalSelect(lanes, other._least, _least),
        Vector.ConditionalSelect(lanes, other._most, _most),
        Vector.ConditionalSelect(lanes, other._perUnknown, _perUnknown),
        Vector.ConditionalSelect(lanes, other._leak, _leak));

    /// <summary>The probability of the bounds under the prior in each lane, over that for an unknown thing.</summary>
    [MethodImpl(Compile.Inline)]
    public Lanes Odds(in SizePrior prior)
    {
        // The difference of two probabilities is written in their odds, where it does not cancel.
        var above = (_least - prior.Mean) * prior.PerDeviation;
        Lanes low = OddsBelow(above), high = OddsBelow((_most - prior.Mean) * prior.PerDeviation);
        var probability = (Vector.MaxNative(high - low, Lanes.Zero) + _leak * (Lanes.One + low)) / ((Lanes.One + low) * (Lanes.One + high));
        return (probability * _perUnknown).Where(above.Below(2 * Tail));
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

    /// <summary>
    /// That a size lies below so many deviations. The logistic curve that is nearest to the normal's, steepened below the mean so that its
    /// tail is as light there. The upper one stays heavier: mirrors, loads and neighbours make things look larger, never smaller.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    private static Lanes OddsBelow(Lanes z)
    {
        const float Slope = 1.7f, Steepening = 0.1f;
        z = Vector.ClampNative(z, new(-Tail), new(3 * Tail));
        var under = Vector.MinNative(z, Lanes.Zero);
        return Series.Exp(z * (new Lanes(Slope) + under * under * Steepening));
    }
}
