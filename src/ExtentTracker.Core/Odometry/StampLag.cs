using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Odometry;

/// <summary>
/// Finds by how long a lidar's stamps are late. Odometry read too late is ahead of the scene by the lag times the turn rate, so
/// the lag is the slope of changes in that lead against changes in the turn rate.
/// </summary>
internal sealed class StampLag
{
    /// <summary>Changes are taken over this long, so that they outweigh the noise of both: s.</summary>
    private const double Baseline = 0.25;

    /// <summary>A longer lag is a matter of clocks, and a shorter one does no harm, s.</summary>
    private const double Longest = 0.3, Shortest = 0.005;

    /// <summary>A lag is believed from so many of its standard errors on, and after so many changes.</summary>
    private const double Significance = 5, Fewest = 3;

    private (double Lead, double Rate, double Age)? _last;
    private (double Count, double Rates, double Products, double Leads) _sums;

    /// <summary>By how long the stamps are late, s; zero until that is clear.</summary>
    public double Seconds { get; private set; }

    public void Reset() => (_last, _sums, Seconds) = (null, default, 0);

    /// <param name="given">The sensor's orientation by odometry.</param>
    /// <param name="found">The same by the scene.</param>
    /// <param name="rate">Its turn rate, rad/s.</param>
    /// <param name="seconds">Since the last call.</param>
    public void Observe(Quat given, Quat found, double rate, double seconds)
    {
        var lead = (given * found.Inverse).RotationVector.Z;
        if (_last is { } waiting && waiting.Age + seconds < Baseline)
        {
            _last = waiting with { Age = waiting.Age + seconds };
            return;
        }

        if (_last is { } last)
        {
            var (gained, change) = (Angles.Wrap(lead - last.Lead), rate - last.Rate);
            _sums = (_sums.Count + 1, _sums.Rates + change * change, _sums.Products + gained * change, _sums.Leads + gained * gained);
            var slope = _sums.Products / _sums.Rates;
            var variance = (_sums.Leads - slope * _sums.Products) / (_sums.Count - 1) / _sums.Rates;
            var isClear = _sums.Count >= Fewest && Math.Abs(slope) is > Shortest and < Longest && slope * slope > Significance * Significance * variance;
            Seconds = isClear ? slope : 0;
        }

        _last = (lead, rate, 0);
    }
}
