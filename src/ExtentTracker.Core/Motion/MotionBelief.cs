using ExtentTracker.Core.Extent;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Visibility;

namespace ExtentTracker.Core.Motion;

/// <summary>
/// Weighs "moves" against "stands still". The visible part of a standing object changes all the time, so a filter's velocity
/// proves nothing. Only three things count for motion: returns where earlier beams passed through, beams that pass through
/// where the object was, and Doppler.
/// </summary>
internal sealed class MotionBelief
{
    // Log odds. One scan cannot move them from one end to the other.
    private const double Floor = -3, Ceiling = 9, Prior = 0, Convinced = 3, Doubtful = 0;

    /// <summary>Slower than this is standing, m/s: poses drift and branches sway about half as fast.</summary>
    private const double Crawl = 0.4;

    /// <summary>The time between the remembered outlines, s.</summary>
    private const double Spacing = 0.38;

    private Witnesses _latest, _recent, _earlier;

    public double LogOdds { get; private set; }

    public bool IsMoving { get; private set; }

    /// <summary>Whether it has been seen to travel, which no bush does.</summary>
    public bool HasMoved => Travelled > 1.5;

    /// <summary>Standing, with nothing to suggest otherwise.</summary>
    public bool IsSettled => !IsMoving && LogOdds < -0.9;

    public double TopSpeed { get; private set; }

    private double Travelled { get; set; }

#if DBG
    public string Debug = "";
#endif

    public void Reset() => (_latest, _recent, _earlier, LogOdds, IsMoving, Travelled, TopSpeed) = (default, default, default, Prior, false, 0, 0);

    /// <summary>What the current scan says of the outline last seen, moved on by its velocity.</summary>
    public Testimony Look(RangeImage image, Vec2 velocity, double margin) => _latest.Ask(image, margin, velocity * (image.Time - _latest.Time));

    public void Observe(View view, SightHistory sights, Vec2 velocity, double scale)
    {
        var (now, time) = (Witnesses.Of(view, sights.Current.Time), sights.Current.Time);

        // Range noise and pose error, the latter growing with range.
        var margin = 0.17 * scale + 0.003 * view.Range;
        var lately = now.Ask(sights.Previous, margin) + (IsSettled ? default : _latest.Ask(sights.Current, margin));
        var before = now.Ask(sights.Earlier, margin) + (_earlier.IsEmpty ? _recent : _earlier).Ask(sights.Current, margin);
        var span = time - sights.Earlier.Time;
        if (!_latest.IsEmpty || lately.Free > 0)
        {
            var evidence = Math.Max(Weigh(lately, view, velocity * (time - sights.Previous.Time), margin), Weigh(before, view, velocity * span, margin));
            LogOdds = Math.Clamp(LogOdds + evidence, Floor, Ceiling);
        }

#if DBG
        Debug = $"{lately.Asked}/{lately.Free}/{lately.Occupied} {before.Asked}/{before.Free}/{before.Occupied}";
#endif
        if (_recent.IsEmpty || time - _recent.Time >= Spacing)
        {
            (_earlier, _recent) = (_recent, now);
        }

        _latest = now;
    }

    /// <summary>A Doppler measurement over ground, where the filter expected <paramref name="expected"/>.</summary>
    public void ObserveRangeRate(double value, double expected, double deviation)
    {
        var evidence = Math.Abs(value) > Crawl + 3 * deviation ? 2 : Math.Abs(expected) > 1 || !IsMoving ? -0.3 : 0;
        LogOdds = Math.Clamp(LogOdds + evidence, Floor, Ceiling);
    }

    /// <param name="velocity">The filter's.</param>
    /// <param name="covariance">Its covariance.</param>
    /// <param name="doubt">Log odds that are needed besides, for something that looks like no road user.</param>
    /// <param name="seconds">Since the last decision.</param>
    public void Decide(Vec2 velocity, Sym2 covariance, double doubt, double seconds)
    {
        var speed = velocity.Length;
        IsMoving = IsMoving
            ? LogOdds > Doubtful && speed > 0.6 * Crawl
            : LogOdds >= Convinced + doubt && speed > Crawl && covariance.Inverse.Along(velocity) > (LogOdds > Ceiling - 2 ? 1 : 3);
        if (IsMoving)
        {
            Travelled += speed * seconds;
            TopSpeed = Math.Max(TopSpeed, speed - 2 * Math.Sqrt(covariance.Trace));
        }
    }

    public void Stop() => (LogOdds, IsMoving) = (Floor, false);

    private double Weigh(Testimony testimony, View view, Vec2 travel, double margin)
    {
        if (testimony.Asked == 0)
        {
            return double.NegativeInfinity;
        }

        // The share of the outline that this much travel would have taken off its old place.
        var sight = view.Mean.Widen().Unit;
        var (axis, major, _) = view.Spread.Eigen();
        var blur = margin + 0.006 * view.Range;
        var length = Math.Sqrt(12 * Math.Max(major, 0)) + 0.2;
        var expected = Math.Clamp(Math.Max((travel.Length - blur) / length, (Math.Abs(travel.Cross(axis)) - blur) / Math.Max(0.3, 0.3 * length * Math.Abs(sight.Dot(axis)))), 0, 1);
        var changed = 1 - (double)testimony.Occupied / testimony.Asked;
        if (testimony.Free == 0)
        {
            return changed < expected / 2 ? -2 : IsMoving ? (changed > 0.5 ? 0 : -0.4) : changed < 0.5 ? -1.5 : -0.5;
        }

        // One point alone may have been seen through a window or between leaves.
        return Math.Min(testimony.Free - (IsMoving ? 0.3 : 0.8), 4) - (changed < expected / 2 ? 2 : 0);
    }
}
