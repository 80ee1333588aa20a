using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Radar;

/// <summary>One radar return in the fixed frame.</summary>
/// <param name="Index">Its place in the scan.</param>
/// <param name="Position">Its height is not to be trusted.</param>
/// <param name="Sight">The unit line of sight in the ground plane.</param>
/// <param name="Range">From the sensor, m.</param>
/// <param name="Rate">Doppler over ground along <paramref name="Sight"/>, m/s; NaN when not measured.</param>
/// <param name="RateDeviation">Of <paramref name="Rate"/>.</param>
/// <param name="Covariance">Of the position.</param>
internal readonly record struct Detection(int Index, Vec3 Position, Vec2 Sight, double Range, double Rate, double RateDeviation, Sym2 Covariance)
{
    // Typical of automotive radars: m, rad, m/s.
    private const double RangeNoise = 0.25, BearingNoise = 0.012, RateNoise = 0.12;

    /// <summary>Slower than this is standing, m/s.</summary>
    private const double Crawl = 0.3;

    /// <summary>Drivers write zeros for no return; and beyond the reach of any radar on a vehicle, m.</summary>
    private const double MinRange = 0.02, MaxRange = 1000;

    /// <summary>How far a reflection wanders across a body, m^2; and the deviation of odometry's speed, as a share of it.</summary>
    private const double Wander = 0.01, SpeedError = 0.005;

    /// <summary>The deviations by which two rates from one body may differ: three, of a difference.</summary>
    private const double Agreement = 4;

    /// <inheritdoc cref="Scan.RangeRateSpan"/>
    public double Span { get; private init; }

    /// <summary>Whether its Doppler rules out something that stands still.</summary>
    public bool IsMoving => Math.Abs(Rate) > Crawl + Outlier.Deviations * RateDeviation;

    /// <summary>Null for a point that is not finite, or on the ego itself.</summary>
    public static Detection? Of(in Scan scan, int index, EgoOptions ego)
    {
        var ray = scan.SensorPose.Orientation.Rotate(new(scan.Points.X[index], scan.Points.Y[index], scan.Points.Z[index]));
        var (position, range) = (scan.SensorPose.Position + ray, ray.Xy.Length);
        var onEgo = scan.EgoPose.Inverse.Apply(position);
        if (!(range > MinRange && ray.Length < MaxRange) || (onEgo.X < ego.Front && onEgo.X > -ego.Rear && Math.Abs(onEgo.Y) < ego.Width / 2))
        {
            return null;
        }

        var (sight, velocity) = (ray.Xy / range, scan.SensorTwist.Linear);
        var bearingNoise = scan.BearingNoise > 0 ? scan.BearingNoise : BearingNoise;
        var rate = scan.Points.RangeRate[index] + ray.Unit.Dot(velocity);

        // An error in bearing takes out the wrong share of the sensor's own motion.
        var deviation = double.Hypot(scan.RangeRateNoise > 0 ? scan.RangeRateNoise : RateNoise, bearingNoise * Math.Abs(sight.Cross(velocity.Xy)) + SpeedError * velocity.Length);
        var covariance = Sym2.FromAxis(sight, (scan.RangeNoise > 0 ? scan.RangeNoise : RangeNoise).Squared(), (bearingNoise * range).Squared() + Wander);
        return new(index, position, sight, range, double.IsFinite(rate) ? rate : double.NaN, deviation, covariance) { Span = scan.RangeRateSpan };
    }

    /// <summary>Whether its Doppler could be from the same body as another's.</summary>
    public bool AgreesWith(in Detection other) => !(Math.Abs(other.Rate - Rate) > Crawl + Agreement * RateDeviation);

    /// <summary>Of the rates that would read the same, the one nearest to what is expected.</summary>
    public double RateNear(double expected) => Span > 0 ? expected + Math.IEEERemainder(Rate - expected, Span) : Rate;
}
