using System.Runtime.CompilerServices;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Numerics;

namespace ExtentTracker.Core.Motion;

/// <summary>
/// The pose and motion of a frame fixed on a body, with its origin at the body's foot: a track's only kinematic state. It
/// is the leading elements of a filter, whose other elements are the shape of whichever model the track runs.
/// </summary>
internal sealed class Kinematics
{
    public const int X = 0, Y = 1, Vx = 2, Vy = 3, Yaw = 4, YawRate = 5, Ax = 6, Ay = 7, Z = 8, Vz = 9, Size = 10;

    /// <summary>The leading elements that say where a point of the body is, seen from above, during a sweep.</summary>
    public const int PoseSize = 6;

    /// <summary>Of an axis that could point anywhere: uniform over half a turn.</summary>
    public const double UnknownYawVariance = Math.PI * Math.PI / 12;

    /// <summary>The tightest circle that a vehicle drives, m.</summary>
    public const double TurningRadius = 5;

    /// <summary>Vertical motion as a share of horizontal, for something that stays on the ground: a steep road's gradient.</summary>
    private const double Gradient = 0.2;

    /// <summary>The share of a rolling body's lasting acceleration that is sideways and not from its turn.</summary>
    private const double Skid = 0.3;

    /// <summary>A walker's lasting acceleration, as a share of a vehicle's.</summary>
    private const double Pacing = 0.6;

    /// <summary>A constraint's deviation holds for a step this long, s; shorter steps count for less.</summary>
    private const double ConstraintPeriod = 0.1;

    /// <summary>A place that is not known at all, and one that is known by definition, m^2.</summary>
    private const double Anywhere = 1e4, Exactly = 1e-4;

    private readonly GaussianState _alone = new(Size);

    /// <summary>The axis is asked for many times between two changes of the yaw.</summary>
    private (double Yaw, Vec2 Axis) _heading = (0, new(1, 0));

    public Kinematics() => State = _alone;

    /// <summary>The whole filter, shape included.</summary>
    public GaussianState State { get; private set; }

    public Vec2 Position => new(State[X], State[Y]);

    public Vec2 Velocity => new(State[Vx], State[Vy]);

    public Vec2 Acceleration => new(State[Ax], State[Ay]);

    /// <summary>The frame's x axis.</summary>
    public Vec2 Axis => State[Yaw] == _heading.Yaw ? _heading.Axis : (_heading = (State[Yaw], Vec2.FromAngle(State[Yaw]))).Axis;

    public Sym2 PositionCovariance => State.PlanarCovariance(X);

    public Sym2 VelocityCovariance => State.PlanarCovariance(Vx);

    public double YawVariance => State.Covariance(Yaw, Yaw);

    public BodyFrame Frame => new(Position, Velocity, Axis, State[YawRate], State[Z]);

    public bool IsSound =>
        double.IsFinite(State[X] + State[Y] + State[Vx] + State[Vy] + State[Yaw] + State[YawRate] + State[Ax] + State[Ay] + State[Z])
        && PositionCovariance.IsPositiveDefinite && VelocityCovariance.IsPositiveDefinite && YawVariance > 0;

    /// <summary>Someone who runs changes course as briskly as a walker, and so accelerates more, in proportion to the speed.</summary>
    private double Haste => Math.Clamp(Velocity.Length, RoadUserSpeeds.Walking, RoadUserSpeeds.Running) / RoadUserSpeeds.Walking;

    /// <summary>Where the origin is so many seconds from now, as when a sweep meets it.</summary>
    public Vec2 PositionAt(double time) => Position + Velocity * time;

    /// <summary>Of that. A body that was last met late in a sweep is placed best at that moment, and may be far less sure by the end of the next.</summary>
    public Sym2 PositionCovarianceAt(double time)
    {
        var shared = new Sym2(2 * State.Covariance(X, Vx), State.Covariance(X, Vy) + State.Covariance(Y, Vx), 2 * State.Covariance(Y, Vy));
        return PositionCovariance + shared * time + VelocityCovariance * (time * time);
    }

