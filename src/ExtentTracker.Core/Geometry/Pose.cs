namespace ExtentTracker.Core.Geometry;

/// <summary>A rigid transform: where a child frame lies in its parent.</summary>
public readonly record struct Pose(Vec3 Position, Quat Orientation)
{
    public static Pose Identity => new(default, Quat.Identity);

    internal Pose Inverse => new(-Orientation.Inverse.Rotate(Position), Orientation.Inverse);

    public static Pose operator *(Pose parent, Pose child) =>
        new(parent.Apply(child.Position), parent.Orientation * child.Orientation);

    /// <summary>Takes a point from the child frame to the parent.</summary>
    public Vec3 Apply(Vec3 point) => Orientation.Rotate(point) + Position;

    /// <summary>Constant-rate motion from <paramref name="a"/> to <paramref name="b"/>; a share outside 0 to 1 extrapolates.</summary>
    internal static Pose Interpolate(Pose a, Pose b, double share) => new(
        a.Position + (b.Position - a.Position) * share,
        Quat.FromRotationVector((b.Orientation * a.Orientation.Inverse).RotationVector * share) * a.Orientation);
}
