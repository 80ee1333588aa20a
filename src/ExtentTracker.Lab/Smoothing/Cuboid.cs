using ExtentTracker.Core.Geometry;
using ExtentTracker.Lab.Gathering;

namespace ExtentTracker.Lab.Smoothing;

/// <summary>An upright box.</summary>
internal readonly record struct Cuboid(Vec3 Centre, double Yaw, Vec3 Size)
{
    public Placement Placement => new(Centre, Yaw);

    public double Area => Size.X * Size.Y;

    public IEnumerable<Vec2> Corners()
    {
        var (axis, centre) = (Vec2.FromAngle(Yaw), Centre.Xy);
        Vec2 along = axis * (Size.X / 2), across = axis.Left * (Size.Y / 2);
        return [centre + along + across, centre - along + across, centre - along - across, centre + along - across];
    }

    /// <summary>This box of a frame, in that frame's parent.</summary>
    public Cuboid OutOf(Placement frame) => this with { Centre = frame.Centre + Centre.Xy.OutOf(Vec2.FromAngle(frame.Yaw)).WithZ(Centre.Z), Yaw = frame.Yaw + Yaw };

    public Cuboid Into(Placement frame) => this with { Centre = frame.Local(Centre), Yaw = Yaw - frame.Yaw };

    /// <summary>Its length and width along the axes of another direction.</summary>
    public Vec2 SpanAlong(double yaw)
    {
        var (sin, cos) = Math.SinCos(Yaw - yaw);
        return new(Math.Abs(cos) * Size.X + Math.Abs(sin) * Size.Y, Math.Abs(sin) * Size.X + Math.Abs(cos) * Size.Y);
    }

    /// <summary>Whether another box is no more than a part of this one: smaller, and with its centre inside.</summary>
    public bool Covers(in Cuboid other) => other.Area <= Area && (other.Centre - Centre).Xy.LengthSquared < Size.Xy.LengthSquared && Holds(Placement.Local(other.Centre), 0);

    /// <summary>Whether a point of its own frame lies inside, or no more than a margin outside.</summary>
    public bool Holds(Vec3 local, double margin) =>
        Math.Abs(local.X) < Size.X / 2 + margin && Math.Abs(local.Y) < Size.Y / 2 + margin && Math.Abs(local.Z) < Size.Z / 2 + margin;
}
