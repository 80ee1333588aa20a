using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Prediction;

/// <summary>
/// A body's motion in the plane as it goes on from now. Nobody keeps braking or turning for ever, so both fade
/// exponentially, as in Singer's model. A body that brakes to a halt stays there.
/// </summary>
/// <param name="Position">In the fixed frame.</param>
/// <param name="Yaw">Of the body, which turns with its course.</param>
/// <param name="Course">The direction of travel, rad.</param>
/// <param name="Speed">Never negative.</param>
/// <param name="Acceleration">Along the course.</param>
/// <param name="TurnRate">Of the course.</param>
internal readonly record struct Manoeuvre(Vec2 Position, double Yaw, double Course, double Speed, double Acceleration, double TurnRate)
{
    /// <summary>How long a driver keeps up a change of speed, s.</summary>
    private const double AccelerationTime = 2;

    /// <summary>How long a driver keeps the wheel turned, s.</summary>
    private const double TurnTime = 2;

    /// <summary>Steps up to this long are integrated to a centimetre, s.</summary>
    private const double LongestStep = 0.1;

    public Manoeuvre After(double seconds)
    {
        var (state, steps) = (this, (int)Math.Ceiling(seconds / LongestStep));
        for (var i = 0; i < steps; i++)
        {
            state = state.Step(seconds / steps);
        }

        return state;
    }

    private Manoeuvre Step(double seconds)
    {
        var (accelerationLeft, turnLeft) = (Math.Exp(-seconds / AccelerationTime), Math.Exp(-seconds / TurnTime));
        var speed = Math.Max(0, Speed + Acceleration * AccelerationTime * (1 - accelerationLeft));
        var turn = speed > 0 ? TurnRate * TurnTime * (1 - turnLeft) : 0;
        var way = Vec2.FromAngle(Course + turn / 2) * (seconds * (Speed + speed) / 2);
        return new(Position + way, Yaw + turn, Course + turn, speed, Acceleration * accelerationLeft, TurnRate * turnLeft);
    }
}
