using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models;
using ExtentTracker.Core.Numerics;

namespace ExtentTracker.Core.Motion;

/// <summary>
/// Planar motion on the leading elements of a filter's state: constant turn rate and velocity (CTRV), or with
/// <paramref name="jerkNoise"/> above zero the 2:1 model of Tesori, Battistelli and Chisci, which adds a speed rate.
/// The velocity is Cartesian and tied to the yaw by a no-slip constraint. That is the papers' motion for a vehicle, but
/// has no singularity at rest or in reverse, and can be released for an object that has no wheels to follow.
/// </summary>
internal sealed class RollingMotion(GaussianState state, double accelerationNoise, double turnNoise, double jerkNoise = 0)
{
    public const int X = 0, Y = 1, Vx = 2, Vy = 3, Yaw = 4, YawRate = 5, SpeedRate = 6;

    /// <summary>The elements that say where a point of the body is at a given time.</summary>
    public const int PoseSize = 6;

    /// <summary>No road vehicle is wider, so a longer box has its length along the direction of travel, m.</summary>
    private const double WidestVehicle = 2.8;

    /// <summary>The tightest circle that a vehicle drives, m.</summary>
    private const double TurningRadius = 5;

    /// <summary>The constraints' deviations hold for a step this long, s; shorter steps count for less.</summary>
    private const double ConstraintPeriod = 0.1;

    /// <summary>A position more squared deviations away than this is trusted less and less: it is likelier a misread end than a manoeuvre.</summary>
    private const double Outlying = 12;

    private int Size => jerkNoise > 0 ? SpeedRate + 1 : PoseSize;

    public Vec2 Position => new(state[X], state[Y]);

    public Vec2 Velocity => new(state[Vx], state[Vy]);

    public Vec2 Axis => Vec2.FromAngle(state[Yaw]);

    public Sym2 PositionCovariance => state.PlanarCovariance(X);

    public double YawVariance => state.Covariance(Yaw, Yaw);

    public BodyFrame Frame => new(Position, Velocity, Axis, state[YawRate]);

    /// <summary>Advances <paramref name="x"/>, which has a speed rate if it has seven elements, and writes the row-major Jacobian.</summary>
    public static void Transition(Span<double> x, double seconds, bool rolls, Span<double> jacobian)
    {
        // Without wheels, spin does not steer, and both it and the speed rate die away within about a second.
        var (n, steering, fade) = rolls ? (x.Length, seconds, 1.0) : (x.Length, 0, Math.Exp(-Math.Abs(seconds)));
        var spin = rolls ? seconds : Math.CopySign(1 - fade, seconds);
        var (half, push) = (x[YawRate] * steering / 2, n > SpeedRate ? x[SpeedRate] * steering : 0);
        var halfTurn = Vec2.FromAngle(half);
        var turn = halfTurn.OutOf(halfTurn);

        // The chord as a share of the arc, and its derivative: Tustin's step (91) for the 2:1 model, exact for CTRV (13).
        var (chord, slope) = n > SpeedRate ? (halfTurn.X, -halfTurn.Y)
            : Math.Abs(half) < 1e-4 ? (1 - half * half / 6, -half / 3)
            : (halfTurn.Y / half, (halfTurn.X - halfTurn.Y / half) / half);
        var velocity = new Vec2(x[Vx], x[Vy]);
        var (midway, turned, axis) = (velocity.OutOf(halfTurn), velocity.OutOf(turn), Vec2.FromAngle(x[Yaw] + x[YawRate] * spin));

        jacobian.Clear();
        (jacobian[X * n + X], jacobian[Y * n + Y], jacobian[Yaw * n + Yaw]) = (1, 1, 1);
        (jacobian[Yaw * n + YawRate], jacobian[YawRate * n + YawRate]) = (spin, fade);
        SetColumn(jacobian, Vx, halfTurn * (chord * seconds), turn);
        SetColumn(jacobian, Vy, halfTurn.Left * (chord * seconds), turn.Left);
        SetColumn(jacobian, Yaw, axis.Left * (push * seconds / 2), axis.Left * push);
        SetColumn(
            jacobian,
            YawRate,
            ((midway * slope + midway.Left * chord) * steering + axis.Left * (push * spin)) * (seconds / 2),
            turned.Left * steering + axis.Left * (push * spin));
        if (n > SpeedRate)
        {
            SetColumn(jacobian, SpeedRate, axis * (steering * seconds / 2), axis * steering);
            jacobian[SpeedRate * n + SpeedRate] = fade;
            x[SpeedRate] *= fade;
        }

        (x[X], x[Y]) = new Vec2(x[X], x[Y]) + (midway * chord + axis * (push / 2)) * seconds;
        (x[Vx], x[Vy]) = turned + axis * push;
        (x[Yaw], x[YawRate]) = (x[Yaw] + x[YawRate] * spin, x[YawRate] * fade);

        void SetColumn(Span<double> matrix, int column, Vec2 position, Vec2 rate) =>
            (matrix[X * n + column], matrix[Y * n + column], matrix[Vx * n + column], matrix[Vy * n + column]) = (position.X, position.Y, rate.X, rate.Y);
    }

    /// <summary>The sideways speed, with its Jacobian.</summary>
    public static double Slip(ReadOnlySpan<double> x, Span<double> row)
    {
        var axis = Vec2.FromAngle(x[Yaw]);
        var velocity = new Vec2(x[Vx], x[Vy]).Into(axis);
        (row[Vx], row[Vy], row[Yaw]) = (-axis.Y, axis.X, -velocity.X);
        return velocity.Y;
    }

