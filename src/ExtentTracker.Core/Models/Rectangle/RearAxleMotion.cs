using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Models.Rectangle;

/// <summary>
/// The motion (15) of a box about its rear axle, with two more states: acceleration along the track, and the axle's
/// side slip. Each function takes the state's mean and writes its Jacobian. <c>front</c> is 1 when the box's x axis
/// points to the front, and -1 when to the back.
/// </summary>
internal static class RearAxleMotion
{
    public const int X = 0, Y = 1, Yaw = 2, HalfLength = 3, HalfWidth = 4, Speed = 5, YawRate = 6, Slip = 7, Acceleration = 8, Dimension = 9;

    /// <summary>How long a turn, a slip and an acceleration last, s.</summary>
    public const double TurnDuration = 4, SlipDuration = 2, AccelerationDuration = 2;

    // The rear axle lies a quarter of the full length behind the centre.
    private const double AxleShare = 0.5;

    /// <summary>From the rear axle to the centre, along the x axis.</summary>
    public static double Lever(ReadOnlySpan<double> state, int front) => front * AxleShare * state[HalfLength];

    /// <summary>Advances the state in place. The Jacobian is row-major.</summary>
    public static void Step(Span<double> state, double seconds, int front, Span<double> jacobian)
    {
        var (halfTurn, lever) = (state[YawRate] * seconds / 2, Lever(state, front));
        var (midway, swerve) = (Vec2.FromAngle(state[Yaw] + halfTurn), Vec2.FromAngle(halfTurn));

        // The chord of an arc is its length times sin(x)/x, taken by series where (15) would divide by zero.
        var small = Math.Abs(halfTurn) < 1e-3;
        var sinc = small ? 1 - halfTurn * halfTurn / 6 : swerve.Y / halfTurn;
        var sincSlope = small ? -halfTurn / 3 : (swerve.X - sinc) / halfTurn;
        var arc = new Vec2(state[Speed] + state[Acceleration] * seconds / 2, state[Slip]) * seconds;
        var move = (arc * sinc + new Vec2(0, 2 * lever * swerve.Y)).OutOf(midway);

        jacobian.Clear();
        for (var i = 0; i < Dimension; i++)
        {
            jacobian[i * Dimension + i] = 1;
        }

        SetColumn(jacobian, Yaw, move.Left);
        SetColumn(jacobian, HalfLength, midway.Left * (2 * front * AxleShare * swerve.Y));
        SetColumn(jacobian, Speed, midway * (seconds * sinc));
        SetColumn(jacobian, YawRate, (move.Left + (arc * sincSlope + new Vec2(0, 2 * lever * swerve.X)).OutOf(midway)) * (seconds / 2));
        SetColumn(jacobian, Slip, midway.Left * (seconds * sinc));
        SetColumn(jacobian, Acceleration, midway * (seconds * seconds / 2 * sinc));
        jacobian[Yaw * Dimension + YawRate] = jacobian[Speed * Dimension + Acceleration] = seconds;

        state[X] += move.X;
        state[Y] += move.Y;
        state[Yaw] += 2 * halfTurn;
        state[Speed] += state[Acceleration] * seconds;
        state[YawRate] *= jacobian[YawRate * Dimension + YawRate] = Math.Exp(-Math.Abs(seconds) / TurnDuration);
        state[Slip] *= jacobian[Slip * Dimension + Slip] = Math.Exp(-Math.Abs(seconds) / SlipDuration);
        state[Acceleration] *= jacobian[Acceleration * Dimension + Acceleration] = Math.Exp(-Math.Abs(seconds) / AccelerationDuration);
    }

    /// <summary>The speed over ground, along <paramref name="direction"/>, of the point of the body at <paramref name="offset"/> from the centre.</summary>
    public static double RangeRate(ReadOnlySpan<double> state, int front, Vec2 offset, Vec2 direction, Span<double> row)
    {
        var (along, across) = direction.Into(Vec2.FromAngle(state[Yaw]));
        var lever = Lever(state, front);
        var sideways = state[Slip] + lever * state[YawRate];
        row.Clear();
        row[Yaw] = state[Speed] * across - sideways * along;
        row[HalfLength] = front * AxleShare * state[YawRate] * across;
        row[Speed] = along;
        row[YawRate] = lever * across + offset.Cross(direction);
        row[Slip] = across;
        return state[Speed] * along + sideways * across + state[YawRate] * offset.Cross(direction);
    }

    private static void SetColumn(Span<double> jacobian, int column, Vec2 centreSlope) =>
        (jacobian[X * Dimension + column], jacobian[Y * Dimension + column]) = centreSlope;
}
