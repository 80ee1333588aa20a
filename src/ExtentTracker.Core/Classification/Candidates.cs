using ExtentTracker.Core.Dictionaries;
using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Classification;

/// <summary>The classes that a track's size leaves open, and its features as each of them. Tracking and fitting both read them here. They hold until the next track.</summary>
internal sealed class Candidates
{
    /// <summary>
    /// The least odds by size, against an unknown thing, at which a class is considered. What stands is not looked at unless it
    /// fits fairly well; what moves is a road user almost whatever its size.
    /// </summary>
    private const double LeastStanding = 0.05, LeastMoving = 1e-5;

    private readonly int[] _open;
    private Traits _traits;
    private int _count;

    public Candidates(ShapeDictionary dictionary, IEnumerable<string> excluded)
    {
        Classes = dictionary.Classes;
        var absent = excluded.Where(name => name.Length > 0).Select(Known).ToList();
        var shapes = dictionary.Shapes.Where(shape => !absent.Contains(shape.Class) && shape.Class != Classes[0]).ToList();
        (Sizes, TopSpeed) = (new(shapes, Classes), shapes.Select(shape => shape.TopSpeed).DefaultIfEmpty(double.PositiveInfinity).Max());
        Typical = [.. Classes.Select(name => MeanOf(name, shapes.FindAll(shape => shape.Class == name)))];
        _open = new int[Classes.Count];
    }

    /// <summary>Unknown first.</summary>
    public IReadOnlyList<string> Classes { get; }

    /// <summary>By class; null for one that has no shapes.</summary>
    public IReadOnlyList<FittedClass?> Typical { get; }

    public SizeMatch Sizes { get; }

    /// <summary>Of the fastest class that may be present, m/s.</summary>
    public double TopSpeed { get; }

    public ref readonly Traits Traits => ref _traits;

    /// <summary>Indices of classes.</summary>
    public ReadOnlySpan<int> Open => _open.AsSpan(0, _count);

    /// <summary>Returns the class that the size alone speaks most for; 0 if none is open.</summary>
    public int Match(in Traits traits)
    {
        (_traits, _count) = (traits, 0);
        Sizes.Weigh(traits);
        var (least, best) = (traits.Travel > Travel.Undecided ? LeastMoving : LeastStanding, 0);
        var fits = Sizes.Fits;
        for (var c = 1; c < fits.Length; c++)
        {
            if (fits[c].Odds > least)
            {
                (_open[_count++], best) = (c, fits[c].Odds > fits[best].Odds ? c : best);
            }
        }

        return best;
    }

    /// <summary>The features that are the same for every class.</summary>
    public FeatureValues Describe(in MeanAppearance appearance)
    {
        var values = appearance.Sensor is null ? FeatureValues.Unmeasured : appearance.Values;
        values.Set(Feature.Travel, (int)_traits.Travel);
        values.Set(Feature.Returns, _traits.MostReturns);
        values.Set(Feature.Headroom, _traits.Extent.Height.Slack);
        values.Set(Feature.Slack, _traits.Extent.Longer.Slack);
        return values;
    }

    /// <summary>Fills in the others, for one open class.</summary>
    public void Compare(int of, ref FeatureValues values)
    {
        var fit = Sizes.Fits[of];
        var seen = fit.IsCrosswise ? _traits.Extent.Turned : _traits.Extent;
        values.Set(Feature.SizeFit, Math.Log(fit.Odds / Sizes.Weights[of]));
        values.Set(Feature.LengthShare, seen.Length.Least / fit.Size.X);
        values.Set(Feature.WidthShare, seen.Width.Least / fit.Size.Y);
        values.Set(Feature.HeightShare, seen.Height.Least / fit.Size.Z);
        values.Set(Feature.SpeedShare, _traits.TopSpeed * fit.Pace);
    }

    private static FittedClass? MeanOf(string name, List<DictionaryShape> shapes) =>
        shapes.Count == 0 ? null : new(name, shapes.Aggregate(default(Vec3), (sum, shape) => sum + shape.Size * shape.Weight) / shapes.Sum(shape => shape.Weight));

    private string Known(string name) => Classes.Skip(1).FirstOrDefault(known => known.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException($"classification.excluded names {Spelling.Quote(name)}, which is no class. Choose from: {string.Join(", ", Classes.Skip(1))}.");
}
