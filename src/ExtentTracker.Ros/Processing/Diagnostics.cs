using ExtentTracker.Core;
using ExtentTracker.Ros.Frames;
using ExtentTracker.Ros.Input;
using ExtentTracker.Ros.Health;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Parameters;
using ExtentTracker.Ros.Sensors;
using ExtentTracker.Ros.Serialization;

namespace ExtentTracker.Ros.Processing;

/// <summary>Once a second, the state of each sensor, of tf and of the tracker; and warnings of what has not happened.</summary>
internal sealed class Diagnostics(string node, IEnumerable<string> sensorTopics, ScanQueue queue, Locator locator, Tracker tracker, WarningLog warnings)
{
    /// <summary>Seconds.</summary>
    private const double Period = 1;

    /// <summary>Long enough for discovery and for drivers launched with the node, s.</summary>
    private const double StartUp = 5;

    /// <summary>The default topics stand for sensors that the user may well not have.</summary>
    private static readonly string[] OptionalTopics = [.. new NodeOptions().LidarTopics, .. new NodeOptions().RadarTopics];

    private readonly string[] _names = [.. queue.Sensors.Select(sensor => sensor.Topic).Append("tf").Append("tracker").Select(part => $"{node}: {part}")];
    private readonly bool[] _hasStopped = new bool[queue.Sensors.Length];
    private DiagnosticArrayMsg _message;
    private (int Scans, double Sum, double Max) _latency;
    private (long Restarts, long Overflows) _seen;
    private double _reportedAt;

    public bool IsDue => Now - _reportedAt >= Period;

    /// <summary>A monitor must hear from a live node even while its simulation is paused.</summary>
    private double Now => queue.IsLive ? queue.NodeClock.WallElapsed : queue.Clock;

    public void Record(in ProcessedScan scan)
    {
        if (scan.IsPublished)
        {
            _latency = (_latency.Scans + 1, _latency.Sum + scan.Latency.Total, Math.Max(_latency.Max, scan.Latency.Total));
        }

        if (tracker.Restarts > _seen.Restarts)
        {
            warnings.Raise(KnownWarnings.FilterRestarted, KnownWarnings.TrackerSubject);
        }

        if (tracker.Overflows > _seen.Overflows)
        {
            warnings.Raise(KnownWarnings.TooManyTracks, KnownWarnings.TrackerSubject);
        }

        _seen = (tracker.Restarts, tracker.Overflows);
    }

    public ref DiagnosticArrayMsg Report(long stamp)
    {
        _reportedAt = Now;
        _message.Header = HeaderMsg.At(stamp, "");
        _message.Status.Clear();
        var hasData = Array.Exists(queue.Sensors, static sensor => sensor.Received > 0);
        if (!hasData && queue.Clock >= StartUp)
        {
            warnings.Raise(KnownWarnings.NoData, KnownWarnings.TrackerSubject, "it listens to " + string.Join(", ", sensorTopics));
        }

        foreach (var sensor in queue.Sensors)
        {
            ReportSensor(sensor, hasData);
        }

        ref var tf = ref Next(Locator.Subject);
        if (locator.IsFailing)
        {
            (tf.Level, tf.Message) = (DiagnosticStatusMsg.Error, "The latest scan could not be placed in the fixed frame.");
        }

        Add(ref tf, "failures", locator.Failures);
        ReportTracker();
        return ref _message;
    }

    private static void Add(ref DiagnosticStatusMsg status, string key, double value, string format = "F0")
    {
        ref var pair = ref status.Values.Next();
        pair.Key = key;
        pair.Value.Clear();
        pair.Value.Append(value, format);
    }

    private void ReportSensor(Sensor sensor, bool hasData)
    {
        var isRunning = queue.IsRunning(sensor);
        var hasStopped = sensor.HeardAt is not null && !isRunning;
        if (hasStopped && !_hasStopped[sensor.Index])
        {
            warnings.Raise(KnownWarnings.SensorStopped, sensor.Topic);
        }

        _hasStopped[sensor.Index] = hasStopped;
        ref var status = ref Next(sensor.Topic);
        (status.Level, status.Message) = sensor.Received == 0 ? (hasData && OptionalTopics.Contains(sensor.Topic) ? DiagnosticStatusMsg.Ok : DiagnosticStatusMsg.Stale, "Nothing has arrived.")
            : hasStopped ? (DiagnosticStatusMsg.Stale, KnownWarnings.SensorStopped.Cause)
            : (sensor.IsServing ? status.Level : DiagnosticStatusMsg.Error, status.Message);
        Add(ref status, "rate_hz", isRunning && sensor.Period > 0 ? 1 / sensor.Period : 0, "F1");
        Add(ref status, "silent_s", queue.Clock - (sensor.HeardAt ?? 0), "F2");
        Add(ref status, "received", sensor.Received);
        Add(ref status, "processed", sensor.Processed);
        Add(ref status, "dropped", sensor.Dropped);
        Add(ref status, "late", sensor.Late);
        Add(ref status, "lost", sensor.Lost);
    }

    private void ReportTracker()
    {
        Span<int> byMode = [0, 0, 0];
        for (var i = 0; i < tracker.Objects.Count; i++)
        {
            byMode[(int)tracker.Objects[i].Mode]++;
        }

        ref var status = ref Next(KnownWarnings.TrackerSubject);
        Add(ref status, "latency_mean_ms", _latency.Sum / Math.Max(_latency.Scans, 1), "F2");
        Add(ref status, "latency_max_ms", _latency.Max, "F2");
        Add(ref status, "tracks", tracker.Objects.Count);
        Add(ref status, "tracks_vista", byMode[(int)TrackMode.Vista]);
        Add(ref status, "tracks_action", byMode[(int)TrackMode.Action]);
        Add(ref status, "tracks_personal", byMode[(int)TrackMode.Personal]);
        Add(ref status, "filter_restarts", tracker.Restarts);
        _latency = default;
    }

    private ref DiagnosticStatusMsg Next(string subject)
    {
        var trouble = warnings.Current(subject);
        ref var status = ref _message.Status.Next();
        (status.Name, status.HardwareId) = (_names[_message.Status.Count - 1], node);
        (status.Level, status.Message) = trouble is null ? (DiagnosticStatusMsg.Ok, "OK") : (DiagnosticStatusMsg.Warn, trouble.Cause);
        status.Values.Clear();
        return ref status;
    }
}
