using System.Runtime.CompilerServices;
using ExtentTracker.Core.Dictionaries;
using ExtentTracker.Core.Extent;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models.LinearSpline;

namespace ExtentTracker.Core.Classification;

/// <summary>What the classifier is told of a track.</summary>
/// <param name="Extent">The bounds on its size.</param>
/// <param name="TopSpeed">The highest speed that it has surely had, m/s.</param>
/// <param name="Mobility">Log odds from its motion that it is a road user.</param>
/// <param name="Lengthwise">Log odds, from anything but its size, that its length lies along the box's x axis.</param>
/// <param name="Appearance">Log odds, from how it has looked, that it is a road user.</param>
/// <param name="MostReturns">The most that one scan has had from it.</param>
/// <param name="HadPrior">Whether its size was last completed from a shape.</param>
internal readonly record struct Traits(Dimensions Extent, double TopSpeed, double Mobility, double Lengthwise, double Appearance, int MostReturns, bool HadPrior);

/// <summary>The bounds on a box's three sizes.</summary>
internal readonly record struct Dimensions(Bound Length, Bound Width, Bound Height)
{
    public Dimensions Turned => new(Width, Length, Height);
}

/// <summary>Weighs each shape of the dictionary, both ways round, against "unknown": by size, height, speed, contour and surface.</summary>
internal sealed class Classifier
{
    /// <summary>Log odds that something standing by a road is a road user, before it is looked at.</summary>
    private const double StandingPrior = -0.8;

    /// <summary>A shape that is this probable already lends its size to the unseen sides.</summary>
    private const double Plausible = 0.1;

    /// <summary>Anything longer than this is a vehicle, m.</summary>
    private const double VehicleLength = 2.8;

    /// <summary>Longer than any car, m.</summary>
    private const double LorryLength = 6;

    private const double Negligible = 1e-7;

    private readonly DictionaryShape[] _shapes;
    private readonly int[] _classOf;
    private readonly double[] _along, _across;
    private readonly double _totalWeight;

    public Classifier(ShapeDictionary dictionary)
    {
        Classes = dictionary.Classes;
        Probabilities = new double[Classes.Count];
        _shapes = [.. dictionary.Shapes];
        _classOf = [.. _shapes.Select(shape => Classes.ToList().IndexOf(shape.Class))];
        (_along, _across, _totalWeight) = (new double[_shapes.Length], new double[_shapes.Length], _shapes.Sum(shape => shape.Weight));
    }

    public IReadOnlyList<string> Classes { get; }

    /// <summary>Of the latest call, by class, unknown first.</summary>
    public double[] Probabilities { get; }

    /// <summary>The result's probabilities hold until the next call.</summary>
    public ClassEstimate Classify(in Traits traits)
    {
        var (along, across) = WeighShapes(traits);

        // What travels is a road user, almost however it looks.
        var unknown = Math.Exp(-traits.Mobility - Math.Max(traits.Appearance, -20 / (1 + traits.Mobility)));
        var turned = along + across > 1e-3 ? across > along : IsCrosswise(traits);
        var odds = turned ? _across : _along;
        var extent = turned ? traits.Extent.Turned : traits.Extent;

        Array.Clear(Probabilities);
        Probabilities[0] = unknown / (unknown + along + across);
        int best = 0, top = 0;
        for (var i = 0; i < _shapes.Length; i++)
        {
            Probabilities[_classOf[i]] += (_along[i] + _across[i]) / (unknown + along + across);
            best = odds[i] > odds[best] ? i : best;
            top = Probabilities[_classOf[i]] > Probabilities[top] ? _classOf[i] : top;
        }

        var hasPrior = odds[best] > 0 && 1 - Probabilities[0] > Plausible * (traits.HadPrior ? 0.5 : 1);
        var (size, variance) = hasPrior ? Complete(extent, odds, _classOf[best]) : AsSeen(extent);
        return new()
        {
            Best = top,
            Plausibility = 1 - Probabilities[0],
            Resemblance = (along + across) / (along + across + Math.Exp(-traits.Appearance)),
            HasPrior = hasPrior,
            IsVehicle = hasPrior && _shapes[best].Size.X > VehicleLength,
            IsCrosswise = turned,
            Size = size,
            SizeVariance = variance,
            Likeliest = along + across > 0.01 * Math.Exp(-traits.Mobility) ? _shapes[best] : null,
        };
    }

