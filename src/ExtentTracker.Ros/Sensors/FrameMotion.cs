using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Ros.Sensors;

internal readonly record struct FrameMotion(Pose Pose, Twist Twist)
{
    /// <summary>The motion of another frame on the same rigid body.</summary>
    public FrameMotion At(Pose other) => new(other, Twist with { Linear = Twist.Linear + Twist.Angular.Cross(other.Position - Pose.Position) });
}
