using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Numerics;

namespace ExtentTracker.Core.Models.GaussianProcess;

/// <summary>
/// The first twelve elements of a state: position, velocity, a small rotation and the angular rate, all along the fixed
/// frame's axes. The rotation is the error of a reference orientation, as in a multiplicative Kalman filter.
/// </summary>
internal sealed class RigidMotion(GaussianState state, bool yawOnly, double accelerationNoise, double turnNoise)
{
    public const int Size = 12;
    public const int Position = 0, Velocity = 3, Rotation = 6, Rate = 9;
    public const int Yaw = Rotation + 2, YawRate = Rate + 2;

    /// <summary>Vertical motion as a share of horizontal, for something that stays on the ground: a steep road's gradient.</summary>
    private const double Gradient = 0.2;

    public Quat Orientation { get; set; } = Quat.Identity;

    public bool YawOnly => yawOnly;

    public Vec3 this[int first]
    {
        get => new(state[first], state[first + 1], state[first + 2]);
        set => (state[first], state[first + 1], state[first + 2]) = value;
    }

    /// <summary>Takes over an estimate, on a cleared state. It has no vertical or tilt variances, so the planar ones stand in.</summary>
    public void Start(in Estimate from)
    {
        Orientation = yawOnly ? Quat.FromYaw(from.Yaw) : from.Orientation;
        Start(Position, from.Centre, from.PositionCovariance, 1);
        Start(Velocity, from.Velocity, from.VelocityCovariance, yawOnly ? Gradient * Gradient : 1);
        state[YawRate] = from.YawRate;
        for (var axis = yawOnly ? 2 : 0; axis < 3; axis++)
        {
            state.SetCovariance(Rotation + axis, Rotation + axis, from.YawVariance);
            state.SetCovariance(Rate + axis, Rate + axis, from.YawRateVariance);
        }
    }

    /// <summary>Constant velocity and constant angular rate.</summary>
    public void Predict(double seconds)
    {
        Span<double> jacobian = stackalloc double[Size * Size];
        Transition(seconds, jacobian);
        state.Propagate(jacobian, Size);
        this[Position] += this[Velocity] * seconds;
        Orientation = (Quat.FromRotationVector(this[Rate] * seconds) * Orientation).Normalised;
        for (var axis = 0; axis < 3; axis++)
        {
            AddWhiteAcceleration(Position + axis, yawOnly && axis == 2 ? accelerationNoise * Gradient : accelerationNoise, seconds);
            AddWhiteAcceleration(Rotation + axis, yawOnly && axis < 2 ? 0 : turnNoise, seconds);
        }
    }

    /// <summary>Writes the row-major Jacobian of <see cref="Predict"/> into cleared memory.</summary>
    public void Transition(double seconds, Span<double> jacobian)
    {
        var turn = this[Rate] * seconds;
        var angle = turn.Length;
        var step = Quat.FromRotationVector(turn);

        // The integral of the rotation over the step; both quotients are 0/0 at rest.
        var (first, second) = angle < 1e-3
            ? (0.5, 1.0 / 6)
            : ((1 - Math.Cos(angle)) / (angle * angle), (angle - Math.Sin(angle)) / (angle * angle * angle));
        for (var axis = 0; axis < 3; axis++)
        {
            var unit = new Vec3(axis == 0 ? 1 : 0, axis == 1 ? 1 : 0, axis == 2 ? 1 : 0);
            SetColumn(jacobian, Position, Position + axis, unit);
            SetColumn(jacobian, Position, Velocity + axis, unit * seconds);
            SetColumn(jacobian, Velocity, Velocity + axis, unit);
            SetColumn(jacobian, Rotation, Rotation + axis, step.Rotate(unit));
            SetColumn(jacobian, Rotation, Rate + axis, (unit + turn.Cross(unit) * first + turn.Cross(turn.Cross(unit)) * second) * seconds);
            SetColumn(jacobian, Rate, Rate + axis, unit);
        }
    }

    /// <summary>Moves the estimated rotation error into the reference. Due after every update.</summary>
    public void FoldRotation()
    {
        Orientation = (Quat.FromRotationVector(this[Rotation]) * Orientation).Normalised;
        this[Rotation] = default;
    }

    /// <summary>Where a return lies from the position, with the motion since the state's time taken out. Along the fixed frame's axes.</summary>
    public Vec3 Arm(in SurfacePoint point)
    {
        var arm = point.Position - this[Position] - this[Velocity] * point.Time;
        return arm - this[Rate].Cross(arm) * point.Time;
    }

    /// <summary>The speed of the body at a point along a direction, and its Jacobian row.</summary>
    public double SpeedAlong(Vec3 point, Vec3 direction, Span<double> row)
    {
        var arm = point - this[Position];
        (row[Position], row[Position + 1], row[Position + 2]) = this[Rate].Cross(direction);
        (row[Velocity], row[Velocity + 1], row[Velocity + 2]) = direction;
        (row[Rate], row[Rate + 1], row[Rate + 2]) = arm.Cross(direction);
        return direction.Dot(this[Velocity] + this[Rate].Cross(arm));
    }

    public void Update(in RangeRate rangeRate)
    {
        Span<double> row = stackalloc double[Size];
        var predicted = SpeedAlong(rangeRate.Point, rangeRate.Direction, row);
        state.Update(row, rangeRate.Value - predicted, rangeRate.Variance);
        FoldRotation();
    }

    private static void SetColumn(Span<double> jacobian, int row, int column, Vec3 value) =>
        (jacobian[row * Size + column], jacobian[(row + 1) * Size + column], jacobian[(row + 2) * Size + column]) = value;

    private void Start(int first, Vec3 mean, Sym2 covariance, double verticalShare)
    {
        state.SetPlanar(first, mean.Xy, covariance);
        state[first + 2] = mean.Z;
        state.SetCovariance(first + 2, first + 2, covariance.Eigen().Minor * verticalShare);
    }

    private void AddWhiteAcceleration(int element, double noise, double seconds) =>
        state.AddRateNoise(element, element + 3, noise * noise * Math.Abs(seconds), seconds);
}
