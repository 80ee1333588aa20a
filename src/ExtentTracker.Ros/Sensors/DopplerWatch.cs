using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Ros.Health;

namespace ExtentTracker.Ros.Sensors;

/// <summary>Most returns are from things that stand still. While the ego moves, they show whether Doppler is read rightly.</summary>
internal sealed class DopplerWatch(string topic, WarningLog warnings)
{
    /// <summary>Below this closing speed the readings cannot be told apart, m/s.</summary>
    private const double Slowest = 1;

    private const int ScansPerVerdict = 10;
    private const int FewestReturns = 30;

    private (int Scans, int Returns, int Right, int Reversed, int Miscompensated) _tally;

    /// <summary>Turns range rates over ground into ones relative to a sensor that moves at this velocity in its own frame.</summary>
    public static void RestoreEgoMotion(PointBuffer points, Vec3 velocity)
    {
        for (var i = 0; i < points.Count; i++)
        {
            points.RangeRate[i] += (float)StaticRate(points, i, velocity);
        }
    }

    /// <summary>The velocity is the sensor's, in its own frame.</summary>
    public void Check(PointBuffer points, Vec3 velocity, bool wasCompensated)
    {
        for (var i = 0; i < points.Count; i++)
        {
            var (expected, measured) = (StaticRate(points, i, velocity), points.RangeRate[i]);
            if (Math.Abs(expected) > Slowest && float.IsFinite(measured))
            {
                var multiple = measured / expected;
                _tally.Returns++;
                _tally.Right += IsAbout(1, multiple);
                _tally.Reversed += IsAbout(-1, multiple);
                _tally.Miscompensated += IsAbout(wasCompensated ? 2 : 0, multiple);
            }
        }

        if (++_tally.Scans < ScansPerVerdict || _tally.Returns < FewestReturns)
        {
            return;
        }

        // Traffic that keeps pace with the ego has no Doppler either, so that verdict needs nearly every return.
        if (_tally.Reversed > Math.Max(3 * _tally.Right, 0.3 * _tally.Returns))
        {
            warnings.Raise(KnownWarnings.DopplerSign, topic);
        }
        else if (_tally.Miscompensated > Math.Max(30 * _tally.Right, 0.7 * _tally.Returns))
        {
            warnings.Raise(KnownWarnings.DopplerCompensation, topic);
        }

        _tally = default;
    }

    private static int IsAbout(double wanted, double multiple) => Math.Abs(multiple - wanted) < 0.25 ? 1 : 0;

    public static double StaticRate(PointBuffer points, int i, Vec3 velocity)
    {
        var place = new Vec3(points.X[i], points.Y[i], points.Z[i]);
        return -velocity.Dot(place) / place.Length;
    }
}
