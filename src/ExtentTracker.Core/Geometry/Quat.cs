namespace ExtentTracker.Core.Geometry;

/// <summary>A rotation as a unit quaternion in Hamilton's convention, as in ROS.</summary>
public readonly record struct Quat(double X, double Y, double Z, double W)
{
    public static Quat Identity => new(0, 0, 0, 1);

    /// <summary>The heading of the rotated x axis, rad.</summary>
    public double Yaw => Math.Atan2(2 * (W * Z + X * Y), 1 - 2 * (Y * Y + Z * Z));

    internal Quat Inverse => new(-X, -Y, -Z, W);

    internal double Norm => Math.Sqrt(X * X + Y * Y + Z * Z + W * W);

    internal Quat Normalised => Norm is > 0 and var n ? new(X / n, Y / n, Z / n, W / n) : Identity;

    /// <summary>Axis times angle, the shorter way round.</summary>
    internal Vec3 RotationVector => Axis.Unit * (2 * Math.Atan2(Axis.Length, Math.Abs(W)) * (W < 0 ? -1 : 1));

    private Vec3 Axis => new(X, Y, Z);

    public static Quat operator *(Quat a, Quat b)
    {
        var v = b.Axis * a.W + a.Axis * b.W + a.Axis.Cross(b.Axis);
        return new(v.X, v.Y, v.Z, a.W * b.W - a.Axis.Dot(b.Axis));
    }

    public static Quat FromYaw(double yaw) => new(0, 0, Math.Sin(yaw / 2), Math.Cos(yaw / 2));

    public Vec3 Rotate(Vec3 v)
    {
        var t = Axis.Cross(v) * 2;
        return v + t * W + Axis.Cross(t);
    }

    internal static Quat FromRotationVector(Vec3 rotation)
    {
        var (sin, cos) = Math.SinCos(rotation.Length / 2);
        var v = rotation.Unit * sin;
        return new(v.X, v.Y, v.Z, cos);
    }
}
