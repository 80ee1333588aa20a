using ExtentTracker.Ros.Frames;
using ExtentTracker.Ros.Health;
using ExtentTracker.Ros.Parameters;
using ExtentTracker.Ros.Sensors;

namespace ExtentTracker.Ros.Input;

/// <summary>Gives out all sensors' scans in order of stamp, each after a bounded wait for its transforms and for older scans.</summary>
internal sealed class ScanQueue
{
    /// <summary>However the clock stands, no more scans than this wait for each sensor.</summary>
    private const int DepthPerSensor = 64;

    /// <summary>The most that one scan advances replay's clock, so that a wild stamp does not end every wait, s.</summary>
    private const double LongestStep = 0.5;

    /// <summary>A sensor's next stamp is taken to be at least this share of its period after its last.</summary>
    private const double Regularity = 0.8;

    /// <summary>On simulated time nobody waits for the result, and only this much work may pile up before scans are skipped, s.</summary>
    private const double LongestSimulatedBacklog = 5;

    private readonly List<PendingScan> _scans = [];
    private readonly Locator _locator;
    private readonly Timeline _timeline;
    private InputOptions _options;
    private (int Epoch, long Stamp) _taken = (0, long.MinValue);
    private double? _firstHeard;

    public ScanQueue(Sensor[] sensors, Locator locator, WarningLog warnings, InputOptions options, bool isLive)
    {
        (Sensors, _locator, _options, IsLive) = (sensors, locator, options, isLive);
        _timeline = new(sensors, IsRunning, warnings);
    }

    public Sensor[] Sensors { get; }

    public bool IsLive { get; }

    public NodeClock NodeClock { get; } = new();

    /// <summary>Seconds that never run back: of the node's clock when live, and of the scans' own progress in replay.</summary>
    public double Clock { get; private set; }

    /// <summary>How many times time has jumped.</summary>
    public int Epoch => _timeline.Epoch;

    /// <summary>Whether a lidar is running, or may yet start.</summary>
    public bool HasLidar
    {
        get
        {
            foreach (var sensor in Sensors)
            {
                if (!sensor.Settings.IsRadar && (sensor.HeardAt is null ? Clock - _firstHeard < _options.SensorTimeout : IsRunning(sensor) && sensor.IsServing))
                {
                    return true;
                }
            }

            return false;
        }
    }

    public bool IsRunning(Sensor sensor) => Clock - sensor.HeardAt <= Math.Max(_options.SensorTimeout, 3 * sensor.Period);

    public void Advance(long now, InputOptions options)
    {
        NodeClock.Advance(now);
        (Clock, _options) = (IsLive ? NodeClock.Elapsed : Clock, options);
    }

    public void Add(PendingScan scan, long now)
    {
        var step = scan.Sensor.Step(scan.Stamp);
        if (!IsLive && scan.Sensor.HeardAt is { } heard)
        {
            Clock = Math.Max(Clock, heard + Math.Clamp(step, 0, LongestStep));
        }

        _firstHeard ??= Clock;
        scan.Sensor.HeardAt = scan.Arrival = Clock;
        foreach (var accepted in _timeline.Admit(scan, IsLive ? NodeClock.Time(now) : now))
        {
            Insert(accepted);
        }
    }

    /// <summary>The next scan to track, or null while it must wait. A final call waits for nothing.</summary>
    public PendingScan? Take(bool isFinal)
    {
        while (_scans is [var head, ..])
        {
            if (!isFinal && head.Epoch == Epoch && _scans.Count < DepthPerSensor * Sensors.Length && (AwaitsOlder(head) || AwaitsTransform(head)))
            {
                break;
            }

            if (IsLive && SkipBacklog(head))
            {
                continue;
            }

            _scans.RemoveAt(0);
            _taken = (head.Epoch, head.Stamp);
            return head;
        }

        return null;
    }

