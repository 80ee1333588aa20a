using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Ros.Frames;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Parameters;
using ExtentTracker.Ros.Sensors;
using ExtentTracker.Ros.Serialization;

namespace ExtentTracker.Ros.Output;

/// <summary>Builds and sends each output that somebody wants, the objects first.</summary>
internal sealed class Outputs(NodeOptions options, IOutputSink sink, TimeProvider stopwatch)
{
    /// <summary>Buffers start large enough for a dense street, so that they do not grow scan after scan as it comes into view.</summary>
    public const int UsualObjects = 1024;

    private readonly Topic _objectsTopic = Topic.Of<TrackedObjectsMsg>("~/objects", TopicRole.Output);
    private readonly Topic _markersTopic = Topic.Of<MarkerArrayMsg>("~/markers", TopicRole.Output);
    private readonly Topic _diagnosticsTopic = Topic.Of<DiagnosticArrayMsg>("/diagnostics", TopicRole.Output);
    private readonly Topic? _autowareTopic = options.Publish.AutowareObjects ? Topic.Of<AutowareObjectsMsg>("~/autoware_objects", TopicRole.Output) : null;
    private readonly Topic? _detectionsTopic = options.Publish.Detections ? Topic.Of<Detection3DArrayMsg>("~/detections", TopicRole.Output) : null;
    private readonly Topic? _cloudTopic = options.Publish.SegmentedCloud ? Topic.Of<PointCloud2Msg>("~/segmented_cloud", TopicRole.Output) : null;
    private readonly Topic? _tfTopic = options.EgoMotion == EgoMotion.Radar ? Topic.Of<TfMsg>("/tf", TopicRole.Output) : null;
    private readonly List<TrackedObject> _sound = new(UsualObjects);
    private readonly MessageWriter _writer = new(capacity: 4096 * UsualObjects);
    private readonly ObjectsBuilder _objects = new();
    private readonly MarkersBuilder _markers = new();
    private readonly AutowareBuilder _autoware = new();
    private readonly DetectionsBuilder _detections = new();
    private readonly SegmentedCloudBuilder _cloud = new();
    private TfMsg _tf;
    private long _tfStamp = long.MinValue;
    private long _sending;

    public IReadOnlyList<Topic> Topics =>
        field ??= [.. new[] { _objectsTopic, _markersTopic, _diagnosticsTopic, _autowareTopic, _detectionsTopic, _cloudTopic, _tfTopic }.OfType<Topic>()];

    /// <summary>Makes the next markers start by deleting all earlier ones.</summary>
    public void ClearMarkers() => _markers.Clear();

    /// <summary>Returns the stopwatch ticks that the sink took.</summary>
    public long Publish(in ProcessedScan scan, PendingScan source, (string Name, Pose Pose)? reckoned, PublishOptions publish)
    {
        _sending = 0;
        var header = HeaderMsg.At(scan.Stamp, scan.FrameId);
        if (reckoned is var (child, pose) && scan.Stamp != _tfStamp && !TransformTree.AreSame(child, scan.FrameId) && IsWanted(_tfTopic))
        {
            (_tf.Transforms.Resize(1)[0], _tfStamp) = (new(header, child, pose), scan.Stamp);
            Send(_tfTopic!, scan.Stamp, ref _tf);
        }

        if (scan.IsPublished)
        {
            PublishObjects(header, scan.Tracker, publish, Math.Max(publish.MarkerLifetime, 3 * source.Sensor.Period));
            if (IsWanted(_cloudTopic))
            {
                Send(_cloudTopic!, scan.Stamp, ref _cloud.Build(header with { FrameId = source.Frame }, scan.Scan.Points, scan.Tracker));
            }
        }

        return _sending;
    }

    public void PublishDiagnostics(ref DiagnosticArrayMsg diagnostics)
    {
        if (IsWanted(_diagnosticsTopic))
        {
            Send(_diagnosticsTopic, diagnostics.Header.Stamp.Nanoseconds, ref diagnostics);
        }
    }

    private void PublishObjects(HeaderMsg header, Tracker tracker, PublishOptions publish, double markerLifetime)
    {
        var stamp = header.Stamp.Nanoseconds;
        var objects = Soundness.Select(tracker.Objects, _sound);
        if (IsWanted(_objectsTopic))
        {
            Send(_objectsTopic, stamp, ref _objects.Build(header, objects, tracker.Classes, publish));
        }

        if (IsWanted(_autowareTopic))
        {
            Send(_autowareTopic!, stamp, ref _autoware.Build(header, objects, tracker.Classes));
        }

        if (IsWanted(_detectionsTopic))
        {
            Send(_detectionsTopic!, stamp, ref _detections.Build(header, objects, tracker.Classes));
        }

        if (IsWanted(_markersTopic))
        {
            Send(_markersTopic, stamp, ref _markers.Build(header, objects, markerLifetime, publish.Uncertainty));
        }
    }

    private bool IsWanted(Topic? topic) => topic is not null && sink.Wants(topic);

    private void Send<T>(Topic topic, long stamp, ref T message)
        where T : struct, IMessage
    {
        var bytes = _writer.Write(ref message);
        var started = stopwatch.GetTimestamp();
        sink.Publish(topic, stamp, bytes.Span);
        _sending += stopwatch.GetTimestamp() - started;
    }
}
