using ExtentTracker.Core.Bodies;
using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Lab.Gathering;

/// <summary>Where a box lies in another frame, as a rule its body's steady frame.</summary>
internal readonly record struct Placement(Vec3 Centre, double Yaw)
{
    /// <summary>Of the body's box as it is now, with x towards the front.</summary>
    public static Placement Of(Body body, bool isReversed)
    {
        var centre = body.Extent.Box.Centre;
        return new(centre.Xy.OutOf(Vec2.FromAngle(body.Turned)).WithZ(centre.Z), body.Turned + (isReversed ? Math.PI : 0));
    }

    /// <summary>Takes a point into the frame of the box.</summary>
    public Vec3 Local(Vec3 point) => (point - Centre).Xy.Into(Vec2.FromAngle(Yaw)).WithZ(point.Z - Centre.Z);

    public Placement Local(Placement other) => new(Local(other.Centre), Angles.Wrap(other.Yaw - Yaw));
}
