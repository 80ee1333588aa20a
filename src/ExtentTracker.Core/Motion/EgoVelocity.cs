using System.Numerics;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Numerics;

namespace ExtentTracker.Core.Motion;

/// <summary>
/// The ego's motion in the plane from the Doppler of static radar returns, whose range rate is minus the sensor's velocity
/// along their line of sight. Random sampling finds the static ones, and a Kalman filter over speed, side slip and yaw
/// rate joins scans and radars. One radar cannot tell slip from turning; for that, the ego is taken to roll on wheels.
/// </summary>
internal sealed class EgoVelocity
{
    private const int Forward = 0, Sideways = 1, Turning = 2;
    private const int Hypotheses = 64;
    private const int FewestStatic = 4;

    /// <summary>Typical of automotive radar: m/s and rad.</summary>
    private const double TypicalRateNoise = 0.1, BearingNoise = 0.015;

    /// <summary>Roots of spectral densities for ordinary driving: m/s^1.5 and rad/s^1.5.</summary>
    private const double AccelerationNoise = 2, YawAccelerationNoise = 0.4;

    /// <summary>A radar this near the base frame's origin has no lever to show turning by, and its side speed is taken as slip, m.</summary>
    private const double ShortestLever = 0.3;

    /// <summary>The side speed of a rolling axle, m/s.</summary>
    private const double Slip = 0.1;

    /// <summary>After this long without an estimate, the last one no longer restricts the next, s.</summary>
    private const double Memory = 1;

    /// <summary>Faster than people walk, m/s, and how long a slower start must last, s.</summary>
    private const double Brisk = 2.5, SettingOff = 0.7;

    /// <summary>Any two directions fit some velocity, and a person nearby fills three sectors.</summary>
    private const int FewestDirections = 6;

    /// <summary>Two directions that lie closer do not give the velocity across them, rad.</summary>
    private const double LeastAngle = 0.1;

    private readonly GaussianState _state = new(3);
    private readonly FalseCurvature _falseCurvature = new();
    private readonly List<(Vec2 Direction, double Rate, int Sector)> _returns = [];
    private double? _time;
    private (double Since, Vec2 Velocity)? _stirring;
    private bool _isStanding;
    private uint _random;

    public EgoVelocity() => Reset();

    /// <summary>Of the base frame's origin, along its own axes.</summary>
    public Vec2 Velocity => new(_state[Forward], _state[Sideways]);

    public double YawRate => _state[Turning] - _falseCurvature.Value * _state[Forward];

    public void Reset()
    {
        (_time, _stirring, _isStanding, _random) = (null, null, true, 1);
        _state.Clear();
        _falseCurvature.Reset();
    }

    /// <summary>Returns whether the scan had enough static returns.</summary>
    /// <param name="time">Seconds, never less than before.</param>
    /// <param name="points">With range rates relative to the sensor.</param>
    /// <param name="mounting">The sensor's pose in the base frame.</param>
    /// <param name="rateNoise">Standard deviation of a range rate; zero takes a typical value.</param>
    public bool Update(double time, PointBuffer points, Pose mounting, double rateNoise)
    {
        var (noise, lever, elapsed) = (rateNoise > 0 ? rateNoise : TypicalRateNoise, mounting.Position.Xy, time - _time);
        Collect(points, mounting.Orientation);
        var expected = elapsed < Memory ? Velocity + lever.Left * _state[Turning] : (Vec2?)null;

        // The last estimate's own error, m/s, and the hardest braking since, m/s^2.
        const double LastError = 1.5, Braking = 10;
        if (Consensus(expected, LastError + Braking * (elapsed ?? 0), noise) is not { } velocity)
        {
            _stirring = null;
            return false;
        }

        if (_isStanding && !HasSetOff(velocity, noise, time))
        {
            _time = null;
            return true;
        }

        Predict(expected is null ? null : elapsed);
        _time = time;
        foreach (var (direction, rate, _) in _returns)
        {
            if (IsStatic(direction, rate, velocity, noise))
            {
                Measure([-direction.X, -direction.Y, -direction.Dot(lever.Left)], rate, Variance(direction, velocity, noise));
            }
        }

        var hasLever = Math.Abs(lever.X) > ShortestLever;
        Measure(hasLever ? [0, 1, 0] : [0, 0, 1], 0, Slip * Slip);
        if (hasLever && expected is not null)
        {
            _falseCurvature.Update(_state[Forward], _state[Turning], lever.X, elapsed!.Value);
        }

        return true;
    }

