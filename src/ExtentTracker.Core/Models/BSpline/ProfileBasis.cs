using System.Collections.Concurrent;

namespace ExtentTracker.Core.Models.BSpline;

/// <summary>
/// The weights of the control points at fixed places round a closed profile: along the clamped B-spline (21) from its
/// first control point to its last, and back along the straight base between the two.
/// </summary>
internal sealed class ProfileBasis
{
    /// <summary>At least this many chords stand for the curve; on a car they stray from it by about a centimetre.</summary>
    private const int CurveSegments = 24;

    private const int BaseSegments = 4;

    private static readonly ConcurrentDictionary<(int, int), ProfileBasis> Made = new();

    private readonly (int Control, double Weight)[][] _terms;

    private ProfileBasis(int controls, int degree)
    {
        var spans = controls - degree;
        var steps = (CurveSegments + spans - 1) / spans;
        (Controls, Degree, Last) = (controls, degree, spans * steps);
        _terms =
        [
            .. Enumerable.Range(0, Last + 1).Select(i => Evaluate((double)i / steps)),
            .. Enumerable.Range(1, BaseSegments - 1).Select(i => new[] { (0, (double)i / BaseSegments), (controls - 1, 1 - (double)i / BaseSegments) }),
        ];
    }

    public int Controls { get; }

    public int Degree { get; }

    /// <summary>The number of places, and of the segments between them.</summary>
    public int Count => _terms.Length;

    /// <summary>The place at which the curve ends and the base begins.</summary>
    public int Last { get; }

    /// <summary>The weights at one place that are not zero.</summary>
    public ReadOnlySpan<(int Control, double Weight)> this[int place] => _terms[place];

    public static ProfileBasis Of(BSplineOptions options) =>
        Made.GetOrAdd((options.ControlPoints, Math.Min(options.Degree, options.ControlPoints - 1)), static key => new(key.Item1, key.Item2));

    public int Next(int place) => place + 1 == Count ? 0 : place + 1;

    /// <summary>The product (4) of the B-spline matrices.</summary>
    private (int, double)[] Evaluate(double tau)
    {
        var span = Math.Min((int)tau, Controls - Degree - 1);
        var weights = new double[Degree + 1];
        weights[0] = 1;
        for (var p = 1; p <= Degree; p++)
        {
            for (var j = p - 1; j >= 0; j--)
            {
                var (from, to) = (Math.Max(span + j + 1 - p, 0), Math.Min(span + j + 1, Controls - Degree));
                var share = (tau - from) / (to - from);
                weights[j + 1] += weights[j] * share;
                weights[j] *= 1 - share;
            }
        }

        return [.. weights.Select((weight, j) => (span + j, weight)).Where(term => term.weight > 0)];
    }
}
