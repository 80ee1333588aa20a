using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Ros.Sensors;

/// <summary>
/// The speed at which a radar's Doppler wraps around. Unless it is given, it is found once the ego goes faster: readings then reach
/// up to some speed and never beyond, and those of static things ahead are off by twice that.
/// </summary>
/// <param name="given">In m/s; zero if it is not known.</param>
internal sealed class DopplerLimit(double given)
{
    /// <summary>How well a static return's Doppler is known: m/s, and a share of the sensor's speed.</summary>
    private const double Error = 0.4, SpeedError = 0.02;

    /// <summary>With the ego past the limit, some static return is at a bearing that gives at least this share of it.</summary>
    private const double Attained = 0.85;

    /// <summary>So many returns must agree on it.</summary>
    private const int Fewest = 5;

    private double _fastest, _found;
    private int _votes;

    /// <summary>Twice the limit, m/s; zero while none is known.</summary>
    public double Span => given > 0 ? 2 * given : _votes >= Fewest ? _found : 0;

    /// <summary>Unwraps the returns that static things explain. The others are left for their tracks to unwrap.</summary>
    /// <param name="points">With range rates relative to the sensor.</param>
    /// <param name="velocity">The sensor's, in its own frame.</param>
    public void Unwrap(PointBuffer points, Vec3 velocity)
    {
        var tolerance = Error + SpeedError * velocity.Length;
        Learn(points, velocity, tolerance);
        for (var i = 0; i < points.Count && Span > 0; i++)
        {
            var expected = DopplerWatch.StaticRate(points, i, velocity);
            var left = Math.IEEERemainder(points.RangeRate[i] - expected, Span);
            points.RangeRate[i] = Math.Abs(left) < 2 * tolerance ? (float)(expected + left) : points.RangeRate[i];
        }
    }

    private void Learn(PointBuffer points, Vec3 velocity, double tolerance)
    {
        // The fastest reading fades, so that one wild value does not rule a limit out for good.
        const double Fading = 0.99;
        _fastest *= Fading;
        foreach (var rate in points.RangeRate)
        {
            _fastest = Math.Abs(rate) > _fastest && float.IsFinite(rate) ? Math.Abs(rate) : _fastest;
        }

        _votes = _fastest > _found / 2 + tolerance ? 0 : _votes;
        for (var i = 0; i < points.Count; i++)
        {
            // A reversed sign gives the same speed the other way; wrapping gives less.
            var (expected, measured) = (DopplerWatch.StaticRate(points, i, velocity), points.RangeRate[i]);
            var span = Math.Abs(measured - expected);
            if (expected * measured < 0 && Math.Abs(measured) < Math.Abs(expected) - tolerance && _fastest > Attained * span / 2 && _fastest < span / 2 + tolerance)
            {
                Vote(span, tolerance);
            }
        }
    }

    /// <summary>Boyer and Moore's majority vote, with a running mean of those that agree.</summary>
    private void Vote(double span, double tolerance)
    {
        const int Most = 100;
        _votes = _votes == 0 || Math.Abs(span - _found) < tolerance ? Math.Min(_votes + 1, Most) : _votes - 1;
        _found = _votes == 1 ? span : Math.Abs(span - _found) < tolerance ? double.Lerp(_found, span, 1.0 / _votes) : _found;
    }
}
