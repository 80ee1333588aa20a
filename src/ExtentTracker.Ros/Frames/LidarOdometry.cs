using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Odometry;
using ExtentTracker.Ros.Health;
using ExtentTracker.Ros.Sensors;

namespace ExtentTracker.Ros.Frames;

/// <summary>Follows the ego by one lidar's sweeps, with the radars' Doppler for what those leave open. Other sensors are carried along.</summary>
internal sealed class LidarOdometry(EgoOptions footprint, WarningLog warnings) : IReckoning
{
    /// <summary>A radar's word holds for this long, s.</summary>
    private const double Fresh = 0.3;

    /// <summary>After this long another lidar takes over from a silent one, and doubt about the motion is worth a warning, s.</summary>
    private const double Grace = 1;

    private readonly LidarOdometer _odometer = new(footprint);
    private readonly EgoVelocity _doppler = new();
    private (Sensor Sensor, SensorKind Kind, Pose Mounting)? _lead;
    private double _time, _sweptAt, _firmAt, _dopplerAt = double.NegativeInfinity;

    public FrameMotion Body { get; private set; } = new(Pose.Identity, default);

    public Pose? Upright { get; private set; }

    public void Forget()
    {
        (_lead, Upright, _dopplerAt, Body) = (null, null, double.NegativeInfinity, new(Pose.Identity, default));
        _doppler.Reset();
    }

    public bool Advance(PendingScan scan, Pose sensor, Pose? ego, IReadOnlyList<TrackedObject> objects)
    {
        var (time, hasRevised) = (scan.Measured / 1e9, false);
        if (scan.Kind == SensorKind.Radar)
        {
            Listen(scan, sensor, time);
        }
        else if (TakesLead(scan, sensor, ego is null, time))
        {
            var sweep = new Scan { Time = time, Points = scan.Sweep.Points, Kind = scan.Kind, SensorPose = sensor, EgoPose = Upright ?? ego ?? sensor };
            _odometer.Update(sweep, new(objects, _time, Pose.Identity), DopplerAt(sensor, time)?.Linear);
            (_sweptAt, hasRevised) = (time, _odometer.HasRevised);
            Judge(scan.Sensor.Topic, time);
        }

        _time = time;
        if (_lead is { Mounting: var mounting })
        {
            var (pose, twist) = _odometer.At(time);
            Body = new FrameMotion(pose, twist).At(pose * mounting.Inverse);
        }
        else
        {
            Body = Body with { Twist = DopplerAt(Pose.Identity, time) ?? default };
        }

        return hasRevised;
    }

    private void Listen(PendingScan scan, Pose sensor, double time)
    {
        if (!scan.Sweep.IsCompensated && _doppler.Update(time, scan.Sweep.Points, sensor, scan.Sensor.Settings.RangeRateNoise))
        {
            _dopplerAt = time;
        }

        if (_lead is { Mounting: var mounting } && time - _sweptAt > Fresh && DopplerAt(mounting, time) is { } twist)
        {
            _odometer.Coast(time, twist);
        }
    }

    /// <summary>The motion of a mounted frame along its own axes, if a radar has just measured it.</summary>
    private Twist? DopplerAt(Pose mounting, double time)
    {
        var (linear, angular) = new FrameMotion(Pose.Identity, new(_doppler.Velocity.WithZ(0), new(0, 0, _doppler.YawRate))).At(mounting).Twist;
        return time - _dopplerAt < Fresh ? new(mounting.Orientation.Inverse.Rotate(linear), mounting.Orientation.Inverse.Rotate(angular)) : null;
    }

    /// <summary>The first lidar to be heard leads, until it falls silent or one that sees more than a plane is heard.</summary>
    private bool TakesLead(PendingScan scan, Pose sensor, bool isUnmounted, double time)
    {
        if (_lead is { } lead && (lead.Sensor == scan.Sensor ? lead.Kind == scan.Kind : scan.Kind >= lead.Kind && time - _sweptAt < Grace))
        {
            return lead.Sensor == scan.Sensor;
        }

        if (_lead is null && isUnmounted && Levelling.Find(scan, warnings) is { } upright)
        {
            Upright = sensor * upright;
            Body = new(Upright.Value.Inverse, default);
        }

        _odometer.Start(Body.Pose * sensor, time);
        (_lead, _firmAt) = ((scan.Sensor, scan.Kind, sensor), time);
        return true;
    }

    private void Judge(string topic, double time)
    {
        var isGuided = _odometer.Footing == Footing.Unconstrained && time - _dopplerAt < Fresh;
        _firmAt = _odometer.Footing == Footing.Firm || isGuided ? time : _firmAt;
        if (time - _firmAt > Grace)
        {
            warnings.Raise(_odometer.Footing == Footing.Lost ? OdometryWarnings.Lost : OdometryWarnings.Unconstrained, topic);
        }
    }
}
