using ExtentTracker.Core.Extent;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models;
using ExtentTracker.Core.Visibility;

namespace ExtentTracker.Core.Motion;

/// <summary>
/// Weighs "moves" against "stands still". The visible part of a standing object changes all the time, so a filter's velocity
/// proves nothing. Only three things count for motion: returns where earlier beams passed through, beams that pass through
/// where the object was, and Doppler.
/// </summary>
/// <param name="scale">How small the scene is against a road's.</param>
internal sealed class MotionBelief(double scale)
{
    // Log odds. One scan cannot move them from one end to the other.
    private const double Floor = -2, Ceiling = 9, Prior = 0, Persuaded = 1, Convinced = 3, Doubtful = 0;

    /// <summary>The time between the remembered outlines, s.</summary>
    private const double Spacing = 0.38;

    private Witnesses _latest, _recent, _earlier;
    private Vec2 _drift, _shifted;
    private bool _wasSettled;

    public double LogOdds { get; private set; }

    public bool IsMoving { get; private set; }

    /// <summary>Whether it has been seen to travel, which no bush does.</summary>
    public bool HasMoved => Travelled > 1.5 * Swing;

    /// <summary>Standing, with nothing to suggest otherwise.</summary>
    public bool IsSettled => !IsMoving && !IsStirring && LogOdds < -0.9;

    /// <summary>Whether the evidence for motion is beyond what clutter gathers by chance.</summary>
    public bool IsSure => LogOdds > 2 * Convinced;

    public double TopSpeed { get; private set; }

    /// <summary>Whether the latest scan spoke for motion, or showed that something new does not stand.</summary>
    private bool IsStirring { get; set; }

    private double Travelled { get; set; }

    /// <summary>Slower than this is standing, m/s: poses drift and branches sway about half as fast.</summary>
    private double Crawl => 0.4 * scale;

    /// <summary>Further than a branch swings, m.</summary>
    private double Swing => scale;

    public void Reset()
    {
        (_latest, _recent, _earlier, _drift, _shifted) = (default, default, default, default, default);
        (LogOdds, IsMoving, IsStirring, _wasSettled, Travelled, TopSpeed) = (Prior, false, false, false, 0, 0);
    }

    /// <summary>What the current scan says of the outline last seen, moved on by its velocity.</summary>
    public Testimony Look(RangeImage image, Vec2 velocity, double margin) => _latest.Ask(image, margin, velocity * (image.Time - _latest.Time));

    /// <summary>
    /// Weighs one lidar scan. The filter of a standing object is held back, so such an object is tried with the mean velocity of
    /// its own fixes, which is returned when free space bears it out.
    /// </summary>
    public Vec2? Observe(View view, SightHistory sights, in BoxFix fix, Vec2 velocity)
    {
        _shifted += fix.Shift;
        var now = Witnesses.Of(view, sights.Current.Time, fix.Centre.Xy + (view.Velocity * view.Time) - _shifted);
        var (time, held) = (now.Time, !IsMoving && _wasSettled && !_recent.IsEmpty);
        if (held)
        {
            ref var then = ref time - _recent.Time < Spacing && !_earlier.IsEmpty ? ref _earlier : ref _recent;
            velocity = (now.Anchor - then.Anchor) / Math.Max(time - then.Time, Spacing / 2);
        }

        // Range noise and the error of a pose, which grows with range, m.
        var margin = 0.17 * scale + 0.003 * view.Range;
        var trial = new Trial(view, sights.Current, velocity, margin, IsMoving);
        var before = trial.Hear(now, sights.Earlier, _earlier.IsEmpty ? _recent : _earlier);
        var lately = IsSettled && before.Still.Free == 0 && before.Still.Occupied > 0 ? default : trial.Hear(now, sights.Previous, _latest);
        var evidence = lately.RefutesMotion || before.RefutesMotion ? -3 : Math.Max(Weigh(lately), Weigh(before));
        if (!_wasSettled && !IsMoving && evidence < 0 && velocity.Length > 1.5 * Crawl
            && (Math.Max(lately.Expected, before.Expected) < 0.2 || 2 * lately.Still.Occupied < lately.Still.Asked))
        {
            // A new walker has not yet had time to leave its outline, and what is not where it was cannot be called standing.
            evidence = Math.Max(evidence, -0.2);
        }

        if (!_latest.IsEmpty && lately.Still.Asked + before.Still.Asked > 0)
        {
            LogOdds = Math.Clamp(LogOdds + evidence, Floor, Ceiling);
        }

        if (_recent.IsEmpty || time - _recent.Time >= Spacing)
        {
            (_earlier, _recent) = (_recent, now);
        }

        _latest = now;
        IsStirring = evidence > 0 || (!_wasSettled && lately.Still.Free >= 4);
        _wasSettled = !IsMoving && (_wasSettled || IsSettled);
        return held && IsStirring ? velocity : null;
    }

