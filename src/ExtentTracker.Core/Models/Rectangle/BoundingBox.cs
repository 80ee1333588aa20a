using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Models.Rectangle;

/// <summary>A quantity that a perfect fit makes zero, and its derivatives by the five parameters of the box.</summary>
internal readonly record struct Condition(double Value, Vec2 ByCentre, double ByYaw = 0, Vec2 ByHalf = default);

/// <summary>
/// The parameters (1) of Broßeit, Rapp, Appenrodt and Dickmann, Probabilistic Rectangular-Shape Estimation for Extended
/// Object Tracking, whose equation numbers this folder uses. Sides count anticlockwise from the front, 0 to 3.
/// </summary>
internal readonly record struct BoundingBox(Vec2 Centre, double Yaw, Vec2 Half)
{
    public const int Sides = 4;

    public Vec2 Axis { get; } = Vec2.FromAngle(Yaw);

    public Vec2 Normal(int side) => side switch { 0 => Axis, 1 => Axis.Left, 2 => -Axis, _ => -Axis.Left };

    /// <summary>The side whose outward normal is nearest the given one.</summary>
    public int SideFacing(Vec2 normal)
    {
        var (along, across) = normal.Into(Axis);
        return Math.Abs(along) >= Math.Abs(across) ? (along > 0 ? 0 : 2) : (across > 0 ? 1 : 3);
    }

    /// <summary>(2): how far a point lies outside the line of a side.</summary>
    public Condition Outside(int side, Vec2 point)
    {
        var (normal, offset, reach) = (Normal(side), point - Centre, side % 2 == 0 ? new Vec2(1, 0) : new Vec2(0, 1));
        return new(normal.Dot(offset) - reach.Dot(Half), -normal, normal.Cross(offset), -reach);
    }

    /// <summary>How far a line's normal is turned from that of a side, rad.</summary>
    public Condition Skew(int side, Vec2 normal) => new(normal.Into(Normal(side)).Angle, default, -1);

    /// <summary>How far a point lies beyond the box in a unit direction, when its corners are rounded to <paramref name="radius"/>.</summary>
    public Condition Beyond(Vec2 direction, Vec2 point, double radius)
    {
        var (along, across) = direction.Into(Axis);
        var corner = new Vec2(Math.CopySign(Half.X - radius, along), Math.CopySign(Half.Y - radius, across));
        var reach = corner.X * along + corner.Y * across + radius;
        return new(direction.Dot(point - Centre) - reach, -direction, corner.Y * along - corner.X * across, new(-Math.Abs(along), -Math.Abs(across)));
    }

    /// <summary>(13): one of a side's three bounding points. <paramref name="place"/> is -1, 0 or 1, anticlockwise along it.</summary>
    public Vec2 BoundingPoint(int side, int place) =>
        Centre + (side % 2 == 0 ? new Vec2(Half.X, place * Half.Y) : new Vec2(Half.Y, place * Half.X)).OutOf(Normal(side));

    public Vec2 NearestBoundingPoint(int side, Vec2 point) =>
        BoundingPoint(side, (int)Math.Round(Math.Clamp(Normal(side).Cross(point - Centre) / (side % 2 == 0 ? Half.Y : Half.X), -1, 1)));
}
