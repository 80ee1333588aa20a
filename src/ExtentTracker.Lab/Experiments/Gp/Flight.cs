using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Lab.Experiments.Gp;

/// <summary>A motion through space, as velocity and angular rate by time. The paper gives its two only in words and pictures.</summary>
internal sealed record Flight(string Name, Func<double, Twist> TwistAt)
{
    public static Flight Linear { get; } = new("linear", _ => new Twist(new(10, 0, 0), default));

    /// <summary>0.5 m/s on a climbing and sinking curve of 5 m radius, while turning at up to 0.2 rad/s about each axis.</summary>
    public static Flight Complex { get; } = new("complex", t => new Twist(
        Vec2.FromAngle(0.1 * t).WithZ(0.5 * Math.Sin(0.2 * t)).Unit * 0.5,
        new Vec3(Math.Sin(0.15 * t), Math.Sin(0.2 * t), Math.Sin(0.1 * t)) * 0.2));

    public Pose Advance(Pose pose, double time, double seconds)
    {
        var twist = TwistAt(time + seconds / 2);
        return new Pose(pose.Position + twist.Linear * seconds, Quat.FromRotationVector(twist.Angular * seconds) * pose.Orientation);
    }
}
