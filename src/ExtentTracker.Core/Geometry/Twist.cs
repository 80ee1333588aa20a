namespace ExtentTracker.Core.Geometry;

/// <summary>The velocity of a frame's origin (m/s) and its angular rate (rad/s), both along the fixed frame's axes.</summary>
public readonly record struct Twist(Vec3 Linear, Vec3 Angular)
{
    internal static Twist Between(Pose from, Pose to, double seconds) => new(
        (to.Position - from.Position) / seconds,
        (to.Orientation * from.Orientation.Inverse).RotationVector / seconds);
}
