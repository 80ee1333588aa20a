using System.Runtime.CompilerServices;
using ExtentTracker.Core.Dictionaries;
using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Classification;

/// <summary>The shape that a track's size fits best, whether or not it is believed to be that.</summary>
/// <param name="Shape">From the dictionary.</param>
/// <param name="Size">That of the shape, cut to the bounds, along the track's own axes.</param>
/// <param name="IsCrosswise">Whether the shape's length lies across the track's box.</param>
internal readonly record struct Guess(DictionaryShape Shape, Vec3 Size, bool IsCrosswise);

/// <summary>How one class's shapes fit the bounds on a track's size.</summary>
/// <param name="Along">Their odds against an unknown thing, times their weights, with their length along the box.</param>
/// <param name="Across">The same after a quarter turn.</param>
/// <param name="Size">Their mean, weighted by those odds.</param>
/// <param name="Pace">The mean of one over their top speeds, s/m.</param>
/// <param name="Misread">What the odds along gain over those across if no bound in plan is to be trusted, and only the street's direction speaks.</param>
internal readonly record struct ClassFit(double Along, double Across, Vec3 Size, double Pace, double Misread)
{
    public double Odds => Along + Across;

    /// <summary>Never the way round in which no shape fits at all.</summary>
    public bool IsCrosswise => Across > 0 && (Along == 0 || Across > Along + Misread);
}

/// <summary>Weighs each shape of the dictionary, both ways round, against the bounds on a track's size. Its results hold until the next track.</summary>
internal sealed class SizeMatch
{
    /// <summary>Anything longer than this is a vehicle, m.</summary>
    public const double VehicleLength = 2.8;

    /// <summary>By how much a bound may be off in plan and in height, m.</summary>
    private const double PlanError = 0.12, HeightError = 0.08;

    /// <summary>A shorter glimpse of a vehicle may show only its bonnet, which is lower by <see cref="Cabin"/> than it seems able to be, m.</summary>
    private const double Glimpse = 2.3, Cabin = 0.4;

    /// <summary>A mover between a stride's length and a vehicle's ends in wheels, and beams pass between the spokes as far in as the hub, m.</summary>
    private const double WheelRadius = 0.35;

    /// <summary>The chance that a bound is wrong is about this over the square of the number of returns.</summary>
    private const double Sparse = 20;

    /// <summary>The most that the chance is for one bound, and for all of a glimpse's together.</summary>
    private const double MostLeak = 0.01, MostMisread = 0.1;

    /// <summary>Each view that confirms a bound makes that less likely, up to so many: later ones err as the earlier did.</summary>
    private const double Independent = 10;

    private const double Negligible = 1e-7;

    private readonly DictionaryShape[] _shapes;
    private readonly int[] _classOf;
    private readonly double[] _along, _across, _weights;
    private readonly ClassFit[] _fits;
    private Dimensions _extent;

    public SizeMatch(IEnumerable<DictionaryShape> shapes, IReadOnlyList<string> classes)
    {
        _shapes = [.. shapes];
        _classOf = [.. _shapes.Select(shape => classes.ToList().IndexOf(shape.Class))];
        _weights = [.. classes.Select(name => _shapes.Where(shape => shape.Class == name).Sum(shape => shape.Weight))];
        (_along, _across, _fits) = (new double[_shapes.Length], new double[_shapes.Length], new ClassFit[classes.Count]);
    }

    /// <summary>By class.</summary>
    public ReadOnlySpan<ClassFit> Fits => _fits;

    /// <summary>By class: how common it is, by the dictionary.</summary>
    public ReadOnlySpan<double> Weights => _weights;

    [MethodImpl(Compile.AtStart)]
    public void Weigh(in Traits traits)
    {
        // Where beams are few, one that goes under a body or through its glass passes for its end.
        var leak = Math.Min(MostLeak, Sparse / (1 + (double)traits.MostReturns * traits.MostReturns));
        _extent = traits.Extent;
        var leakAlong = leak / Math.Min(traits.Support.X, Independent);
        SizeLikelihood x = new(_extent.Length, PlanError, leakAlong);
        SizeLikelihood y = new(_extent.Width, PlanError, leak / Math.Min(traits.Support.Y, Independent));
        SizeLikelihood z = new(_extent.Height, HeightError, leak);
        var zOfVehicle = _extent.Longer.Least < Glimpse ? new(_extent.Height with { Most = _extent.Height.Most + Cabin }, HeightError, leak) : z;
        var xOfCycle = traits.Travel > Travel.Undecided ? new(_extent.Length with { Most = _extent.Length.Most + WheelRadius }, PlanError, leakAlong) : x;
        var lengthwise = 1 / (1 + Math.Exp(-traits.Lengthwise));

        // Of something seen at a grazing angle by a few beams, the ends are misread together.
        var misread = Math.Min(MostMisread, Sparse / (1 + (double)traits.MostReturns * traits.MostReturns)) * (2 * lengthwise - 1);
        Array.Clear(_fits);
        for (var i = 0; i < _shapes.Length; i++)
        {
            var (size, spread) = (_shapes[i].Size, _shapes[i].Spread);
            var odds = _shapes[i].Weight * (size.X > VehicleLength ? zOfVehicle : z).Odds(size.Z, spread.Z);
            var along = _along[i] = odds < Negligible ? 0 : odds * lengthwise * (size.X is > RoadUserSizes.Stride and <= VehicleLength ? xOfCycle : x).Odds(size.X, spread.X) * y.Odds(size.Y, spread.Y);
            var across = _across[i] = odds < Negligible ? 0 : odds * (1 - lengthwise) * y.Odds(size.X, spread.X) * x.Odds(size.Y, spread.Y);
            if (along + across > 0)
            {
                ref var fit = ref _fits[_classOf[i]];
                var share = (along + across) / (fit.Odds + along + across);
                var pace = 1 / Math.Max(_shapes[i].TopSpeed, Negligible);
                fit = new(fit.Along + along, fit.Across + across, fit.Size + (size - fit.Size) * share, double.Lerp(fit.Pace, pace, share), fit.Misread + odds * misread);
            }
        }
    }

    /// <summary>The likeliest shape of one class.</summary>
    public Guess Guess(int of)
    {
        var (best, isCrosswise) = (-1, _fits[of].IsCrosswise);
        var odds = isCrosswise ? _across : _along;
        for (var i = 0; i < _shapes.Length; i++)
        {
            best = _classOf[i] == of && (best < 0 || odds[i] > odds[best]) ? i : best;
        }

        var size = Complete(of, isCrosswise).Size;
        return new(_shapes[best], isCrosswise ? new(size.Y, size.X, size.Z) : size, isCrosswise);
    }

    /// <summary>The mean over the shapes of one class, each cut to the bounds, with their length along the box or across it.</summary>
    public (Vec3 Size, Vec2 Variance) Complete(int of, bool isCrosswise)
    {
        var (extent, odds) = (isCrosswise ? _extent.Turned : _extent, _fits[of].IsCrosswise ? _across : _along);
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