    /// <summary>A Doppler measurement over ground, where the filter expected <paramref name="expected"/>.</summary>
    public void ObserveRangeRate(double value, double expected, double deviation)
    {
        var evidence = Math.Abs(value) > Crawl + 3 * deviation ? 2 : Math.Abs(expected) > 1 || !IsMoving ? -0.3 : 0;
        LogOdds = Math.Clamp(LogOdds + evidence, Floor, Ceiling);
    }

    /// <param name="velocity">The filter's.</param>
    /// <param name="covariance">Its covariance.</param>
    /// <param name="plausibility">That it is a road user. A sure one needs less evidence, and an unlikely one must first go further than a branch can swing.</param>
    /// <param name="small">Whether it is smaller than a vehicle, as most clutter is.</param>
    /// <param name="seconds">Since the last decision.</param>
    public void Decide(Vec2 velocity, Sym2 covariance, double plausibility, bool small, double seconds)
    {
        var speed = velocity.Length;
        _drift = LogOdds > Doubtful ? _drift + velocity * seconds : default;
        var isEvident = LogOdds >= (plausibility > 0.8 && !small ? Persuaded : Convinced);
        var isMeasurable = speed > Crawl && covariance.Inverse.Along(velocity) > (LogOdds > Ceiling - 2 ? 1 : 3);
        var isNoClutter = plausibility > 0.15 ? !small || IsSure || _drift.Length > Swing / 3 : IsSure && _drift.Length > Swing;
        IsMoving = IsMoving ? LogOdds > Doubtful && speed > 0.6 * Crawl : isEvident && isMeasurable && isNoClutter;
        if (IsMoving)
        {
            Travelled += speed * seconds;
            TopSpeed = Math.Max(TopSpeed, speed - 2 * Math.Sqrt(covariance.Trace));
        }
    }

    public void Stop() => (LogOdds, IsMoving) = (Floor, false);

    private double Weigh(in Hearing hearing)
    {
        var (still, moved) = (hearing.Still, hearing.Moved);
        if (still.Asked == 0)
        {
            return -2;
        }

        var changed = 1 - (double)still.Occupied / still.Asked;
        var isLeftBehind = changed < hearing.Expected / 2;
        if (still.Free == 0)
        {
            // With nothing seen through, a mover is at best where it should be, and anything else is where it was.
            return (isLeftBehind, IsMoving) switch
            {
                (true, _) => -2,
                (_, true) => moved.Occupied > still.Occupied ? 0 : moved.Occupied == 0 ? -1.2 : -0.5,
                _ => changed < 0.5 ? -1.5 : -0.5,
            };
        }

        // A fence or a bush is seen through wherever it is put, so only what the motion explains counts. One point
        // alone may have been seen through a window.
        var explained = Math.Min(still.Free - moved.Free, moved.Occupied - still.Occupied + 1);
        return Math.Clamp(explained - (IsMoving ? 0.3 : 0.6), -2.5, 4) - (isLeftBehind ? 2 : 0);
    }
}
