using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Evidence;

/// <summary>The verdict "moves" or "stands", from the evidence of recent scans and from what the object is taken for.</summary>
internal readonly record struct MotionBelief
{
    /// <summary>Anything may start or stop, so evidence builds up only this far either way, in log odds.</summary>
    private const double Floor = -2.4, Ceiling = 9;

    /// <summary>Below these log odds, about two to one, it has been found standing.</summary>
    private const double Settled = Floor / 3;

    /// <summary>The odds that a road user, and anything else, is moving, before any evidence.</summary>
    private const double RoadUserOdds = 0.4, ClutterOdds = 0.002;

    /// <summary>How far the outline of a rigid body, of someone who stands, and of a branch or a ragged cluster, strays without going anywhere, m.</summary>
    private const double RigidSway = 0.05, WalkerSway = 0.1, LooseSway = 0.25;

    /// <summary>The same for anything else that stands by itself on the ground, as a shrub does: half of what a branch sways, m.</summary>
    private const double FreeSway = LooseSway / 2;

    /// <summary>Farther than anything sways, m.</summary>
    private const double Journey = 6 * LooseSway;

    /// <summary>The squared deviations from rest at which a velocity counts, while the evidence for motion is not yet sure.</summary>
    private const double Significant = 3;

    /// <summary>Slower than this is standing, m/s. A mover stays one down to half of it.</summary>
    private const double Crawl = 0.35;

    /// <summary>How fast the ragged views of something that stands make it seem, m/s.</summary>
    private const double Seeming = 0.45;

    /// <summary>To call a mover standing is the worse error, so the log odds must fall this far below even first.</summary>
    private const double Hysteresis = 2;

    /// <summary>Something found standing may be creeping at up to about twice this, m/s.</summary>
    private const double Creep = 0.1;

    /// <summary>The typical speed of a mover that passes for standing: that of a queue, m/s.</summary>
    private const double Queueing = 3;

    /// <summary>How much likelier a Doppler far from zero is of a mover than of multipath, and one near zero of something standing than of something crossing.</summary>
    private const double DopplerOdds = 8, CrossingOdds = 1.4;

    public bool IsMoving { get; private init; }

    /// <summary>The log-likelihood ratio of the recent scans.</summary>
    public double Evidence { get; private init; }

    /// <summary>Whether it has been found standing, and not moving since.</summary>
    public bool HasStood { get; private init; }

    /// <summary>Whether it has been seen to travel, which no bush does.</summary>
    public bool HasMoved { get; private init; }

    /// <summary>The highest speed that it has surely had, m/s.</summary>
    public double TopSpeed { get; private init; }

    /// <summary>Standing, with nothing to suggest otherwise.</summary>
    public bool IsSettled => !IsMoving && Evidence < Settled;

    /// <summary>Standing, as surely as anything is taken to.</summary>
    public bool IsAtRest => !IsMoving && Evidence <= Floor;

    /// <summary>Whether the evidence for motion is beyond what clutter gathers by chance.</summary>
    public bool IsSure => Evidence > -Math.Log(ClutterOdds);

    /// <summary>How fast a standing object is allowed to seem, m/s: the more that speaks for motion, the less it is held.</summary>
    public double Stillness => Seeming * Math.Sqrt(1 + Math.Exp(Evidence - Settled));

    /// <summary>How far the evidence alone leaves open that it moves, from 0 to 1.</summary>
    public double Doubt => 1 / (1 + Math.Exp(-Evidence));

    /// <summary>How far it has gone since the evidence began to speak for motion.</summary>
    private Vec2 Travel { get; init; }

    /// <summary>The covariance of the velocity that the latest view leaves open, as along a flank whose ends are hidden.</summary>
    private Sym2 Unmeasured { get; init; }

    public static MotionBelief Standing => new() { Evidence = Floor, HasStood = true };

    /// <summary>The log-likelihood ratio of a Doppler measurement over ground, where the filter expected <paramref name="expected"/>.</summary>
    public double WeighDoppler(double value, double expected, double deviation) =>
        Math.Abs(value) > Crawl + Outlier.Deviations * deviation ? Math.Log(DopplerOdds) : IsMoving && Math.Abs(expected) < 1 ? 0 : -Math.Log(CrossingOdds);

    /// <summary>The covariance of a published velocity of zero: wide as far as the filter's velocity may be real, and along what was not measured.</summary>
    public Sym2 StandingCovariance(Vec2 velocity, Sym2 covariance) =>
        (covariance + Sym2.Outer(velocity) + Sym2.Isotropic(1)) * Doubt.Squared() + Sym2.Isotropic(Creep * Creep) + Unmeasured;

    /// <summary>Evidence for motion wears off while the object is not seen: all of it when this share reaches 1.</summary>
    public MotionBelief Faded(double share) => Evidence <= 0 ? this
        : this with { Evidence = Math.Max(Evidence - Ceiling * share, 0), IsMoving = IsMoving && Evidence > Ceiling * share };

    /// <param name="cue">Of the latest scan.</param>
    /// <param name="velocity">The filter's.</param>
    /// <param name="covariance">Of that.</param>
    /// <param name="kind">What the object is taken for.</param>
    /// <param name="seconds">Since the last decision.</param>
    public MotionBelief Updated(in MotionCue cue, Vec2 velocity, Sym2 covariance, in MoverPrior kind, double seconds)
    {
        var (total, speed) = (Math.Clamp(Evidence + (double.IsNaN(cue.LogRatio) ? 0 : cue.LogRatio), Floor, Ceiling), velocity.Length);

        // What has stood most likely set off when the evidence last left its floor, as in a cumulative-sum test; and that evidence looks back.
        var travelling = HasStood && Evidence <= Floor ? Math.Max(cue.Seconds, seconds) : seconds;
        var travel = total > (HasStood ? Floor : 0) ? Travel + velocity * travelling : default;

        // However often a swaying branch is seen, it says no more than how far it has got.
        var otherSway = cue.IsFreestanding ? FreeSway : LooseSway;
        var sway = kind.Scale * (kind.Vehicle * RigidSway + (kind.RoadUser - kind.Vehicle) * WalkerSway + (1 - kind.RoadUser) * otherSway);
        var odds = kind.RoadUser * RoadUserOdds + ClutterOdds;
        var logOdds = Math.Min(total, travel.LengthSquared / (2 * sway * sway) + 1) + Math.Log(odds) - (HasMoved ? 0 : kind.SurpriseAt(speed));

        // What has travelled or looks like a road user is no clutter, and stays a mover until it slows or is surely at rest.
        var clutterLapse = -Math.Log(odds) - Hysteresis;
        var lapse = HasMoved || clutterLapse < 0 ? Floor : clutterLapse;
        var isMeasurable = speed > Crawl * kind.Scale && covariance.Inverse.Along(velocity) > (IsSure ? 1 : Significant);

        // A verdict that is still young is taken back as soon as the velocity fades or turns round.
        var isBorneOut = HasMoved || IsSure || (isMeasurable && velocity.Dot(Travel) > 0);

        // A shift one way is no evidence for a velocity the other way.
        var isAsMeasured = velocity.Dot(cue.Velocity) >= 0;
        var isMoving = IsMoving ? total > lapse && speed > Crawl * kind.Scale / 2 && isBorneOut : logOdds > 0 && isMeasurable && isAsMeasured;

        // With no measurement at all, it is as likely to move as its kind is.
        var prior = Sym2.Isotropic(odds / (1 + odds) * (Queueing * kind.Scale).Squared());
        return this with
        {
            Unmeasured = cue.Possible is { } possible ? (possible.Inverse + prior.Inverse).Inverse : Unmeasured,
            Evidence = total,
            Travel = travel,
            IsMoving = isMoving,
            HasStood = !isMoving && (HasStood || total < Settled),
            HasMoved = HasMoved || (isMoving && travel.Length > Journey * kind.Scale),

            // A speed stays on record only once it has taken the object somewhere: the first ones may be mismatches.
            TopSpeed = Math.Max(HasMoved ? TopSpeed : 0, isMoving ? speed - 2 * Math.Sqrt(covariance.Along(velocity.Unit)) : 0),
        };
    }
}

/// <summary>What is known of an object apart from its motion.</summary>
/// <param name="RoadUser">The probability that it is a road user.</param>
/// <param name="Vehicle">The probability that it is a vehicle.</param>
/// <param name="Scale">How small the scene is against a road's.</param>
/// <param name="SpeedSpread">Of whatever moves in such a scene, m/s; infinite if the speed was measured directly.</param>
internal readonly record struct MoverPrior(double RoadUser, double Vehicle, double Scale, double SpeedSpread = double.PositiveInfinity)
{
    /// <summary>How much rarer a speed is than a usual one, in log odds. Pieces of clutter that are taken for one object give any speed.</summary>
    public double SurpriseAt(double speed) => Math.Max(speed * speed / (SpeedSpread * SpeedSpread) - 1, 0) / 2;
}
