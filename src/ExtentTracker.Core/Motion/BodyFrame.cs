using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Motion;

/// <summary>A moving body's frame during one sweep, which is short enough for its turn to be taken to first order.</summary>
internal readonly record struct BodyFrame(Vec2 Position, Vec2 Velocity, Vec2 Axis, double YawRate, double Z = 0)
{
    /// <summary>Where on the body a point lies that was measured <paramref name="time"/> seconds from now.</summary>
    public Vec2 Local(Vec2 point, double time = 0)
    {
        var local = (point - Position - Velocity * time).Into(Axis);
        return local - local.Left * (YawRate * time);
    }

    /// <summary>As above, with the height over the frame's origin.</summary>
    public Vec3 Local(Vec3 point, double time = 0) => Local(point.Xy, time).WithZ(point.Z - Z);

    /// <summary>
    /// Writes how far a surface with the given <paramref name="normal"/> moves outwards, at the point <paramref name="local"/>,
    /// for each element of <see cref="Kinematics"/>: minus the Jacobian of <see cref="Local"/> along that normal.
    /// </summary>
    public void FillRow(Vec2 local, double time, Vec2 normal, Span<double> row)
    {
        var turn = YawRate * time;
        var direction = (normal + normal.Left * turn).OutOf(Axis);
        var unturned = (local + local.Left * turn) / (1 + turn * turn);
        (row[Kinematics.X], row[Kinematics.Y]) = direction;
        (row[Kinematics.Vx], row[Kinematics.Vy]) = direction * time;
        (row[Kinematics.Yaw], row[Kinematics.YawRate]) = (local.Cross(normal), unturned.Cross(normal) * time);
    }
}
