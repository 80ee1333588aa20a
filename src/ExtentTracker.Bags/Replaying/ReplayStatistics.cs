using System.Text.Json;
using ExtentTracker.Ros;
using ExtentTracker.Ros.Health;
using ExtentTracker.Ros.Processing;

namespace ExtentTracker.Bags.Replaying;

/// <summary>Counts what a replay did, in fixed memory, and writes the stats file.</summary>
internal sealed class ReplayStatistics
{
    private const int FormatVersion = 1;

    private static readonly JsonSerializerOptions Indented = new() { WriteIndented = true };

    private readonly LatencyHistogram _segmentation = new();
    private readonly LatencyHistogram _tracking = new();
    private readonly LatencyHistogram _total = new();
    private readonly Dictionary<string, long> _byModel = [];
    private long _processed;
    private (long Scans, long Bytes) _warm;
    private long _allocated;
    private double _first;

    /// <summary>The scans that were published: the lines of the tracks file.</summary>
    public long Scans { get; private set; }

    public double ObjectsPerScan => (double)_byModel.Values.Sum() / Math.Max(1, Scans);

    public ObjectCensus Census { get; } = new();

    public double MedianLatency => _total.Percentile(0.5);

    /// <summary>Both threads' allocation, averaged over the scans after <see cref="MarkWarm"/>.</summary>
    public long AllocatedBytesPerScan => (_allocated - _warm.Bytes) / Math.Max(1, _processed - _warm.Scans);

    /// <param name="scan">Of any sensor.</param>
    /// <param name="allocated">By the replay so far, in bytes.</param>
    public void Add(in ProcessedScan scan, long allocated)
    {
        (_processed, _allocated) = (_processed + 1, allocated);
        if (!scan.IsPublished)
        {
            return;
        }

        _first = Scans++ == 0 ? scan.Latency.Total : _first;
        _segmentation.Add(scan.Latency.Segmentation);
        _tracking.Add(scan.Latency.Tracking);
        _total.Add(scan.Latency.Total);
        Census.Add(scan.Tracker.Objects);
        for (var i = 0; i < scan.Tracker.Objects.Count; i++)
        {
            var tracked = scan.Tracker.Objects[i];
            _byModel[tracked.Model] = _byModel.GetValueOrDefault(tracked.Model) + 1;
        }
    }

    /// <summary>Starts the count of allocation afresh, now that buffers have found their size.</summary>
    public void MarkWarm() => _warm = (_processed, _allocated);

    public byte[] ToJson(Pipeline pipeline, IEnumerable<RaisedWarning> warnings, bool isComplete)
    {
        var statistics = new
        {
            version = FormatVersion,
            complete = isComplete,
            scans = Scans,
            dropped = pipeline.Dropped,
            allocated_bytes_per_scan = AllocatedBytesPerScan,
            allocated_bytes = _allocated,
            peak_resident_bytes = System.Diagnostics.Process.GetCurrentProcess().PeakWorkingSet64,
            first_scan_ms = Math.Round(_first, 3),
            compiled_methods = pipeline.CompiledMethods,
            latency_ms = new { segmentation = Summary(_segmentation), tracking = Summary(_tracking), total = Summary(_total) },
            objects_per_scan = _byModel.OrderBy(entry => entry.Key, StringComparer.Ordinal).ToDictionary(entry => entry.Key, entry => Math.Round((double)entry.Value / Scans, 2)),
            objects = Census.Objects,
            movers = Census.Movers,
            classes = Census.Classes.ToDictionary(entry => entry.Class, entry => new { objects = entry.Objects, movers = entry.Movers }),
            sensors = pipeline.Sensors.Select(sensor => new { topic = sensor.Topic, received = sensor.Received, processed = sensor.Processed, dropped = sensor.Dropped }),
            warnings = warnings.Select(raised => new { id = raised.Warning.Id, subject = raised.Subject, detail = raised.Detail, count = raised.Count }),
        };
        return [.. JsonSerializer.SerializeToUtf8Bytes(statistics, Indented), (byte)'\n'];
    }

    private static object Summary(LatencyHistogram times) =>
        new { p50 = Math.Round(times.Percentile(0.5), 3), p99 = Math.Round(times.Percentile(0.99), 3), max = Math.Round(times.Max, 3) };
}
