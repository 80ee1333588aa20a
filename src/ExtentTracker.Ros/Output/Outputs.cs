using System.Diagnostics.CodeAnalysis;
using ExtentTracker.Core;
using ExtentTracker.Ros.Frames;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Parameters;
using ExtentTracker.Ros.Sensors;
using ExtentTracker.Ros.Serialization;

namespace ExtentTracker.Ros.Output;

/// <summary>Builds and sends each output that somebody wants: first what a planner reads, and last what only a viewer does.</summary>
internal sealed class Outputs
{
    /// <summary>Buffers start large enough for a dense street, so that they do not grow scan after scan as it comes into view.</summary>
    public const int UsualObjects = 1024;

    private readonly IOutputSink _sink;
    private readonly TimeProvider _stopwatch;
    private readonly OutputTopics _topics;
    private readonly List<TrackedObject> _sound = new(UsualObjects);
    private readonly List<TrackedObject> _roadUsers = new(UsualObjects);
    private readonly MessageWriter _writer = new(capacity: 4096 * UsualObjects);
    private readonly MoverMemory _movers = new();
    private readonly PointLabels _labels = new();
    private readonly ObjectsBuilder _objects;
    private readonly MarkersBuilder _markers;
    private readonly AutowareBuilder _autoware = new();
    private readonly AutowarePredictionsBuilder _autowarePredictions = new();
    private readonly DetectionsBuilder _detections = new();
    private readonly PathsBuilder _paths = new();
    private readonly PathMarkersBuilder _pathMarkers = new();
    private readonly SegmentedCloudBuilder _segmented = new();
    private readonly ObstacleCloudBuilder _obstacles = new();
    private readonly StaticScanBuilder _static;
    private TfMsg _tf;
    private long _tfStamp = long.MinValue;
    private long _stamp;
    private long _sending;

    public Outputs(NodeOptions options, IOutputSink sink, TimeProvider stopwatch)
    {
        (_sink, _stopwatch, _topics) = (sink, stopwatch, new(options));
        (_objects, _markers, _static) = (new(_writer), new(_writer), new(_movers));
    }

    public IReadOnlyList<Topic> Topics => _topics.All;

    /// <summary>Makes the next markers start by deleting all earlier ones.</summary>
    public void ClearMarkers() => _markers.Clear();

    /// <summary>Returns the stopwatch ticks that the sink took.</summary>
    public long Publish(in ProcessedScan scan, PendingScan source, (string Name, FrameMotion Motion)? reckoned, NodeOptions options)
    {
        (_stamp, _sending) = (scan.Stamp, 0);
        var header = HeaderMsg.At(scan.Stamp, scan.FrameId);
        if (reckoned is var (child, motion) && scan.Stamp != _tfStamp && !TransformTree.AreSame(child, scan.FrameId))
        {
            _tfStamp = scan.Stamp;
            PublishEgo(header, child, motion);
        }

        if (!scan.IsPublished)
        {
            return _sending;
        }

        var all = Soundness.Select(scan.Tracker.Objects, _sound);
        _movers.Update(all);
        var roadUsers = _movers.WithoutStructure(all, _roadUsers);
        var objects = options.Publish.Structure ? all : roadUsers;
        var markerLifetime = Math.Max(options.Publish.MarkerLifetime, 3 * source.Sensor.Period);
        PublishObjects(header, objects, scan.Tracker.Classes, options);
        PublishPaths(header, roadUsers, scan.Scan, options, markerLifetime);
        PublishPoints(header with { FrameId = source.Frame }, scan, source);
        if (IsWanted(_topics.Markers))
        {
            Send(_topics.Markers, _markers.Write(header, objects, markerLifetime, options.Publish.Uncertainty, options.Publish.MarkerColours));
        }

        return _sending;
    }

    public void PublishDiagnostics(ref DiagnosticArrayMsg diagnostics)
    {
        if (IsWanted(_topics.Diagnostics))
        {
            _stamp = diagnostics.Header.Stamp.Nanoseconds;
            Send(_topics.Diagnostics, ref diagnostics);
        }
    }

