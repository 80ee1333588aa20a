using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Motion;
using ExtentTracker.Ros.Health;
using ExtentTracker.Ros.Sensors;

namespace ExtentTracker.Ros.Frames;

/// <summary>Dead reckoning in the plane from the radars' static returns. The fixed frame is where the ego started.</summary>
internal sealed class RadarOdometry(WarningLog warnings)
{
    /// <summary>Seconds without an estimate before that is worth a warning.</summary>
    private const double Patience = 1;

    private readonly EgoVelocity _velocity = new();
    private long? _stamp;
    private double _estimatedAt;
    private Vec2 _position;
    private double _yaw;

    public Pose Pose => new(_position.WithZ(0), Quat.FromYaw(_yaw));

    public void Forget()
    {
        (_stamp, _position, _yaw) = (null, default, 0);
        _velocity.Reset();
    }

    /// <summary>Moves on to a scan's stamp and, if it is a radar's, learns from it. The mounting is the sensor's pose on the ego.</summary>
    public void Advance(PendingScan scan, Pose mounting)
    {
        var (time, seconds) = (scan.Stamp / 1e9, (scan.Stamp - _stamp) / 1e9 ?? 0);
        _estimatedAt = _stamp is null ? time : _estimatedAt;
        _stamp = scan.Stamp;
        if (scan.Sensor.Settings.IsRadar && !scan.Sweep.IsCompensated && _velocity.Update(time, scan.Sweep.Points, mounting, scan.Sensor.Settings.RangeRateNoise))
        {
            _estimatedAt = time;
        }
        else if (time - _estimatedAt > Patience)
        {
            warnings.Raise(KnownWarnings.NoEgoVelocity, Locator.Subject);
        }

        var turn = _velocity.YawRate * seconds;
        _position += _velocity.Velocity.OutOf(Vec2.FromAngle(_yaw + turn / 2)) * seconds;
        _yaw = Angles.Wrap(_yaw + turn);
    }

    /// <summary>The motion in the fixed frame of something mounted on the ego.</summary>
    public FrameMotion Carry(FrameMotion mounted)
    {
        var twist = new Twist(_velocity.Velocity.OutOf(Vec2.FromAngle(_yaw)).WithZ(0), new(0, 0, _velocity.YawRate));
        return new FrameMotion(Pose, twist).At(Pose * mounted.Pose);
    }
}
