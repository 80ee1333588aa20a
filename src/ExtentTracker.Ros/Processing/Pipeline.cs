using System.Runtime;
using ExtentTracker.Core;
using ExtentTracker.Ros.Frames;
using ExtentTracker.Ros.Health;
using ExtentTracker.Ros.Input;
using ExtentTracker.Ros.Output;
using ExtentTracker.Ros.Parameters;
using ExtentTracker.Ros.Sensors;
using ExtentTracker.Ros.Serialization;
using ExtentTracker.Ros.Transport;
using Microsoft.Extensions.Logging;

namespace ExtentTracker.Ros.Processing;

/// <summary>
/// The node without its transport: serialised messages in by topic, serialised messages out to a sink. Not thread-safe.
/// Wherever it takes <c>now</c>, that is nanoseconds of Unix time when live and the bag's log time in replay.
/// </summary>
internal sealed class Pipeline
{
    private readonly ParameterSet _parameters;
    private readonly Locator _locator;
    private readonly ScanQueue _queue;
    private readonly Inputs _inputs;
    private readonly Outputs _outputs;
    private readonly Diagnostics _diagnostics;
    private readonly OutcomeWatch _outcome;
    private readonly TimeProvider _stopwatch;
    private int _epoch;
    private bool _knowsLag;

    /// <param name="parameters">Live ones take effect on the next scan.</param>
    /// <param name="sink">Takes the outputs.</param>
    /// <param name="logger">Takes the warnings.</param>
    /// <param name="live">Whether waits run on <c>now</c>, or on /clock under use_sim_time, and a backlog is skipped. Otherwise the result depends on the messages alone.</param>
    /// <param name="node">The live node, whose names after remapping are those that diagnostics give.</param>
    /// <param name="tracker">One that was made with these parameters; else a new one is.</param>
    /// <param name="stopwatch">Times the work, which decides whether a live backlog is skipped; the system's by default.</param>
    /// <exception cref="InputException">The parameters do not fit together.</exception>
    public Pipeline(ParameterSet parameters, IOutputSink sink, ILogger logger, bool live, ITransport? node = null, Tracker? tracker = null, TimeProvider? stopwatch = null)
    {
        var options = parameters.Options;
        (_parameters, _stopwatch) = (parameters, stopwatch ?? TimeProvider.System);
        Warnings = new(logger);
        Tracker = tracker ?? new(options.Tracker);
        _locator = new(options, Warnings);
        _queue = new([.. SensorSettings.AllOf(options).Select((settings, index) => new Sensor(settings, index, Warnings))], _locator, Warnings, options.Input, live);
        _inputs = new(options, _queue, _locator, Warnings, _stopwatch);
        _outputs = new(options, sink, _stopwatch);
        var sensorTopics = Sensors.Select(sensor => node?.Resolve(sensor.Topic) ?? sensor.Topic).ToArray();
        _diagnostics = new((node?.Node ?? NodeName.Tracker).FullName[1..], sensorTopics, _queue, _locator, Tracker, Warnings);
        _outcome = new(Sensors.Count, Warnings);
        Sensors.FirstOrDefault(sensor => !sensor.Settings.IsRadar)?.Reserve();
        if (parameters.Ignored.Count > 0)
        {
            Warnings.Raise(KnownWarnings.IgnoredParameter, "parameters", string.Join(" ", parameters.Ignored.Take(20)));
        }

        if (parameters.Assumed.Count > 0)
        {
            Warnings.Raise(KnownWarnings.AssumedNode, "parameters", string.Join(" ", parameters.Assumed));
        }
    }

    public event ScanHandler? ScanProcessed;

    public IReadOnlyList<Topic> Subscriptions => _inputs.Topics;

    public IReadOnlyList<Topic> Publications => _outputs.Topics;

    /// <summary>The lidars, and then the radars.</summary>
    public IReadOnlyList<Sensor> Sensors => _queue.Sensors;

    /// <summary>Scans that were not tracked, for whatever reason.</summary>
    public long Dropped => Sensors.Sum(sensor => sensor.Dropped);

    /// <summary>How many methods the runtime has had to compile in the middle of a message or a scan, at about a millisecond each.</summary>
    public long CompiledMethods { get; private set; }

    public WarningLog Warnings { get; }

    public Tracker Tracker { get; }

    /// <summary>Whether waits now run on /clock.</summary>
    public bool IsSimulated => _queue.NodeClock.IsSimulated;

    /// <summary>The node's clock: the latest of /clock under use_sim_time.</summary>
    public long RosTime(long now) => _inputs.RosTime(now);

