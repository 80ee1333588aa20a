using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Numerics;

namespace ExtentTracker.Core.Models.GaussianProcess;

/// <summary>
/// Where a star-convex shape sits in the body's frame: its centre, its units, and for a body that tumbles its tilt about that
/// centre. The tilt is a reference rotation whose small error is in the state, as in a multiplicative Kalman filter. That
/// error and the rates are about the fixed frame's x and y; those about its z are the yaw and yaw rate of the kinematics.
/// </summary>
internal sealed class ShapeFrame(GaussianState state, GpOptions options)
{
    public const int TiltX = Kinematics.Size, TiltY = TiltX + 1, RateX = TiltX + 2, RateY = TiltX + 3, TumblingSize = TiltX + 4;

    /// <summary>How far something that stands on the ground leans, rad.</summary>
    private const double Lean = 0.05;

    public bool Tumbles { get; } = !options.YawOnly;

    public Vec3 Centre { get; private set; }

    public BoxUnits Units { get; private set; }

    /// <summary>Turns the shape's axes into the body's frame.</summary>
    public Quat Tilt { get; set; } = Quat.Identity;

    private static ReadOnlySpan<int> Angles => [TiltX, TiltY, Kinematics.Yaw];

    private static ReadOnlySpan<int> Rates => [RateX, RateY, Kinematics.YawRate];

    private Vec3 Rate => new(state[RateX], state[RateY], state[Kinematics.YawRate]);

    /// <summary>Starts upright in a box, no less sure of its tilt than of its yaw, and as unsure of its rates.</summary>
    public void Start(in Box box)
    {
        (Centre, Units, Tilt) = (box.Centre, new(box.Size), Quat.Identity);
        for (var axis = 0; Tumbles && axis < 2; axis++)
        {
            state.Reset(TiltX + axis, 0, Math.Min(Lean * Lean, state.Covariance(Kinematics.Yaw, Kinematics.Yaw)));
            state.Reset(RateX + axis, 0, state.Covariance(Kinematics.YawRate, Kinematics.YawRate));
        }
    }

    /// <summary>Stays where it is, in a body's frame that is now fixed at another angle.</summary>
    public void Turn(double angle) => (Centre, Tilt) = (Quat.FromYaw(-angle).Rotate(Centre), Quat.FromYaw(-angle) * Tilt);

    /// <summary>From the centre to the point at a unit radius along a direction of the shape, in the body's frame.</summary>
    public Vec3 Ray(Vec3 direction) => Tilt.Rotate(BoxUnits.Times(direction, Units.Half));

    /// <summary>A point of the body's frame, measured <paramref name="time"/> seconds from now, in the shape's axes and units.</summary>
    public Vec3 Local(Vec3 point, double time, Vec2 axis)
    {
        var arm = point - Centre;
        return Units.FromMetres(Tilt.Inverse.Rotate(Tumbles ? arm - Sway(time, axis).Cross(arm) : arm));
    }

    /// <summary>Carries the gradient of a function of <see cref="Local"/> back to the body's frame.</summary>
    public Vec3 Gradient(Vec3 local, double time, Vec2 axis)
    {
        var gradient = Tilt.Rotate(Units.FromMetres(local));
        return Tumbles ? gradient + Sway(time, axis).Cross(gradient) : gradient;
    }

    /// <summary>Constant angular rate about all three axes, after the kinematics have been predicted about the vertical alone.</summary>
    public void Predict(double seconds)
    {
        Span<double> jacobian = stackalloc double[TumblingSize * TumblingSize];
        Transition(seconds, jacobian);
        state.Propagate(jacobian, TumblingSize);
        var (yaw, turn) = (state[Kinematics.Yaw], Rate * seconds);
        Tilt = (Quat.FromYaw(-yaw) * Quat.FromRotationVector(turn) * Quat.FromYaw(yaw - turn.Z) * Tilt).Normalised;
        state.AddRateNoise(TiltX, RateX, options.TurnNoise * options.TurnNoise * seconds, seconds);
        state.AddRateNoise(TiltY, RateY, options.TurnNoise * options.TurnNoise * seconds, seconds);
    }

    /// <summary>Writes the row-major Jacobian of <see cref="Predict"/> into cleared memory.</summary>
    public void Transition(double seconds, Span<double> jacobian)
    {
        for (var i = 0; i < TumblingSize; i++)
        {
            jacobian[i * TumblingSize + i] = 1;
        }

        var turn = Rate * seconds;
        var (angle, step) = (turn.Length, Quat.FromRotationVector(turn));

        // The integral of the rotation over the step; both quotients are 0/0 at rest.
        var (first, second) = angle < 1e-3
            ? (0.5, 1.0 / 6)
            : ((1 - Math.Cos(angle)) / (angle * angle), (angle - Math.Sin(angle)) / (angle * angle * angle));
        for (var axis = 0; axis < 3; axis++)
        {
            var unit = new Vec3(axis == 0 ? 1 : 0, axis == 1 ? 1 : 0, axis == 2 ? 1 : 0);
            var (turned, swept) = (step.Rotate(unit), unit + turn.Cross(unit) * first + turn.Cross(turn.Cross(unit)) * second);
            SetAngles(jacobian, Angles[axis], turned);

            // The yaw has had its own rate added already.
            SetAngles(jacobian, Rates[axis], (axis == 2 ? swept - turned : swept) * seconds);
        }
    }

    /// <summary>Takes it as measured that the body stands on the ground.</summary>
    public void HoldUpright()
    {
        var up = Tilt.Rotate(new Vec3(0, 0, 1)).Xy.OutOf(Vec2.FromAngle(state[Kinematics.Yaw]));
        state.Measure(TiltX, up.Y, Lean * Lean);
        state.Measure(TiltY, -up.X, Lean * Lean);
        Fold();
    }

    /// <summary>Moves the estimated error of the tilt into the reference. Due before the tilt is used after an update.</summary>
    public void Fold()
    {
        if (Tumbles)
        {
            var error = new Vec2(state[TiltX], state[TiltY]).Into(Vec2.FromAngle(state[Kinematics.Yaw]));
            Tilt = (Quat.FromRotationVector(error.WithZ(0)) * Tilt).Normalised;
            state[TiltX] = state[TiltY] = 0;
        }
    }

    private static void SetAngles(Span<double> jacobian, int column, Vec3 value) =>
        (jacobian[TiltX * TumblingSize + column], jacobian[TiltY * TumblingSize + column], jacobian[Kinematics.Yaw * TumblingSize + column]) = value;

    /// <summary>How much further it has tilted in a short time, in the body's frame.</summary>
    private Vec3 Sway(double time, Vec2 axis) => (Rate.Xy.Into(axis) * time).WithZ(0);
}
