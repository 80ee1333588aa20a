using System.Runtime.CompilerServices;
using ExtentTracker.Core.Geometry;
using static ExtentTracker.Core.Motion.Kinematics;

namespace ExtentTracker.Core.Motion;

/// <summary>How a body gets about.</summary>
internal enum Gait
{
    /// <summary>On the ground, in any direction whichever way it faces: something not yet known.</summary>
    Walks,

    /// <summary>The same on foot, at a pace that changes within a step or two and is then kept.</summary>
    Strides,

    /// <summary>On wheels: along its axis, so that turning steers it.</summary>
    Rolls,

    /// <summary>Off the ground, as freely upwards as sideways.</summary>
    Flies,
}

/// <summary>How unpredictable a body is.</summary>
/// <param name="Acceleration">The root spectral density of acceleration too brief to estimate, m/s^1.5.</param>
/// <param name="Jerk">That of changes in the lasting acceleration, m/s^2.5.</param>
/// <param name="Turn">That of changes in the turn rate, rad/s^1.5.</param>
/// <param name="Slip">A typical sideways speed of a rolling body's fixed axle, m/s.</param>
internal readonly record struct MotionNoise(double Acceleration, double Jerk, double Turn, double Slip)
{
    /// <summary>Steering into a junction takes a second or two and reaches 0.4 rad/s.</summary>
    private const double Steering = 0.3;

    /// <summary>What tyres and errors of pose amount to, m/s.</summary>
    private const double TyreSlip = 0.2;

    /// <summary>A pedal takes about this long to be pressed, s.</summary>
    private const double Onset = 1;

    public static MotionNoise Of(TrackerOptions options) => new(
        options.AccelerationNoise * Math.Sqrt(1 - options.LastingAcceleration),
        options.AccelerationNoise * Math.Sqrt(options.LastingAcceleration) / Onset,
        Steering,
        TyreSlip);
}

/// <summary>
/// The one motion model: constant turn rate and acceleration, both fading as in Singer's model. The velocity is Cartesian,
/// so there is no singularity at rest or in reverse, and it holds for any point of a rigid body.
/// </summary>
internal static class MotionModel
{
    /// <summary>How long a turn and an acceleration last, s.</summary>
    public const double TurnDuration = 4, AccelerationDuration = 3;

    /// <summary>A walker's acceleration lasts for a step, s.</summary>
    private const double StepDuration = 0.5;

    /// <summary>Advances the leading elements of a state in place, and writes their row-major Jacobian.</summary>
    [MethodImpl(Compile.AtStart)]
    public static void Transition(Span<double> x, double seconds, Gait gait, Span<double> jacobian)
    {
        // Nothing slows the spin of a body in flight.
        var turnLeft = gait == Gait.Flies ? 1 : Math.Exp(-seconds / TurnDuration);
        var turning = gait == Gait.Flies ? seconds : TurnDuration * (1 - turnLeft);
        var steering = gait == Gait.Rolls ? turning : 0;
        var duration = gait == Gait.Strides ? StepDuration : AccelerationDuration;
        var pushLeft = Math.Exp(-seconds / duration);
        var pushing = duration * (1 - pushLeft);
        var pushed = duration * (seconds - pushing);

        // The step is taken along the heading at its middle.
        var midway = Vec2.FromAngle(x[YawRate] * steering / 2);
        var turn = midway.OutOf(midway);
        Vec2 velocity = new(x[Vx], x[Vy]), acceleration = new(x[Ax], x[Ay]);
        var step = (velocity * seconds + acceleration * pushed).OutOf(midway);
        velocity = (velocity + acceleration * pushing).OutOf(turn);
        acceleration = (acceleration * pushLeft).OutOf(turn);

        jacobian.Clear();
        SetRotation(jacobian, X, X, new(1, 0));
        SetRotation(jacobian, X, Vx, midway * seconds);
        SetRotation(jacobian, X, Ax, midway * pushed);
        SetRotation(jacobian, Vx, Vx, turn);
        SetRotation(jacobian, Vx, Ax, turn * pushing);
        SetRotation(jacobian, Ax, Ax, turn * pushLeft);
        SetColumn(jacobian, X, YawRate, step.Left * (steering / 2));
        SetColumn(jacobian, Vx, YawRate, velocity.Left * steering);
        SetColumn(jacobian, Ax, YawRate, acceleration.Left * steering);
        SetColumn(jacobian, Yaw, Yaw, new(1, 0));
        SetColumn(jacobian, Yaw, YawRate, new(turning, turnLeft));
        SetColumn(jacobian, Z, Z, new(1, 0));
        SetColumn(jacobian, Z, Vz, new(seconds, 1));

        (x[X], x[Y]) = new Vec2(x[X], x[Y]) + step;
        (x[Vx], x[Vy]) = velocity;
        (x[Ax], x[Ay]) = acceleration;
        x[Yaw] += x[YawRate] * turning;
        x[YawRate] *= turnLeft;
        x[Z] += x[Vz] * seconds;
    }

    /// <summary>The sideways speed of the body at a point <paramref name="lever"/> from the frame's origin, in the frame, with its Jacobian.</summary>
    public static double Slip(ReadOnlySpan<double> x, double lever, Span<double> row)
    {
        var axis = Vec2.FromAngle(x[Yaw]);
        var velocity = new Vec2(x[Vx], x[Vy]).Into(axis);
        (row[Vx], row[Vy]) = axis.Left;
        (row[Yaw], row[YawRate]) = (-velocity.X, lever);
        return velocity.Y + lever * x[YawRate];
    }

    private static void SetColumn(Span<double> jacobian, int row, int column, Vec2 value) =>
        (jacobian[row * Size + column], jacobian[(row + 1) * Size + column]) = value;

    /// <summary>The 2 x 2 block that turns and scales the x axis into <paramref name="image"/>.</summary>
    private static void SetRotation(Span<double> jacobian, int row, int column, Vec2 image)
    {
        SetColumn(jacobian, row, column, image);
        SetColumn(jacobian, row, column + 1, image.Left);
    }
}
