using System.Numerics;
using System.Runtime.CompilerServices;
using ExtentTracker.Core.Numerics;
using Lanes = System.Numerics.Vector<float>;

namespace ExtentTracker.Core.Classification;

/// <summary>A class's log odds against "unknown", in parts.</summary>
/// <param name="Motion">By how it has moved.</param>
/// <param name="Undecided">What that would be if nothing were known of its motion.</param>
/// <param name="Figure">By the features that describe its figure.</param>
/// <param name="Rest">By the others, the bias and its weight.</param>
internal readonly record struct ClassScore(float Motion, float Undecided, float Figure, float Rest);

/// <summary>
/// Adds up a <see cref="TermTable"/> for all classes at once, with one in each lane. A curve is its value at the first knot, and a ramp
/// from each knot to the next. To add all ramps is quicker than to search for the one that a value lies on.
/// </summary>
internal sealed class ClassScores
{
    private readonly int _lanes;
    private readonly (Feature Feature, int Ramps)[] _terms;
    private readonly (float Knot, float PerWidth)[] _ramps;

    /// <summary>For each vector of classes and each term: the first value, and then the rise of each ramp.</summary>
    private readonly Lanes[] _rises;

    // By class.
    private readonly float[] _bias, _undecided, _motion, _figure, _rest;

    /// <summary>By relative feature, and then by class.</summary>
    private readonly float[] _relative;

    /// <param name="table">Of one kind of sensor.</param>
    /// <param name="rows">By class: the table's row that judges it.</param>
    /// <param name="weights">By class: how common it is, by the dictionary.</param>
    public ClassScores(TermTable table, int[] rows, ReadOnlySpan<double> weights)
    {
        _lanes = Vectorised.Whole(rows.Length);
        _terms = Array.ConvertAll(table.Terms, term => (term.Feature, term.Knots.Length - 1));
        _ramps = [.. table.Terms.SelectMany(term => term.Knots.Skip(1).Select((next, k) => (term.Knots[k], Math.Min(1 / (next - term.Knots[k]), float.MaxValue))))];
        (_bias, _undecided, _motion, _figure, _rest) = (new float[_lanes], new float[_lanes], new float[_lanes], new float[_lanes], new float[_lanes]);
        _relative = new float[FeatureValues.Relative * _lanes];
        for (var c = 0; c < rows.Length; c++)
        {
            _bias[c] = table.Bias[rows[c]] + (float)Math.Log(weights[c]);
            foreach (var term in table.Terms)
            {
                _undecided[c] += IsOfMotion(term.Feature) ? term.At(0, rows[c]) : 0;
            }
        }

        _rises = Rises(table, rows);
    }

    /// <summary>After <see cref="Add"/>.</summary>
    public ClassScore this[int of] => new(_motion[of], _undecided[of], _figure[of], _rest[of]);

    /// <summary>Takes the features that differ from class to class, for one of them.</summary>
    public void Set(int of, in FeatureValues values)
    {
        for (var feature = 0; feature < FeatureValues.Relative; feature++)
        {
            _relative[feature * _lanes + of] = values[feature];
        }
    }

    /// <summary>Scores the classes that were <see cref="Set"/>, with the features that all of them share.</summary>
    [MethodImpl(Compile.AtStart)]
    public void Add(in FeatureValues shared)
    {
        ReadOnlySpan<Lanes> rises = _rises;
        for (var first = 0; first < _lanes; first += Lanes.Count)
        {
            ReadOnlySpan<(float Knot, float PerWidth)> ramps = _ramps;
            Lanes motion = default, figure = default, rest = new(_bias, first);
            foreach (var (feature, count) in _terms)
            {
                var value = (int)feature < FeatureValues.Relative ? new Lanes(_relative, (int)feature * _lanes + first) : new(shared[(int)feature]);
                var added = Curve(value, rises[0], ramps[..count], rises.Slice(1, count)).Where(Vector.Equals(value, value));
                motion += IsOfMotion(feature) ? added : default;
                figure += feature >= Feature.Girth ? added : default;
                rest += feature < Feature.Girth && !IsOfMotion(feature) ? added : default;
                ramps = ramps[count..];
                rises = rises[(count + 1)..];
            }

            motion.CopyTo(_motion, first);
            figure.CopyTo(_figure, first);
            rest.CopyTo(_rest, first);
        }
    }

    private static bool IsOfMotion(Feature feature) => feature is Feature.Travel or Feature.SpeedShare;

    [MethodImpl(Compile.Inline)]
    private static Lanes Curve(Lanes value, Lanes sum, ReadOnlySpan<(float Knot, float PerWidth)> ramps, ReadOnlySpan<Lanes> rises)
    {
        for (var k = 0; k < ramps.Length; k++)
        {
            sum += rises[k] * Vector.ClampNative((value - new Lanes(ramps[k].Knot)) * ramps[k].PerWidth, Lanes.Zero, Lanes.One);
        }

        return sum;
    }

    private Lanes[] Rises(TermTable table, int[] rows)
    {
        var (rises, next) = (new Lanes[_lanes / Lanes.Count * (_terms.Length + _ramps.Length)], 0);
        var lanes = new float[Lanes.Count];
        for (var first = 0; first < _lanes; first += Lanes.Count)
        {
            foreach (var term in table.Terms)
            {
                for (var k = 0; k < term.Knots.Length; k++)
                {
                    for (var lane = 0; lane < lanes.Length; lane++)
                    {
                        var adds = term.Adds[rows[Math.Min(first + lane, rows.Length - 1)]];
                        lanes[lane] = adds[k] - (k > 0 ? adds[k - 1] : 0);
                    }

                    rises[next++] = new(lanes);
                }
            }
        }

        return rises;
    }
}
