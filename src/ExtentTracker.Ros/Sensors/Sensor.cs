using ExtentTracker.Core;
using ExtentTracker.Ros.Clouds;
using ExtentTracker.Ros.Health;
using ExtentTracker.Ros.Parameters;
using ExtentTracker.Ros.Serialization;

namespace ExtentTracker.Ros.Sensors;

/// <summary>One lidar or radar: its settings, its scans' buffers, its rhythm and its counts.</summary>
internal sealed class Sensor(SensorSettings settings, int index, WarningLog warnings)
{
    /// <summary>Tracks mean nothing after a longer pause, s.</summary>
    public const double LongestGap = 10;

    /// <summary>The weight of the newest value in a running mean.</summary>
    private const double Smoothing = 0.25;

    private readonly SweepDecoder _decoder = new(settings, warnings);
    private readonly Stack<PendingScan> _spare = [];
    private readonly PlaneWatch _plane = new(settings.Planar);
    private readonly DopplerWatch _doppler = new(settings.Topic, warnings);
    private readonly DopplerLimit _limit = new(settings.DopplerLimit);
    private long _dropsInARow;
    private long _previousStamp;

    public SensorSettings Settings => settings;

    public string Topic => settings.Topic;

    public int Index => index;

    public long Received { get; private set; }

    public long Processed { get; private set; }

    /// <summary>Scans that were skipped, or lost before they arrived.</summary>
    public long Dropped { get; private set; }

    public long Late { get; private set; }

    public long Lost { get; private set; }

    /// <summary>The mean time between stamps, s; zero until it is known.</summary>
    public double Period { get; private set; }

    /// <summary>The mean work on one scan, s.</summary>
    public double Cost { get; private set; }

    /// <summary>When the latest scan arrived, on the queue's clock; null before the first.</summary>
    public double? HeardAt { get; set; }

    /// <summary>The latest frame that a scan named.</summary>
    public string? Frame { get; set; }

    public bool IsUnstamped { get; set; }

    /// <summary>The stamp of the newest scan that was queued since time last jumped.</summary>
    public long? NewestStamp { get; set; }

    /// <summary>Whether its latest scan found no transform.</summary>
    public bool IsUnplaced { get; set; }

    /// <summary>False while scan after scan is dropped: a second's worth at the usual 10 Hz.</summary>
    public bool IsServing => _dropsInARow < 10;

    /// <summary>Makes the buffer for a first lidar scan, which would otherwise pay for it.</summary>
    public void Reserve()
    {
        var scan = new PendingScan(this);
        scan.Sweep.Points.Reserve();
        _spare.Push(scan);
    }

    /// <summary>Null for a message that cannot be used, which is counted.</summary>
    public PendingScan? Decode(string type, ReadOnlySpan<byte> payload, MessageEncoding encoding)
    {
        Received++;
        var scan = _spare.TryPop(out var spare) ? spare : new(this);
        try
        {
            _decoder.Decode(type, payload, encoding, scan.Sweep);
            scan.Stamp = scan.Sweep.Header.Stamp.Nanoseconds;
            return scan;
        }
        catch (InputException fault)
        {
            Drop(scan, KnownWarnings.BadMessage, fault.Message);
            return null;
        }
    }

    /// <summary>Learns the period from a new stamp, and returns the seconds since the one before.</summary>
    public double Step(long stamp)
    {
        var step = HeardAt is null ? 0 : (stamp - _previousStamp) / 1e9;
        _previousStamp = stamp;
        if (step is > 0 and < LongestGap)
        {
            // A gap must not pass for a slower rate.
            Period = Period == 0 ? step : Period + Smoothing * (Math.Min(step, 2 * Period) - Period);
        }

        return step;
    }

    /// <summary>What a sweep shows it to be, once its points are in the sensor's frame.</summary>
    public SensorKind KindBy(Sweep sweep) => settings.IsRadar ? SensorKind.Radar : sweep.IsLaserScan || _plane.IsPlanar(sweep.Points) ? SensorKind.PlanarLidar : SensorKind.Lidar;

    /// <summary>The scan as the tracker takes it.</summary>
    /// <param name="scan">The decoded scan.</param>
    /// <param name="motion">The sensor's, in the fixed frame.</param>
    /// <param name="ego">The base frame's.</param>
    /// <param name="isDeskewed">Whether the points came in a frame that stands still, and so already allow for the sensor's motion.</param>
    public Scan ToScan(PendingScan scan, FrameMotion motion, FrameMotion ego, bool isDeskewed)
    {
        var sweep = scan.Sweep;
        if (settings.IsRadar)
        {
            var velocity = motion.Pose.Orientation.Inverse.Rotate(motion.Twist.Linear);
            if (sweep.IsCompensated)
            {
                DopplerWatch.RestoreEgoMotion(sweep.Points, velocity);
            }

            _limit.Unwrap(sweep.Points, velocity);
            _doppler.Check(sweep.Points, velocity, sweep.IsCompensated);
        }

        return new()
        {
            Time = scan.Measured / 1e9,
            Points = sweep.Points,
            SensorPose = motion.Pose,
            SensorTwist = isDeskewed && !settings.IsRadar ? default : motion.Twist,
            EgoPose = ego.Pose,
            EgoTwist = ego.Twist,
            Kind = scan.Kind,
            Sensor = index,
            RangeNoise = settings.RangeNoise,
            BearingNoise = settings.BearingNoise,
            RangeRateNoise = settings.RangeRateNoise,
            RangeRateSpan = _limit.Span,
        };
    }

    public void Lose(long count)
    {
        if (count > 0)
        {
            (Lost, Dropped) = (Lost + count, Dropped + count);
            warnings.Raise(KnownWarnings.MessagesLost, Topic);
        }
    }

    public void Finish(PendingScan scan, double milliseconds)
    {
        (Processed, _dropsInARow) = (Processed + 1, 0);
        Cost += Smoothing * (milliseconds / 1000 - Cost);
        _spare.Push(scan);
    }

    public void Drop(PendingScan scan, Warning reason, string detail)
    {
        Late += reason == KnownWarnings.LateScan ? 1 : 0;
        warnings.Raise(reason, Topic, detail);
        Discard(scan);
    }

    public void Discard(PendingScan scan)
    {
        (Dropped, _dropsInARow) = (Dropped + 1, _dropsInARow + 1);
        _spare.Push(scan);
    }
}
