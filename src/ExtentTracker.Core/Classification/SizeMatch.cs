using System.Runtime.CompilerServices;
using ExtentTracker.Core.Dictionaries;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Numerics;
using Lanes = System.Numerics.Vector<float>;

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

    private const float Negligible = 1e-7f;

    private readonly DictionaryShape[] _shapes;
    private readonly ShapeLanes[] _priors;

    /// <summary>By class: the indices of its shapes.</summary>
    private readonly int[][] _members;

    /// <summary>By shape: its odds by the height alone, and by all sizes either way round.</summary>
    private readonly float[] _byHeight, _along, _across;
    private readonly double[] _weights;
    private readonly ClassFit[] _fits;
    private Dimensions _extent;

    public SizeMatch(IEnumerable<DictionaryShape> shapes, IReadOnlyList<string> classes)
    {
        _shapes = [.. shapes];
        _priors = new ShapeLanes[Vectorised.Whole(_shapes.Length) / Lanes.Count];
        for (var i = 0; i < _priors.Length; i++)
        {
            _priors[i] = ShapeLanes.Of(_shapes, i * Lanes.Count);
        }

        _members = [.. classes.Select(name => Enumerable.Range(0, _shapes.Length).Where(i => _shapes[i].Class == name).ToArray())];
        _weights = [.. classes.Select(name => _shapes.Where(shape => shape.Class == name).Sum(shape => shape.Weight))];
        var lanes = Vectorised.Whole(_shapes.Length);
        (_byHeight, _along, _across, _fits) = (new float[lanes], new float[lanes], new float[lanes], new ClassFit[classes.Count]);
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
        for (var i = 0; i < _priors.Length; i++)
        {
            ref readonly var shapes = ref _priors[i];
            var isVehicle = shapes.Length.Mean.Above((float)VehicleLength);
            var isCycle = shapes.Length.Mean.Above((float)RoadUserSizes.Stride) & ~isVehicle;
            var odds = shapes.Weight * z.With(isVehicle, zOfVehicle).Odds(shapes.Height);
            odds = odds.Where(odds.Above(Negligible));
            odds.CopyTo(_byHeight, i * Lanes.Count);
            (odds * (float)lengthwise * x.With(isCycle, xOfCycle).Odds(shapes.Length) * y.Odds(shapes.Width)).CopyTo(_along, i * Lanes.Count);
            (odds * (float)(1 - lengthwise) * y.Odds(shapes.Length) * x.Odds(shapes.Width)).CopyTo(_across, i * Lanes.Count);
        }

        for (var c = 0; c < _fits.Length; c++)
        {
            _fits[c] = FitOf(_members[c], misread);
        }
    }

    /// <summary>The likeliest shape of one class.</summary>
    public Guess Guess(int of)
    {
        var (best, isCrosswise) = (-1, _fits[of].IsCrosswise);
        var odds = isCrosswise ? _across : _along;
        foreach (var i in _members[of])
        {
            best = best < 0 || odds[i] > odds[best] ? i : best;
        }

        var size = Complete(of, isCrosswise).Size;
        return new(_shapes[best], isCrosswise ? new(size.Y, size.X, size.Z) : size, isCrosswise);
    }

    /// <summary>The mean over the shapes of one class, each cut to the bounds, with their length along the box or across it.</summary>
    public (Vec3 Size, Vec2 Variance) Complete(int of, bool isCrosswise)
    {
        var (extent, odds) = (isCrosswise ? _extent.Turned : _extent, _fits[of].IsCrosswise ? _across : _along);
        var (total, mean, squares) = (0.0, default(Vec3), default(Vec2));
        foreach (var i in _members[of])
        {
            if (odds[i] > 0)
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

    [MethodImpl(Compile.Inline)]
    private ClassFit FitOf(int[] members, double misread)
    {
        var (along, across, size, pace, byHeight) = (0.0, 0.0, default(Vec3), 0.0, 0.0);
        foreach (var i in members)
        {
            double odds = _along[i] + _across[i];
            (along, across, size) = (along + _along[i], across + _across[i], size + _shapes[i].Size * odds);
            pace += odds / double.MaxNative(_shapes[i].TopSpeed, Negligible);
            byHeight += odds > 0 ? _byHeight[i] : 0;
        }

        var share = 1 / (along + across);
        return along + across > 0 ? new(along, across, size * share, pace * share, byHeight * misread) : default;
    }

    /// <summary>The priors of one shape in each lane.</summary>
    private readonly record struct ShapeLanes(Lanes Weight, SizePrior Length, SizePrior Width, SizePrior Height)
    {
        /// <summary>The last shape is repeated to fill the vector.</summary>
        public static ShapeLanes Of(DictionaryShape[] shapes, int first)
        {
            return new(Each(shape => shape.Weight), Prior(size => size.X), Prior(size => size.Y), Prior(size => size.Z));

            SizePrior Prior(Func<Vec3, double> side) => new(Each(shape => side(shape.Size)), Each(shape => Math.Min(1 / side(shape.Spread), float.MaxValue)));

            Lanes Each(Func<DictionaryShape, double> value) => new([.. Enumerable.Range(first, Lanes.Count).Select(i => (float)value(shapes[Math.Min(i, shapes.Length - 1)]))]);
        }
    }
}
