using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Motion;
using ExtentTracker.Ros.Health;
using ExtentTracker.Ros.Sensors;

namespace ExtentTracker.Ros.Frames;

/// <summary>Dead reckoning in the plane from the radars' static returns.</summary>
internal sealed class RadarOdometry(WarningLog warnings) : IReckoning
{
    /// <summary>Seconds without an estimate before that is worth a warning.</summary>
    private const double Grace = 1;

    private readonly EgoVelocity _velocity = new();
    private long? _stamp;
    private double _estimatedAt;
    private Vec2 _position;
    private double _yaw;

    public FrameMotion Body => new(
        new(_position.WithZ(0), Quat.FromYaw(_yaw)),
        new(_velocity.Velocity.OutOf(Vec2.FromAngle(_yaw)).WithZ(0), new(0, 0, _velocity.YawRate)));

    public Pose? Upright => null;

    public void Forget()
    {
        (_stamp, _position, _yaw) = (null, default, 0);
        _velocity.Reset();
    }

    public bool Advance(PendingScan scan, Pose sensor, Pose? ego, IReadOnlyList<TrackedObject> objects)
    {
        var (time, seconds) = (scan.Stamp / 1e9, (scan.Stamp - _stamp) / 1e9 ?? 0);
        _estimatedAt = _stamp is null ? time : _estimatedAt;
        _stamp = scan.Stamp;
        if (scan.Sensor.Settings.IsRadar && !scan.Sweep.IsCompensated && _velocity.Update(time, scan.Sweep.Points, sensor, scan.Sensor.Settings.RangeRateNoise))
        {
            _estimatedAt = time;
        }
        else if (time - _estimatedAt > Grace)
        {
            warnings.Raise(KnownWarnings.NoEgoVelocity, Locator.Subject);
        }

        var turn = _velocity.YawRate * seconds;
        _position += _velocity.Velocity.OutOf(Vec2.FromAngle(_yaw + turn / 2)) * seconds;
        _yaw = Angles.Wrap(_yaw + turn);
        return false;
    }
}
