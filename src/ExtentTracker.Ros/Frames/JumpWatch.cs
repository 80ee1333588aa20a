using ExtentTracker.Core.Geometry;
using ExtentTracker.Ros.Sensors;

namespace ExtentTracker.Ros.Frames;

/// <summary>Notices steps in the ego's pose that no vehicle could make, as when a localiser corrects itself.</summary>
internal sealed class JumpWatch
{
    /// <summary>Above odometry's jitter, and about where association would lose its objects anyway: m and rad.</summary>
    private const double Step = 1, Turn = 0.2;

    /// <summary>The most that tyres give, m/s², and that an agile robot does, rad/s².</summary>
    private const double Acceleration = 10, AngularAcceleration = 20;

    /// <summary>A twist is a mean over a sweep, so a jump spoils it for no longer than this, s.</summary>
    private const double Aftermath = 0.3;

    /// <summary>After a longer gap the last twist says nothing of where the ego should be, s.</summary>
    private const double Memory = 1;

    private FrameMotion _last;
    private long? _stamp;
    private long _trustedAt;

    public void Forget() => _stamp = null;

    /// <summary>Returns whether the pose has jumped. Twists that span a jump are replaced by the last sound one.</summary>
    public bool Check(long stamp, ref FrameMotion ego, ref FrameMotion sensor)
    {
        var (hasJumped, isSpoilt) = (false, false);
        if ((stamp - _stamp) / 1e9 is >= 0 and < Memory and var dt)
        {
            var (linear, angular) = _last.Twist;
            var turned = (ego.Pose.Orientation * (Quat.FromRotationVector(angular * dt) * _last.Pose.Orientation).Inverse).RotationVector;
            hasJumped = (ego.Pose.Position - _last.Pose.Position - linear * dt).Length > Step + Acceleration * dt * dt
                || turned.Length > Turn + AngularAcceleration * dt * dt / 2;

            // Half a step within a sweep of 0.1 s.
            isSpoilt = (stamp - _trustedAt) / 1e9 < Aftermath
                && ((ego.Twist.Linear - linear).Length > 5 * Step + Acceleration * dt || (ego.Twist.Angular - angular).Length > 5 * Turn + AngularAcceleration * dt);
        }

        if (isSpoilt)
        {
            var turn = ego.Pose.Orientation * _last.Pose.Orientation.Inverse;
            ego = ego with { Twist = new(turn.Rotate(_last.Twist.Linear), turn.Rotate(_last.Twist.Angular)) };
            sensor = ego.At(sensor.Pose);
        }

        (_last, _stamp, _trustedAt) = (ego, stamp, isSpoilt ? _trustedAt : stamp);
        return hasJumped;
    }
}