    /// <summary>Starts alone, with the origin under the estimate's centre. Only a body that flies is as unsure of its climb as of its speed.</summary>
    public void Start(in Estimate from, in MotionNoise noise, Gait gait = Gait.Walks)
    {
        State = _alone;
        State.Clear();
        State.SetPlanar(X, from.Centre.Xy, from.PositionCovariance);
        State.SetPlanar(Vx, from.Velocity.Xy, from.VelocityCovariance);
        State.SetPlanar(Ax, from.Acceleration.Xy, Sym2.Isotropic(noise.Jerk * noise.Jerk * MotionModel.AccelerationDuration / 2));
        State.Reset(Yaw, from.Yaw, Math.Min(from.YawVariance, UnknownYawVariance));
        State.Reset(YawRate, from.YawRate, from.YawRateVariance);
        State.Reset(Z, from.Centre.Z - from.Size.Z / 2, Math.Max(from.PositionCovariance.Eigen().Minor, Exactly));
        State.Reset(Vz, from.Velocity.Z, gait == Gait.Flies ? from.VelocityCovariance.Trace / 2 : Math.Min(from.VelocityCovariance.Trace / 2, 1) * Gradient * Gradient);
    }

    /// <summary>Drops the shape's elements, and becomes the head of another filter, whose rest is cleared. Null is a filter with no shape.</summary>
    public void MoveInto(GaussianState? filter)
    {
        _alone.CopyLeading(State, Size);
        State = filter ?? _alone;
        if (State != _alone)
        {
            State.Clear();
            State.CopyLeading(_alone, Size);
        }
    }

    [SkipLocalsInit]
    [MethodImpl(Compile.AtStart)]
    public void Predict(double seconds, Gait gait, in MotionNoise noise)
    {
        Span<double> jacobian = stackalloc double[Size * Size];
        MotionModel.Transition(State.Mean, seconds, gait, jacobian);
        State[Yaw] = Angles.Wrap(State[Yaw]);

        // An axis that is already unknown cannot become more so.
        jacobian[Yaw * Size + Yaw] = Math.Min(1, Math.Sqrt(UnknownYawVariance / YawVariance));
        State.Propagate(jacobian, Size);

        var kick = noise.Acceleration * noise.Acceleration * seconds;
        var jerk = noise.Jerk * noise.Jerk * Math.Min(seconds, MotionModel.AccelerationDuration / 2);
        State.AddRateNoise(X, Vx, kick, seconds);
        State.AddRateNoise(Y, Vy, kick, seconds);
        State.AddRateNoise(Z, Vz, gait == Gait.Flies ? kick : (kick + jerk) * Gradient * Gradient, seconds);
        State.AddRateNoise(Yaw, YawRate, noise.Turn * noise.Turn * Math.Min(seconds, MotionModel.TurnDuration / 2), seconds);
        jerk *= gait == Gait.Strides ? (Pacing * Haste).Squared() : 1;
        AddJerk(Sym2.FromAxis(Axis, jerk, gait == Gait.Rolls ? jerk * Skid * Skid : jerk), seconds);
    }

    /// <summary>Wheels do not slide sideways, and turn a body only while it moves.</summary>
    /// <param name="axle">Where the fixed axle lies along the frame's x axis, m.</param>
    /// <param name="slip">Its typical sideways speed, m/s.</param>
    /// <param name="seconds">Since this was last applied.</param>
    public void FollowWheels(double axle, double slip, double seconds)
    {
        var dilution = Math.Max(1, ConstraintPeriod / seconds);
        Span<double> row = stackalloc double[PoseSize];
        var sideways = MotionModel.Slip(State.Mean, axle, row);

        // The axle's place is known to about a metre.
        State.UpdateRobustly(row, -sideways, (slip * slip + State[YawRate] * State[YawRate]) * dilution);

        // Twice the tightest turn's rate, so that repeating this does not fight a real turn.
        var fastest = 2 * Math.Sqrt(Velocity.LengthSquared + VelocityCovariance.Trace) / TurningRadius;
        State.Measure(YawRate, 0, (fastest * fastest + Exactly) * dilution);
    }

    /// <summary>Takes it as measured that the body is at rest, to within a speed in m/s.</summary>
    public void HoldStill(double speed)
    {
        var variance = speed * speed;
        MeasureVelocity(default, variance);
        State.Measure(Vz, 0, variance * Gradient * Gradient);
        State.Measure(YawRate, 0, variance / (TurningRadius * TurningRadius));
    }

    /// <summary>A measurement of its velocity, with the same variance in every direction.</summary>
    public void MeasureVelocity(Vec2 velocity, double variance)
    {
        State.Measure(Vx, velocity.X, variance);
        State.Measure(Vy, velocity.Y, variance);
    }

    /// <summary>Allows, with some probability, that it has had another velocity for so many seconds while it was held still or misled. Views that say so are then no outliers.</summary>
    public void Release(Vec2 velocity, double probability, double seconds)
    {
        var spread = Sym2.Outer(velocity - Velocity) * probability;
        AddBlock(Vx, Vx, spread);
        AddBlock(X, Vx, spread * seconds);
        AddBlock(X, X, spread * (seconds * seconds));
    }

