using ExtentTracker.Core.Dictionaries;
using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Classification;

/// <summary>Weighs the classes that a track's size leaves open against "unknown", by a <see cref="ClassModel"/>. One track at a time: <see cref="Match"/>, then <see cref="Decide"/>.</summary>
internal sealed class Classifier
{
    /// <summary>A class that is this probable already lends its size to the unseen sides, and goes on doing so down to half of it.</summary>
    private const double Plausible = 0.1;

    /// <summary>But not if its size has lower odds than this, which means that a beam has passed where its body would be.</summary>
    private const double Fitting = 0.3;

    /// <summary>Nor if less than this share of its width has shown: a sliver does not say on which side the rest would be.</summary>
    private const double Sliver = 0.25;

    /// <summary>A class has a say in the size if it has this share of the likeliest one's probability.</summary>
    private const double Rival = 0.1;

    /// <summary>The least size of a box that is just what was seen, and the error of that size, m.</summary>
    private const double LeastSize = 0.1, SeenError = 0.2;

    /// <summary>A box's direction is clear from a side that is longer by this factor, or from these log odds.</summary>
    private const double Longer = 1.2, Doubt = 0.5;

    /// <summary>Keeps a sum of odds finite, whatever a model file holds.</summary>
    private const double MostLogOdds = 200;

    private readonly Candidates _candidates;

    /// <summary>By kind of sensor.</summary>
    private readonly ClassScores[] _scores;

    /// <summary>By class: whether it is judged by another class's row of the model.</summary>
    private readonly bool[] _isBorrowed;

    public Classifier(ShapeDictionary dictionary, ClassificationOptions options)
    {
        var model = options.Fitted ?? ClassModel.BuiltIn;
        _candidates = new(dictionary, options.Excluded);
        int[] rows = [.. _candidates.Typical.Select(typical => typical is null ? 0 : model.RowOf(typical))];
        _isBorrowed = [.. _candidates.Typical.Select((typical, c) => model.Classes[rows[c]].Name != typical?.Name)];
        (Probabilities, _scores) = (new double[Classes.Count], Array.ConvertAll(model.Tables, table => new ClassScores(table, rows, _candidates.Sizes.Weights)));
    }

    public IReadOnlyList<string> Classes => _candidates.Classes;

    /// <summary>The spread of the speeds of whatever may be present, m/s.</summary>
    public double SpeedSpread => _candidates.TopSpeed * 2 / 3;

    /// <summary>Of the latest decision, by class, unknown first.</summary>
    public double[] Probabilities { get; }

    /// <summary>Returns the shape to measure the track's appearance against; null if no class comes near its size.</summary>
    public Guess? Match(in Traits traits) => _candidates.Match(traits) is > 0 and var best ? _candidates.Sizes.Guess(best) : null;

    /// <param name="appearance">How the track has looked.</param>
    /// <param name="sensor">The kind that has just seen it.</param>
    public ClassEstimate Decide(in MeanAppearance appearance, SensorKind sensor)
    {
        Probabilities.AsSpan().Clear();
        var scores = _scores[(int)(appearance.Sensor ?? sensor)];
        if (!_candidates.Open.IsEmpty)
        {
            Score(scores, _candidates.Describe(appearance));
        }

        var (odds, oddsByLooks, likeliest) = (0.0, 0.0, 0);
        foreach (var c in _candidates.Open)
        {
            // A class that borrows its terms need not have the figure of the class that they are from.
            var score = scores[c];
            var looks = score.Rest + (_isBorrowed[c] ? Math.Max(score.Figure, 0) : score.Figure);
            odds += Probabilities[c] = Math.Exp(Math.Min(looks + score.Motion, MostLogOdds));
            oddsByLooks += Math.Exp(Math.Min(looks + score.Undecided, MostLogOdds));
            likeliest = Probabilities[c] > Probabilities[likeliest] ? c : likeliest;
        }

        Probabilities[0] = 1;
        foreach (ref var probability in Probabilities.AsSpan())
        {
            probability /= 1 + odds;
        }

        var isNamed = Probabilities[likeliest] > Probabilities[0];
        return (isNamed || LendsItsSize(likeliest) ? Completed(likeliest) : AsSeen(likeliest)) with
        {
            Best = isNamed ? likeliest : 0,
            Plausibility = 1 - Probabilities[0],
            Resemblance = oddsByLooks / (1 + oddsByLooks),
        };
    }

