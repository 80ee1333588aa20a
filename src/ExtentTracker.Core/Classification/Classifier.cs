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
internal readonly record struct Traits(ExtentMemory Extent, double TopSpeed, double Mobility, double Lengthwise);

/// <summary>Weighs each shape of the dictionary, both ways round, against "unknown": by size, height, speed, contour and surface.</summary>
internal sealed class Classifier
{
    /// <summary>Log odds that something standing by a road is a road user, before it is looked at.</summary>
    private static readonly double StandingPrior = Tune.V("prior", -3.0);

    /// <summary>A shape that is this probable already lends its size to the unseen sides.</summary>
    private static readonly double Plausible = Tune.V("plaus", 0.15);

    /// <summary>Anything longer than this is a vehicle, m.</summary>
    private const double VehicleLength = 2.8;

    private readonly DictionaryShape[] _shapes;
    private readonly int[] _classOf;
    private readonly double[] _along, _across;
    private readonly double _totalWeight;

    public Classifier(ShapeDictionary dictionary)
    {
        Classes = dictionary.Classes;
        _shapes = [.. dictionary.Shapes];
        _classOf = [.. _shapes.Select(shape => Classes.ToList().IndexOf(shape.Class))];
        (_along, _across, _totalWeight) = (new double[_shapes.Length], new double[_shapes.Length], _shapes.Sum(shape => shape.Weight));
    }

    public IReadOnlyList<string> Classes { get; }

    /// <summary>Updates the belief. True if the object's length lies across its box, in which case the belief is for the turned box.</summary>
    public bool Classify(ClassBelief belief, in Traits traits, out DictionaryShape? likeliest)
    {
        var (along, across) = WeighShapes(traits, belief.Solidity + belief.Contour);
        var turned = across > along;
        var odds = turned ? _across : _along;
        var extent = turned ? traits.Extent.Turned : traits.Extent;

        Array.Clear(belief.Probabilities);
        belief.Probabilities[0] = 1 / (1 + along + across);
        int best = 0, top = 0;
        for (var i = 0; i < _shapes.Length; i++)
        {
            belief.Probabilities[_classOf[i]] += (_along[i] + _across[i]) / (1 + along + across);
            best = odds[i] > odds[best] ? i : best;
            top = belief.Probabilities[_classOf[i]] > belief.Probabilities[top] ? _classOf[i] : top;
        }

        belief.Best = top;
        belief.HasPrior = 1 - belief.Probabilities[0] > Plausible * (belief.HasPrior ? 0.5 : 1);
        belief.IsVehicle = belief.HasPrior && _shapes[best].Size.X > VehicleLength;
        (belief.Size, belief.SizeVariance) = belief.HasPrior ? Complete(extent, odds, _classOf[best]) : AsSeen(extent);
        likeliest = along + across > 1e-3 ? _shapes[best] : null;
        return turned;
    }

    public static (Vec3 Size, Vec2 Variance) AsSeen(in ExtentMemory extent) =>
        (new(Math.Max(extent.Length.Least, 0.1), Math.Max(extent.Width.Least, 0.1), Math.Max(extent.Height.Least, 0.1)), new(0.04, 0.04));

    private (double Along, double Across) WeighShapes(in Traits traits, double appearance)
    {
        SizeLikelihood x = new(traits.Extent.Length, 0.12), y = new(traits.Extent.Width, 0.12), z = new(traits.Extent.Height, 0.08);
        var prior = Math.Exp(StandingPrior + traits.Mobility + appearance) / _totalWeight;
        var lengthwise = 1 / (1 + Math.Exp(-traits.Lengthwise));
        double along = 0, across = 0;
        for (var i = 0; i < _shapes.Length; i++)
        {
            var (size, spread) = (_shapes[i].Size, _shapes[i].Spread);
            var odds = prior * _shapes[i].Weight * z.Odds(size.Z, spread.Z) * (traits.TopSpeed > _shapes[i].TopSpeed ? 1e-3 : 1);
            odds *= size.X > VehicleLength || traits.Mobility > 0 ? 1 : Tune.V("small", 0.1);
            along += _along[i] = odds < 1e-6 ? 0 : odds * lengthwise * x.Odds(size.X, spread.X) * y.Odds(size.Y, spread.Y);
            across += _across[i] = odds < 1e-6 ? 0 : odds * (1 - lengthwise) * y.Odds(size.X, spread.X) * x.Odds(size.Y, spread.Y);
        }

        return (along, across);
    }

    /// <summary>The mean over the shapes of one class, each cut to the bounds.</summary>
    private (Vec3 Size, Vec2 Variance) Complete(in ExtentMemory extent, double[] odds, int of)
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