    /// <summary>Returns the normalised innovation squared. The point is taken as known: Doppler is evidence of motion, and does not place the body.</summary>
    public double Update(in RangeRate rangeRate)
    {
        var direction = rangeRate.Direction;
        var lever = (rangeRate.Point.Xy - Position).Cross(direction.Xy);
        var expected = direction.Xy.Dot(Velocity) + lever * State[YawRate] + direction.Z * State[Vz];
        return State.Update([0, 0, direction.X, direction.Y, 0, lever, 0, 0, 0, direction.Z], rangeRate.Value - expected, rangeRate.Variance);
    }

    /// <summary>A measurement that the origin lay <paramref name="offset"/> from where it was expected, <paramref name="time"/> seconds from now.</summary>
    public void UpdatePosition(Vec2 offset, Sym2 covariance, double time)
    {
        var target = PositionAt(time) + offset;
        var (axis, major, minor) = covariance.Eigen();
        UpdateAlong(axis.Left, target, Math.Max(minor, Exactly), time);
        UpdateAlong(axis, target, major, time);
    }

    /// <summary>Defines the frame by where it is believed to be <paramref name="time"/> seconds from now: for a first view, which has nothing to be measured against.</summary>
    public void Anchor(double time)
    {
        State.Reset(X, State[X], Anywhere);
        State.Reset(Y, State[Y], Anywhere);
        UpdatePosition(default, Sym2.Isotropic(Exactly), time);
    }

    /// <summary>Fixes the frame on the body in another direction. The body has not turned.</summary>
    public void Turn(double angle) => State[Yaw] = Angles.Wrap(State[Yaw] + angle);

    /// <summary>The pose and motion of a box in the frame.</summary>
    public Estimate Describe(in Box box)
    {
        var (axis, yawRate) = (Axis, State[YawRate]);
        var arm = box.Centre.Xy.OutOf(axis);
        return new()
        {
            Centre = (Position + arm).WithZ(State[Z] + box.Centre.Z),
            Orientation = Quat.FromYaw(State[Yaw]),
            Size = box.Size,
            Velocity = (Velocity + arm.Left * yawRate).WithZ(State[Vz]),
            Acceleration = Acceleration.WithZ(0),
            YawRate = yawRate,
            PositionCovariance = CovarianceAt(arm, X, Yaw) + Sym2.FromAxis(axis, box.CentreVariance.X, box.CentreVariance.Y),
            VelocityCovariance = CovarianceAt(arm, Vx, YawRate),
            YawVariance = YawVariance,
            YawRateVariance = State.Covariance(YawRate, YawRate),
            SizeVariance = box.SizeVariance,
        };
    }

    /// <summary>Of the position or velocity of a point on the body, given the elements for that of the origin and for its angle or rate.</summary>
    private Sym2 CovarianceAt(Vec2 arm, int linear, int angular)
    {
        Vec2 swing = arm.Left, shared = new(State.Covariance(linear, angular), State.Covariance(linear + 1, angular));
        var cross = new Sym2(2 * swing.X * shared.X, swing.X * shared.Y + swing.Y * shared.X, 2 * swing.Y * shared.Y);
        return State.PlanarCovariance(linear) + cross + Sym2.Outer(swing) * State.Covariance(angular, angular);
    }

    private void UpdateAlong(Vec2 u, Vec2 target, double variance, double time) =>
        State.Update([u.X, u.Y, u.X * time, u.Y * time], u.Dot(target - PositionAt(time)), variance);

    /// <summary>White jerk that adds this covariance to the acceleration over one step, and what that does to its two integrals.</summary>
    private void AddJerk(Sym2 covariance, double seconds)
    {
        var squared = seconds * seconds;
        AddBlock(Ax, Ax, covariance);
        AddBlock(Vx, Ax, covariance * (seconds / 2));
        AddBlock(Vx, Vx, covariance * (squared / 3));
        AddBlock(X, Ax, covariance * (squared / 6));
        AddBlock(X, Vx, covariance * (squared * seconds / 8));
        AddBlock(X, X, covariance * (squared * squared / 20));
    }

    private void AddBlock(int row, int column, Sym2 block)
    {
        State.AddCovariance(row, column, block.Xx);
        State.AddCovariance(row, column + 1, block.Xy);
        State.AddCovariance(row + 1, column + 1, block.Yy);
        if (row != column)
        {
            State.AddCovariance(row + 1, column, block.Xy);
        }
    }
}
