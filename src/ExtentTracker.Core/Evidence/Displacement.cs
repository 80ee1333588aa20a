using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Evidence;

/// <summary>One account of how far an object has gone since its oldest snapshot.</summary>
/// <param name="Shift">Since then, m.</param>
/// <param name="Seconds">Since then.</param>
/// <param name="Error">The covariance of that shift.</param>
/// <param name="LastVelocity">Since the latest snapshot.</param>
internal readonly record struct Displacement(Vec2 Shift, double Seconds, Sym2 Error, Vec2 LastVelocity)
{
    /// <summary>How fast the fixed frame slips under a standing object, m/s; and a mover's typical speed when there is any doubt, m/s.</summary>
    private const double Drift = 0.05, SlowMover = 0.8;

    /// <summary>The degrees of freedom of Student's t for a measured displacement, which now and then is far out, and for the speeds of movers.</summary>
    private const double ErrorTail = 6, SpeedTail = 1;

    /// <summary>A shift with a larger error than this was not measured, m.</summary>
    private const double Open = 1;

    /// <summary>The log-likelihood ratio of a shift that is two deviations from none.</summary>
    private const double Clear = 2;

    /// <summary>Two lidars' scans may have the same stamp, s.</summary>
    private const double Instant = 1e-3;

    public Vec2 Velocity => Shift / Seconds;

    /// <summary>The same, less what lies in a direction that the views left open, as the depth of a lone ring is.</summary>
    public Vec2 SeenVelocity => Error.Eigen() is (var open, > Open * Open, < Open * Open) ? open.Left * Velocity.Dot(open.Left) : Velocity;

    /// <summary>The mean square of the velocities that it leaves possible.</summary>
    public Sym2 Possible => (Error + Sym2.Outer(Shift)) * (1 / (Seconds * Seconds));

    /// <summary>False after one wrong jump, which lies in every shift that spans it and must not count again in each.</summary>
    public bool IsGoingOn => LastVelocity.Dot(Velocity) > Velocity.LengthSquared / 2;

    /// <summary>Whether the latest step is the mean one.</summary>
    public bool IsSteady => AreAlike(LastVelocity, Velocity);

    /// <summary>Whether a velocity is another one to within a quarter, which is as well as a few scans measure it.</summary>
    public static bool AreAlike(Vec2 velocity, Vec2 other) => (velocity - other).Length < other.Length / 4;

    /// <summary>As the filter measured it.</summary>
    public static Displacement OfBody(in Snapshot now, in Snapshots before) => new(
        now.Position - before.Oldest.Position,
        Between(now, before.Oldest),
        now.Error + before.Oldest.Error,
        (now.Position - before.Latest.Position) / Between(now, before.Latest));

    /// <summary>As the ends of the views alone show it.</summary>
    public static Displacement OfEnds(in Snapshot now, in Snapshots before, double range)
    {
        var (shift, error) = now.Box.Since(before.Oldest.Box, range);
        return new(shift, Between(now, before.Oldest), error, now.Box.Since(before.Latest.Box, range).Shift / Between(now, before.Latest));
    }

    /// <summary>The log-likelihood ratio of "it moves" to "it stands". In a direction that neither view constrains, as along a rail, both explain any shift equally.</summary>
    /// <param name="wheels">The axis along which alone it could move, if it is a vehicle.</param>
    /// <param name="waver">How far the sensor's pose may have misplaced it, m.</param>
    public double LogRatio(Vec2? wheels, double waver)
    {
        var standing = Error + Sym2.Isotropic((Drift * Seconds).Squared() + waver.Squared());
        var axis = wheels ?? standing.Eigen().Axis;
        var across = Along(axis.Left, standing);
        return Along(axis, standing) + (wheels is null ? across : Math.Max(across - 1, 0));
    }

    /// <summary>The log-likelihood ratio, by this account, of "it has gone as the other says" to "it stands".</summary>
    public double LogRatioOf(in Displacement other)
    {
        var information = (Error + other.Error).Inverse;
        return (information.Along(Shift) - information.Along(Shift - other.Shift)) / 2;
    }

    /// <summary>Whether this account speaks for motion by itself, and clearly for the other's shift.</summary>
    public bool BearsOut(in Displacement other, Vec2? wheels) => LogRatioOf(other) > Clear && LogRatio(wheels, waver: 0) > 0;

    private static double Between(in Snapshot now, in Snapshot then) => Math.Max(now.Time - then.Time, Instant);

    /// <summary>But for a constant; the factor that depends on the tail is taken to first order.</summary>
    private static double LogStudent(double squared, double variance, double tail) =>
        -(Math.Log(variance) + (tail + 1) * Math.Log(1 + squared / (tail * variance)) + 1 / (2 * tail)) / 2;

    private double Along(Vec2 axis, Sym2 standing)
    {
        var (still, squared) = (standing.Along(axis), Shift.Dot(axis).Squared());
        var moved = still + (SlowMover * Seconds).Squared();

        // Where the error outweighs a mover's travel, the two have the same tails.
        var tail = double.Lerp(SpeedTail, ErrorTail, still / moved);
        return LogStudent(squared, moved, tail) - LogStudent(squared, still, ErrorTail);
    }
}