    /// <summary>Gives up the scans with stray stamps, which no later one will confirm.</summary>
    public void DropStrays() => _timeline.DropStrays();

    private void Insert(PendingScan scan)
    {
        if ((scan.Epoch, scan.Stamp).CompareTo(_taken) < 0)
        {
            scan.Drop(KnownWarnings.LateScan, FormattableString.Invariant($"by {(_taken.Stamp - scan.Stamp) / 1e9:0.0##} s"));
            return;
        }

        var index = _scans.Count;
        while (index > 0 && Rank(scan).CompareTo(Rank(_scans[index - 1])) < 0)
        {
            index--;
        }

        _scans.Insert(index, scan);
    }

    /// <summary>Of equal stamps the radar's goes first, so that the objects published for the lidar's have both.</summary>
    private static (int, long, bool, int) Rank(PendingScan scan) => (scan.Epoch, scan.Stamp, !scan.Sensor.Settings.IsRadar, scan.Sensor.Index);

    private bool AwaitsOlder(PendingScan scan)
    {
        // Nothing is published for a radar scan while a lidar runs, so it can afford to wait rather than make the lidar late.
        var canLinger = scan.Sensor.Settings.IsRadar && _scans.TrueForAll(static queued => queued.Sensor.Settings.IsRadar);
        foreach (var other in Sensors)
        {
            var lingers = canLinger && !other.Settings.IsRadar && other.IsServing;
            var patience = lingers ? _options.SensorTimeout : _options.ReorderWait;
            if (other != scan.Sensor && Clock - scan.Arrival < patience && MaySendOlder(other, scan.Stamp, lingers, patience))
            {
                return true;
            }
        }

        return false;
    }

    private bool MaySendOlder(Sensor sensor, long stamp, bool lingers, double patience)
    {
        // In replay a wait costs nothing, so even a lidar that has stopped gets its chance to return.
        var isExpected = (lingers && !IsLive) || (sensor.HeardAt is null ? Clock - _firstHeard < patience : IsRunning(sensor));
        return isExpected && (sensor.NewestStamp is { } newest ? (stamp - newest) / 1e9 > (lingers ? 0 : Regularity * sensor.Period) : sensor.IsServing);
    }

    private bool AwaitsTransform(PendingScan scan) => Clock - scan.Arrival < _options.TfTimeout && _locator.ReadinessOf(scan) switch
    {
        Readiness.Ready => false,

        // A sensor whose frame is known to be missing must not hold up the others.
        Readiness.Missing when scan.Sensor.IsUnplaced => !HasPlacedSensor(),
        _ => true,
    };

    private bool HasPlacedSensor()
    {
        foreach (var sensor in Sensors)
        {
            if (IsRunning(sensor) && !sensor.IsUnplaced)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>A burst is worked off. A sensor skips to its newest scan once a scan takes longer than its period, or its backlog would take longer than a scan may wait.</summary>
    private bool SkipBacklog(PendingScan head)
    {
        var sensor = head.Sensor;
        var newest = _scans.Count - 1;
        while (newest > 0 && (_scans[newest].Sensor != sensor || _scans[newest].Epoch != head.Epoch || _locator.ReadinessOf(_scans[newest]) != Readiness.Ready))
        {
            newest--;
        }

        var work = 0.0;
        for (var i = 0; i < newest; i++)
        {
            work += _scans[i].Sensor == sensor ? sensor.Cost : 0;
        }

        var isBearable = NodeClock.IsSimulated ? work <= LongestSimulatedBacklog : sensor.Cost <= sensor.Period && work <= _options.TfTimeout + _options.ReorderWait;
        if (newest == 0 || isBearable)
        {
            return false;
        }

        for (var i = newest - 1; i >= 0; i--)
        {
            if (_scans[i].Sensor == sensor)
            {
                _scans[i].Drop(KnownWarnings.FallingBehind);
                _scans.RemoveAt(i);
            }
        }

        return true;
    }
}