    /// <summary>Whether a class that is less probable than "unknown" completes the box all the same.</summary>
    private bool LendsItsSize(int likeliest)
    {
        var fit = _candidates.Sizes.Fits[likeliest];

        // What has driven is some vehicle however odd its size, and has a roof behind the face that shows.
        var hasDriven = _candidates.Traits is { Travel: Travel.HasTravelled, TopSpeed: > RoadUserSpeeds.Running };
        var fits = (hasDriven || fit.Odds > Fitting * _candidates.Sizes.Weights[likeliest]) && _candidates.Traits.Extent.Longer.Least > Sliver * fit.Size.Y;

        // A car across the street is so rare that a doubtful fragment is not made into one.
        var isAthwart = Laid(fit.IsCrosswise).Lengthwise < -Doubt;
        return fits && !isAthwart && 1 - Probabilities[0] > Plausible * (_candidates.Traits.HadPrior ? 0.5 : 1);
    }

    /// <summary>A walker's or a rider's size is the mean over such classes, so that a doubt between them does not throw the box to and fro.</summary>
    private ClassEstimate Completed(int likeliest)
    {
        var sizes = _candidates.Sizes;
        var (fit, total, mean, squares) = (sizes.Fits[likeliest], 0.0, default(Vec3), default(Vec2));
        foreach (var c in _candidates.Open)
        {
            if (c == likeliest || (Probabilities[c] > Rival * Probabilities[likeliest] && !IsVehicle(sizes.Fits[c]) && !IsVehicle(fit)))
            {
                var (size, variance) = sizes.Complete(c, fit.IsCrosswise);
                var weight = Probabilities[c] + double.Epsilon;
                total += weight;
                mean += (size - mean) * (weight / total);
                squares += (variance + new Vec2(size.X * size.X, size.Y * size.Y) - squares) * (weight / total);
            }
        }

        return Laid(fit.IsCrosswise) with { HasPrior = true, IsVehicle = IsVehicle(fit), Size = mean, SizeVariance = squares - new Vec2(mean.X * mean.X, mean.Y * mean.Y) };

        static bool IsVehicle(in ClassFit fit) => fit.Size.X > SizeMatch.VehicleLength;
    }

    /// <summary>With no shape to go by, its length is the longer side if that is longer than any vehicle is wide, and else lies as the neighbours do.</summary>
    private ClassEstimate AsSeen(int likeliest)
    {
        var extent = _candidates.Traits.Extent;
        var isCrosswise = likeliest > 0 ? _candidates.Sizes.Fits[likeliest].IsCrosswise
            : extent.Longer.Least > SizeMatch.VehicleLength ? extent.Width.Least > Longer * extent.Length.Least
            : _candidates.Traits.Lengthwise < -Doubt;
        extent = isCrosswise ? extent.Turned : extent;
        var size = new Vec3(Math.Max(extent.Length.Least, LeastSize), Math.Max(extent.Width.Least, LeastSize), Math.Max(extent.Height.Least, LeastSize));
        return Laid(isCrosswise) with { Size = size, SizeVariance = new(SeenError * SeenError, SeenError * SeenError) };
    }

    private ClassEstimate Laid(bool isCrosswise) => new() { IsCrosswise = isCrosswise, Lengthwise = _candidates.Traits.Lengthwise * (isCrosswise ? -1 : 1) };

    private void Score(ClassScores scores, FeatureValues values)
    {
        foreach (var c in _candidates.Open)
        {
            _candidates.Compare(c, ref values);
            scores.Set(c, values);
        }

        scores.Add(values);
    }
}
