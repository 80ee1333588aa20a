using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Lab.Metrics;
using ExtentTracker.Ros.Messages;

namespace ExtentTracker.Lab.Evaluation;

/// <summary>A label or a track on one line of a tracks file. <paramref name="Points"/> is the number of returns on a label, where that is known.</summary>
internal sealed record ObjectBox(long Id, string Class, Vec3 Centre, double Yaw, Vec3 Size, Vec2 Velocity, int? Points = null)
{
    public const string Unknown = "unknown";

    /// <summary>Faster than 1 m/s.</summary>
    public bool IsMover => Velocity.Length > 1;

    public static ObjectBox From(TrackedObjectMsg track)
    {
        var pose = track.Pose.Pose.ToPose();
        return new((long)track.Id, track.ClassName ?? Unknown, pose.Position, pose.Orientation.Yaw, track.Size.ToVec3(), track.Twist.Twist.Linear.ToVec3().Xy);
    }

    public double DistanceTo(ObjectBox other) => (Centre - other.Centre).Xy.Length;

    /// <summary>Whether a track is near enough to this label to match it: within 2 m, or a third of its length if that is more.</summary>
    public bool Admits(ObjectBox track) => DistanceTo(track) <= Math.Max(2, Size.X / 3);

    /// <summary>Intersection over union in the ground plane.</summary>
    public double Iou(ObjectBox other) => DistanceTo(other) > (Size.Xy.Length + other.Size.Xy.Length) / 2 ? 0 : PolygonIou.Of(Corners(), other.Corners());

    private Vec2[] Corners() =>
    [
        .. from side in new Vec2[] { new(1, 1), new(-1, 1), new(-1, -1), new(1, -1) }
           select Centre.Xy + new Vec2(side.X * Size.X / 2, side.Y * Size.Y / 2).OutOf(Vec2.FromAngle(Yaw)),
    ];

    public static ObjectBox Of(TrackedObject item) => new(item.Id, item.Class, item.Pose.Position, item.Pose.Orientation.Yaw, item.Size, item.Velocity.Xy);
}