    /// <summary>
    /// Whether a sensor that has stood so far has begun to move. A passer-by and its echoes can be all that it sees, so a walking
    /// pace must be shown steadily for a while, by returns from many directions that outnumber those at rest.
    /// </summary>
    private bool HasSetOff(Vec2 velocity, double noise, double time)
    {
        var (count, atRest, sectors, rates) = (0, 0, 0UL, 0.0);
        foreach (var (direction, rate, sector) in _returns)
        {
            (count, sectors, rates) = IsStatic(direction, rate, velocity, noise) ? (count + 1, sectors | (1UL << sector), rates + Math.Abs(rate)) : (count, sectors, rates);
            atRest += IsStatic(direction, rate, default, noise) ? 1 : 0;
        }

        var seemsToMove = count > atRest && BitOperations.PopCount(sectors) >= FewestDirections;
        var isSteady = _stirring is var (_, before) && (velocity - before).Length < velocity.Length / 2;
        _stirring = !seemsToMove ? null : (isSteady ? _stirring!.Value.Since : time, velocity);
        _isStanding = !(count > atRest && rates / count > Brisk && BitOperations.PopCount(sectors) >= FewestStatic) && !(time - _stirring?.Since > SettingOff);
        return !_isStanding;
    }

    /// <summary>An error in bearing matters most abeam, where the static range rate changes fastest with it.</summary>
    private static double Variance(Vec2 direction, Vec2 velocity, double noise) => noise * noise + (BearingNoise * direction.Cross(velocity)).Squared();

    private static bool IsStatic(Vec2 direction, double rate, Vec2 velocity, double noise) =>
        (rate + direction.Dot(velocity)).Squared() < Outlier.SquaredDeviations * Variance(direction, velocity, noise);

    private void Collect(PointBuffer points, Quat orientation)
    {
        _returns.Clear();
        for (var i = 0; i < points.Count; i++)
        {
            var place = new Vec3(points.X[i], points.Y[i], points.Z[i]);
            if (place.IsFinite && place != default && float.IsFinite(points.RangeRate[i]))
            {
                var direction = orientation.Rotate(place.Unit).Xy;
                _returns.Add((direction, points.RangeRate[i], (int)((direction.Angle / Math.Tau + 0.5) * 63.999)));
            }
        }
    }

    /// <summary>The sensor's velocity by which the most is static. The world is seen all around, and a vehicle, however many returns it gives, in one direction: so sectors count first.</summary>
    private Vec2? Consensus(Vec2? expected, double reach, double noise)
    {
        (int Sectors, int Returns, Vec2? Velocity) best = (0, 0, null);
        for (var trial = 0; trial < Hypotheses && _returns.Count >= FewestStatic; trial++)
        {
            var (a, b) = (_returns[NextIndex()], _returns[NextIndex()]);
            var spread = a.Direction.Cross(b.Direction);
            var velocity = (b.Direction.Left * a.Rate - a.Direction.Left * b.Rate) / spread;
            if (Math.Abs(spread) < LeastAngle || (velocity - expected)?.Length > reach)
            {
                continue;
            }

            var (sectors, count) = (0UL, 0);
            foreach (var (direction, rate, sector) in _returns)
            {
                if (IsStatic(direction, rate, velocity, noise))
                {
                    (sectors, count) = (sectors | (1UL << sector), count + 1);
                }
            }

            if (count >= FewestStatic && (BitOperations.PopCount(sectors), count).CompareTo((best.Sectors, best.Returns)) > 0)
            {
                best = (BitOperations.PopCount(sectors), count, velocity);
            }
        }

        return best.Velocity;
    }

    private void Predict(double? seconds)
    {
        ReadOnlySpan<double> densities = [AccelerationNoise, AccelerationNoise, YawAccelerationNoise];
        ReadOnlySpan<double> priors = [100, 100, 1];
        for (var i = 0; i < _state.Size; i++)
        {
            if (seconds is null)
            {
                _state.Reset(i, 0, priors[i] * priors[i]);
            }
            else
            {
                _state.AddCovariance(i, i, densities[i] * densities[i] * Math.Max(seconds.Value, 0));
            }
        }
    }

    private void Measure(ReadOnlySpan<double> row, double value, double variance) =>
        _state.Update(row, value - row[Forward] * _state[Forward] - row[Sideways] * _state[Sideways] - row[Turning] * _state[Turning], variance);

    /// <summary>A linear congruential generator: reseeding it allocates nothing.</summary>
    private int NextIndex()
    {
        _random = _random * 1_664_525 + 1_013_904_223;
        return (int)((ulong)_random * (ulong)_returns.Count >> 32);
    }
}
