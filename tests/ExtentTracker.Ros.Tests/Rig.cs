using ExtentTracker.Core;
using ExtentTracker.Lab.Drives;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Parameters;
using ExtentTracker.Ros.Processing;
using ExtentTracker.Ros.Serialization;
using Microsoft.Extensions.Logging;

namespace ExtentTracker.Ros.Tests;

/// <summary>A pipeline, and all that comes out of it.</summary>
internal sealed class Rig : IOutputSink, ILogger
{
    private readonly List<(string Topic, byte[] Bytes)> _published = [];

    public Rig(params string[] assignments)
        : this(Parameters(assignments))
    {
    }

    public Rig(ParameterSet parameters, bool live = false, SteadyStopwatch stopwatch = null)
    {
        Pipeline = new(parameters, this, this, live, stopwatch: stopwatch ?? new());
        Pipeline.ScanProcessed += (in scan) => Scans.Add(scan with { Scan = scan.Scan with { Points = Copy(scan.Scan.Points) } });
    }

    public Pipeline Pipeline { get; }

    public List<ProcessedScan> Scans { get; } = [];

    public List<string> Log { get; } = [];

    public HashSet<string> Unwanted { get; } = [];

    /// <summary>Thrown once, when objects are next published.</summary>
    public Exception Fault { get; set; }

    public List<TrackedObjectsMsg> Objects => On<TrackedObjectsMsg>("~/objects");

    public List<MarkerMsg[]> Markers => [.. On<MarkerArrayMsg>("~/markers").Select(array => array.Markers.Span.ToArray())];

    public string[] Warnings => [.. Pipeline.Warnings.Raised.Select(raised => raised.Warning.Id)];

    public static ParameterSet Parameters(params string[] assignments)
    {
        var parameters = new ParameterSet();
        Array.ForEach(assignments, parameters.Override);
        return parameters;
    }

    public static PointBuffer Copy(PointBuffer points, Func<int, (float X, float Y, float Z)> place = null, float delay = 0)
    {
        var copy = new PointBuffer();
        for (var i = 0; i < points.Count; i++)
        {
            var (x, y, z) = place?.Invoke(i) ?? (points.X[i], points.Y[i], points.Z[i]);
            copy.Add(x, y, z, points.Time[i] + delay, points.RangeRate[i]);
        }

        return copy;
    }

    /// <summary>Feeds the messages in order of their times, and then ends the input.</summary>
    public Rig Play(params IEnumerable<DriveMessage>[] streams)
    {
        Feed(streams).Pipeline.Flush();
        return this;
    }

    public Rig Feed(params IEnumerable<DriveMessage>[] streams)
    {
        foreach (var message in streams.SelectMany(stream => stream).OrderBy(message => message.Time))
        {
            Pipeline.Receive(message.Topic, message.Type.Name, message.Payload, message.Time);
            Pipeline.Process(message.Time);
        }

        return this;
    }

    public List<byte[]> BytesOn(string topic) => [.. _published.Where(message => message.Topic == topic).Select(message => message.Bytes)];

    public List<T> On<T>(string topic)
        where T : struct, IMessage => [.. BytesOn(topic).Select(bytes => MessageReader.Read<T>(bytes))];

    /// <summary>One part's status in each of the diagnostics.</summary>
    public List<(Octet Level, Dictionary<string, string> Values)> Statuses(string part) =>
    [
        .. On<DiagnosticArrayMsg>("/diagnostics")
            .Select(array => array.Status.Span.ToArray().Single(status => status.Name == $"extent_tracker: {part}"))
            .Select(status => (status.Level, status.Values.Span.ToArray().ToDictionary(pair => pair.Key, pair => pair.Value.ToString()))),
    ];

    public bool Wants(Topic topic) => !Unwanted.Contains(topic.Name);

    public void Publish(Topic topic, long stamp, ReadOnlySpan<byte> cdr)
    {
        if (Fault is { } fault && topic.Name == "~/objects")
        {
            Fault = null;
            throw fault;
        }

        Assert.Contains(topic, Pipeline.Publications);
        _published.Add((topic.Name, cdr.ToArray()));
    }

    IDisposable ILogger.BeginScope<TState>(TState state) => null;

    bool ILogger.IsEnabled(LogLevel logLevel) => true;

    void ILogger.Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception exception, Func<TState, Exception, string> formatter) => Log.Add(formatter(state, exception));
}