    private void PublishEgo(HeaderMsg header, string child, FrameMotion motion)
    {
        if (IsWanted(_topics.Tf))
        {
            _tf.Transforms.Resize(1)[0] = new(header, child, motion.Pose);
            Send(_topics.Tf, ref _tf);
        }

        if (IsWanted(_topics.Odometry))
        {
            // The message has its twist along the child's own axes.
            var (odometry, back) = (new OdometryMsg { Header = header, ChildFrameId = child }, motion.Pose.Orientation.Inverse);
            (odometry.Pose.Pose, odometry.Twist.Twist) = (motion.Pose, new(back.Rotate(motion.Twist.Linear), back.Rotate(motion.Twist.Angular)));
            Send(_topics.Odometry, ref odometry);
        }
    }

    private void PublishObjects(HeaderMsg header, ReadOnlySpan<TrackedObject> objects, IReadOnlyList<string> classes, NodeOptions options)
    {
        if (IsWanted(_topics.Objects))
        {
            Send(_topics.Objects, _objects.Write(header, objects, classes, options.Publish));
        }

        if (IsWanted(_topics.AutowareObjects))
        {
            Send(_topics.AutowareObjects, ref _autoware.Build(header, objects, classes));
        }

        if (IsWanted(_topics.AutowarePredictions))
        {
            Send(_topics.AutowarePredictions, ref _autowarePredictions.Build(_autoware.Build(header, objects, classes), objects, options.Prediction));
        }

        if (IsWanted(_topics.Detections))
        {
            Send(_topics.Detections, ref _detections.Build(header, objects, classes));
        }
    }

    private void PublishPaths(HeaderMsg header, ReadOnlySpan<TrackedObject> roadUsers, in Scan scan, NodeOptions options, double markerLifetime)
    {
        if (!IsWanted(_topics.Paths) && !IsWanted(_topics.PathMarkers))
        {
            return;
        }

        ref var paths = ref _paths.Build(header, roadUsers, scan, options.Tracker.Ego, options.Prediction);
        if (IsWanted(_topics.Paths))
        {
            Send(_topics.Paths, ref paths);
        }

        if (IsWanted(_topics.PathMarkers))
        {
            Send(_topics.PathMarkers, ref _pathMarkers.Build(paths, markerLifetime));
        }
    }

    private void PublishPoints(HeaderMsg header, in ProcessedScan scan, PendingScan source)
    {
        var staticTopic = source.Original.Type is null ? null : source.Sweep.IsLaserScan ? _topics.StaticScan : _topics.StaticCloud;
        if (!IsWanted(_topics.ObstacleCloud) && !IsWanted(staticTopic) && !IsWanted(_topics.SegmentedCloud))
        {
            return;
        }

        var labels = _labels.Of(scan.Tracker, scan.Scan.Points.Count);
        if (IsWanted(_topics.ObstacleCloud))
        {
            Send(_topics.ObstacleCloud, ref _obstacles.Build(header, scan.Scan, labels));
        }

        if (IsWanted(staticTopic) && source.Sweep.IsLaserScan)
        {
            Send(staticTopic, ref _static.BuildLaserScan(source, labels));
        }
        else if (IsWanted(staticTopic))
        {
            Send(staticTopic, ref _static.BuildCloud(source, labels));
        }

        if (IsWanted(_topics.SegmentedCloud))
        {
            Send(_topics.SegmentedCloud, ref _segmented.Build(header, scan.Scan.Points, labels));
        }
    }

    private bool IsWanted([NotNullWhen(true)] Topic? topic) => topic is not null && _sink.Wants(topic);

    private void Send<T>(Topic topic, ref T message)
        where T : struct, IMessage => Send(topic, _writer.Write(ref message));

    private void Send(Topic topic, ReadOnlyMemory<byte> bytes)
    {
        var started = _stopwatch.GetTimestamp();
        _sink.Publish(topic, _stamp, bytes.Span);
        _sending += _stopwatch.GetTimestamp() - started;
    }
}