    /// <summary>Decodes and queues a message, and keeps nothing of its bytes. A bad one is counted, and an unknown topic ignored.</summary>
    public void Receive(string topic, string typeName, ReadOnlySpan<byte> payload, long now, MessageEncoding encoding = MessageEncoding.Cdr)
    {
        var compiled = JitInfo.GetCompiledMethodCount(currentThread: true);
        Advance(now);
        _inputs.Receive(topic, typeName, payload, now, encoding);
        CompiledMethods += JitInfo.GetCompiledMethodCount(currentThread: true) - compiled;
    }

    /// <summary>Counts a sensor's messages that the transport knows to be lost.</summary>
    public void CountLost(string topic, long count) => _inputs.SensorOn(topic)?.Lose(count);

    /// <summary>Tracks and publishes the scans that have nothing left to wait for.</summary>
    public void Process(long now)
    {
        Advance(now);
        Drain(isFinal: false);
        if (_diagnostics.IsDue)
        {
            _outputs.PublishDiagnostics(ref _diagnostics.Report(RosTime(now)));
        }
    }

    /// <summary>Tracks the scans that still wait, because no more input will come.</summary>
    public void Flush()
    {
        Drain(isFinal: true);
        _queue.DropStrays();
        _outcome.Finish();
    }

    /// <summary>The publisher of /clock has left, as a player does at its bag's end: the scans that wait are tracked.</summary>
    public void EndSimulation()
    {
        Flush();
        _queue.NodeClock.EndSimulation();
    }

    /// <summary>Forgets every object, and has the next markers delete all earlier ones. No id is reused.</summary>
    public void StartAfresh()
    {
        Tracker.Reset();
        _outputs.ClearMarkers();
    }

    /// <summary>The signs of a defect in the tracker, as against a failure of the sink or the machine.</summary>
    private static bool IsDefect(Exception error) =>
        error is IndexOutOfRangeException or ArgumentException or ArithmeticException or NullReferenceException or InvalidOperationException or KeyNotFoundException;

    private double Milliseconds(long from, long to) => _stopwatch.GetElapsedTime(from, to).TotalMilliseconds;

    private void Advance(long now)
    {
        _queue.Advance(now, _parameters.Options.Input);
        Warnings.Time = _queue.Clock;
    }

    private void Drain(bool isFinal)
    {
        while (_queue.Take(isFinal) is { } pending)
        {
            if (pending.Epoch == _queue.Epoch || _locator.ReadinessOf(pending) == Readiness.Ready)
            {
                Track(pending, isFinal);
            }
            else
            {
                // Time has jumped, and taken this scan's transforms with it.
                pending.Discard();
            }
        }
    }

    private void Track(PendingScan pending, bool isLast)
    {
        var (started, compiled) = (_stopwatch.GetTimestamp(), JitInfo.GetCompiledMethodCount(currentThread: true));
        var options = _parameters.Options;
        if (pending.Epoch != _epoch)
        {
            _epoch = pending.Epoch;
            _locator.Forget();
            StartAfresh();
        }

        if (_locator.Place(pending, isLast, Tracker.Objects, out var hasJumped) is not { } scan)
        {
            return;
        }

        if (hasJumped)
        {
            StartAfresh();
        }

        var processed = new ProcessedScan
        {
            Scan = scan,
            Tracker = Tracker,
            Stamp = pending.Stamp,
            FrameId = _locator.FixedFrame,
            Topic = pending.Sensor.Topic,
            IsPublished = !pending.Sensor.Settings.IsRadar || !_queue.HasLidar,
        };
        try
        {
            Tracker.Options = options.Tracker;
            Tracker.Segment(scan);
            var segmented = _stopwatch.GetTimestamp();
            Tracker.Track();
            var tracked = _stopwatch.GetTimestamp();
            var sending = _outputs.Publish(processed, pending, _locator.ReckonedFrame, options);
            var total = pending.DecodeTime + Milliseconds(started, _stopwatch.GetTimestamp() - sending);
            processed = processed with { Latency = new(pending.DecodeTime + Milliseconds(started, segmented), Milliseconds(segmented, tracked), total) };
        }
        catch (Exception error) when (IsDefect(error))
        {
            StartAfresh();
            pending.Drop(KnownWarnings.InternalError, $"{error.GetType().Name}: {error.Message} {error.StackTrace?.Split('\n').FirstOrDefault(line => line.Contains(nameof(ExtentTracker), StringComparison.Ordinal))?.Trim()}");
            return;
        }

        CompiledMethods += JitInfo.GetCompiledMethodCount(currentThread: true) - compiled;
        _diagnostics.Record(processed);
        _outcome.Look(processed);
        if (!_knowsLag && Tracker.StampLag != 0)
        {
            _knowsLag = true;
            Warnings.Raise(OdometryWarnings.StampLag, pending.Sensor.Topic, FormattableString.Invariant($"by about {Tracker.StampLag:0.00} s"));
        }

        ScanProcessed?.Invoke(processed);
        pending.Finish(processed.Latency.Total);
    }
}