    private static (Vec3 Size, Vec2 Variance) AsSeen(in Dimensions extent) =>
        (new(Math.Max(extent.Length.Least, 0.1), Math.Max(extent.Width.Least, 0.1), Math.Max(extent.Height.Least, 0.1)), new(0.04, 0.04));

    /// <summary>With no shape to go by: the longer side if it is longer than any vehicle is wide, else as the neighbours lie.</summary>
    private static bool IsCrosswise(in Traits traits)
    {
        var (length, width) = (traits.Extent.Length.Least, traits.Extent.Width.Least);
        return Math.Max(length, width) > VehicleLength ? width > 1.2 * length : traits.Lengthwise < -0.5;
    }

    [MethodImpl(Compile.AtStart)]
    private (double Along, double Across) WeighShapes(in Traits traits)
    {
        // Where beams are few, one that goes under a body or through its glass passes for its end.
        var leak = Math.Min(0.01, 20 / (1 + (double)traits.MostReturns * traits.MostReturns));
        SizeLikelihood x = new(traits.Extent.Length, 0.12, leak), y = new(traits.Extent.Width, 0.12, leak), z = new(traits.Extent.Height, 0.08, leak);

        // A glimpse of a vehicle may show only its bonnet.
        var glimpse = Math.Max(traits.Extent.Length.Least, traits.Extent.Width.Least) < VehicleLength - 0.5;
        var zOfVehicle = glimpse ? new(traits.Extent.Height with { Most = traits.Extent.Height.Most + 0.4 }, 0.08, leak) : z;
        var prior = Math.Exp(StandingPrior) / _totalWeight;

        // Far more of the long, flat things by a road are walls than lorries.
        var flat = Math.Min(traits.Extent.Length.Least, traits.Extent.Width.Least) < 1 && traits.Mobility == 0;

        // Few of the specks that stand or stroll are corners of hidden vehicles.
        var speck = Math.Max(traits.Extent.Length.Least, traits.Extent.Width.Least) < 0.8 && traits.TopSpeed < 4;
        var lengthwise = 1 / (1 + Math.Exp(-traits.Lengthwise));
        double along = 0, across = 0;
        for (var i = 0; i < _shapes.Length; i++)
        {
            var (size, spread) = (_shapes[i].Size, _shapes[i].Spread);
            var odds = prior * _shapes[i].Weight * (size.X > VehicleLength ? zOfVehicle : z).Odds(size.Z, spread.Z) * (traits.TopSpeed > _shapes[i].TopSpeed ? 1e-3 : 1);

            // Walkers and riders seldom stand, and posts and shrubs of their size abound.
            odds *= size.X > VehicleLength || traits.Mobility > 0 ? 1 : 0.2;
            odds *= speck && size.X > VehicleLength ? 0.05 : 1;
            odds *= flat && size.X > LorryLength ? 0.01 : 1;
            along += _along[i] = odds < Negligible ? 0 : odds * lengthwise * x.Odds(size.X, spread.X) * y.Odds(size.Y, spread.Y);
            across += _across[i] = odds < Negligible ? 0 : odds * (1 - lengthwise) * y.Odds(size.X, spread.X) * x.Odds(size.Y, spread.Y);
        }

        return (along, across);
    }

    /// <summary>The mean over the shapes of one class, each cut to the bounds.</summary>
    private (Vec3 Size, Vec2 Variance) Complete(in Dimensions extent, double[] odds, int of)
    {
        var (total, mean, squares) = (0.0, default(Vec3), default(Vec2));
        for (var i = 0; i < _shapes.Length; i++)
        {
            if (_classOf[i] == of && odds[i] > 0)
            {
                var (size, spread) = (_shapes[i].Size, _shapes[i].Spread);
                var (length, lengthVariance) = SizeLikelihood.Complete(extent.Length, size.X, spread.X);
                var (width, widthVariance) = SizeLikelihood.Complete(extent.Width, size.Y, spread.Y);
                total += odds[i];
                mean += new Vec3(length, width, SizeLikelihood.Complete(extent.Height, size.Z, spread.Z).Mean) * odds[i];
                squares += new Vec2(lengthVariance + length * length, widthVariance + width * width) * odds[i];
            }
        }

        mean /= total;
        return (mean, squares / total - new Vec2(mean.X * mean.X, mean.Y * mean.Y));
    }
}
