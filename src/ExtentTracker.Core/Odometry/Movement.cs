using System.Numerics;
using System.Runtime.CompilerServices;
using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Odometry;

/// <summary>Where a sensor is at one time, and how it moves.</summary>
internal readonly record struct Movement(Pose Pose, Twist Twist)
{
    /// <summary>The same movement, seen from the frame in which its own frame has this pose.</summary>
    public static Movement operator *(Pose frame, Movement movement) =>
        new(frame * movement.Pose, new(frame.Orientation.Rotate(movement.Twist.Linear), frame.Orientation.Rotate(movement.Twist.Angular)));

    /// <summary>Carried on along an arc: the velocity turns with the sensor. Negative seconds go back.</summary>
    public Movement After(double seconds)
    {
        if (Twist == default)
        {
            return this;
        }

        var half = Quat.FromRotationVector(Twist.Angular * (seconds / 2));
        var midway = half.Rotate(Twist.Linear);
        return new(new(Pose.Position + midway * seconds, (half * half * Pose.Orientation).Normalised), Twist with { Linear = half.Rotate(midway) });
    }
}

/// <summary>Deskews returns and places them about a nearby origin, in single precision.</summary>
internal readonly struct Placement(Movement movement, Vec3 origin)
{
    private readonly Vector3 _x = movement.Pose.Orientation.Rotate(new(1, 0, 0)).Narrow();
    private readonly Vector3 _y = movement.Pose.Orientation.Rotate(new(0, 1, 0)).Narrow();
    private readonly Vector3 _z = movement.Pose.Orientation.Rotate(new(0, 0, 1)).Narrow();
    private readonly Vector3 _velocity = movement.Twist.Linear.Narrow();
    private readonly Vector3 _spin = movement.Twist.Angular.Narrow();

    public Vector3 Sensor { get; } = (movement.Pose.Position - origin).Narrow();

    /// <summary>From the sensor to a return, which is given in the sensor's frame with its time as W.</summary>
    [MethodImpl(Compile.Inline)]
    public Vector3 Arm(Vector4 point)
    {
        var arm = _x * point.X + _y * point.Y + _z * point.Z;
        var turn = _spin * point.W;
        var swing = Vector3.Cross(turn, arm);
        return arm + swing + Vector3.Cross(turn, swing) * 0.5f + _velocity * point.W;
    }

    [MethodImpl(Compile.Inline)]
    public Vector3 Place(Vector4 point) => Sensor + Arm(point);

    /// <summary>Without deskewing.</summary>
    [MethodImpl(Compile.Inline)]
    public Vector3 PlaceAtOnce(Vector3 point) => Sensor + _x * point.X + _y * point.Y + _z * point.Z;
}