    /// <summary>Clears the whole state, and takes over the planar part of an estimate.</summary>
    public void Start(in Estimate from)
    {
        state.Clear();
        state.SetPlanar(X, from.Centre.Xy, from.PositionCovariance);
        state.SetPlanar(Vx, from.Velocity.Xy, from.VelocityCovariance);
        state.Reset(Yaw, from.Yaw, Math.Min(from.YawVariance, FreeBody.UnknownYawVariance));
        state.Reset(YawRate, from.YawRate, from.YawRateVariance);
        if (Size > SpeedRate)
        {
            // One second's worth of jerk.
            state.Reset(SpeedRate, 0, jerkNoise * jerkNoise);
        }
    }

    public Estimate Describe(double z, Vec3 size, Vec2 sizeVariance, double climbRate = 0) => new()
    {
        Centre = Position.WithZ(z),
        Orientation = Quat.FromYaw(state[Yaw]),
        Size = size,
        Velocity = Velocity.WithZ(climbRate),
        YawRate = state[YawRate],
        PositionCovariance = state.PlanarCovariance(X),
        VelocityCovariance = state.PlanarCovariance(Vx),
        YawVariance = YawVariance,
        YawRateVariance = state.Covariance(YawRate, YawRate),
        SizeVariance = sizeVariance,
    };

    public void Predict(double seconds, double length)
    {
        if (seconds == 0)
        {
            return;
        }

        var rolls = length > WidestVehicle;
        Span<double> jacobian = stackalloc double[Size * Size];
        Transition(state.Mean[..Size], seconds, rolls, jacobian);
        state[Yaw] = Angles.Wrap(state[Yaw]);

        // An axis that is already unknown cannot become more so.
        jacobian[Yaw * Size + Yaw] = Math.Min(1, Math.Sqrt(FreeBody.UnknownYawVariance / YawVariance));
        state.Propagate(jacobian, Size);
        AddRateNoise(X, Vx, accelerationNoise, seconds);
        AddRateNoise(Y, Vy, accelerationNoise, seconds);
        AddRateNoise(Yaw, YawRate, turnNoise, seconds);
        if (Size > SpeedRate)
        {
            state.AddCovariance(SpeedRate, SpeedRate, jerkNoise * jerkNoise * Math.Abs(seconds));
        }

        if (rolls)
        {
            FollowWheels(length, Math.Max(1, ConstraintPeriod / Math.Abs(seconds)));
        }
    }

    /// <summary>Adds white noise of the given root spectral density to a rate, and what that does to its integral.</summary>
    public void AddRateNoise(int value, int rate, double density, double seconds) =>
        state.AddRateNoise(value, rate, density * density * Math.Abs(seconds), seconds);

    /// <summary>Moves the reference point without implying motion.</summary>
    public void Move(Vec2 shift) => (state[X], state[Y]) = Position + shift;

    /// <summary>Follows the tracker's box in position and yaw. Returns the centre's normalised innovation squared per degree of freedom.</summary>
    public double Follow(in BoxFix box)
    {
        Move(box.Shift);
        if (box.YawVariance < FreeBody.UnknownYawVariance)
        {
            state.Update([0, 0, 0, 0, 1], Angles.Wrap(box.Yaw - state[Yaw], Math.PI), box.YawVariance);
        }

        return UpdatePosition(box.Centre.Xy, box.CentreCovariance, 0);
    }

    /// <summary>A measurement of the reference point, <paramref name="time"/> seconds from now. Returns its normalised innovation squared per degree of freedom.</summary>
    public double UpdatePosition(Vec2 measured, Sym2 covariance, double time)
    {
        var (axis, major, minor) = covariance.Eigen();
        return (Along(axis, major) + Along(axis.Left, Math.Max(minor, 1e-8))) / 2;

        double Along(Vec2 u, double variance)
        {
            ReadOnlySpan<double> row = [u.X, u.Y, u.X * time, u.Y * time];
            var (innovation, expected) = (u.Dot(measured - Position - Velocity * time), state.VarianceOf(row));
            state.Update(row, innovation, Math.Max(variance, innovation * innovation / Outlying - expected));
            return innovation * innovation / (expected + variance);
        }
    }

    /// <summary>The planar part of a Doppler measurement; <paramref name="climbRate"/> is taken as known.</summary>
    public void Update(in RangeRate rangeRate, double climbRate = 0)
    {
        var direction = rangeRate.Direction.Xy;
        var lever = (rangeRate.Point.Xy - Position).Cross(direction);
        var expected = direction.Dot(Velocity) + lever * state[YawRate] + rangeRate.Direction.Z * climbRate;
        state.Update([0, 0, direction.X, direction.Y, 0, lever], rangeRate.Value - expected, rangeRate.Variance);
    }

    private void FollowWheels(double length, double dilution)
    {
        // The centre is ahead of or behind the fixed axle, so it does slip in a turn; 0.2 m/s covers tyres and pose errors.
        var swing = state[YawRate] * length / 3;
        var variance = (0.2 * 0.2 + swing * swing) * dilution;
        Span<double> row = stackalloc double[PoseSize];
        var slip = Slip(state.Mean, row);

        // Beyond four deviations the object really is sliding, or the box's axis is wrong.
        if (slip * slip < 16 * (state.VarianceOf(row) + variance))
        {
            state.Update(row, -slip, variance);
        }

        // Only a vehicle that moves can turn. Twice the tightest turn's rate, so that repeating this does not fight a real turn.
        var fastest = 2 * Math.Sqrt(Velocity.LengthSquared + state.PlanarCovariance(Vx).Trace) / TurningRadius + 0.02;
        state.Update([0, 0, 0, 0, 0, 1], -state[YawRate], fastest * fastest * dilution);
    }
}
