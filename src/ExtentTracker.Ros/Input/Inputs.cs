using ExtentTracker.Core;
using ExtentTracker.Ros.Frames;
using ExtentTracker.Ros.Health;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Parameters;
using ExtentTracker.Ros.Sensors;
using ExtentTracker.Ros.Serialization;

namespace ExtentTracker.Ros.Input;

/// <summary>Decodes each subscribed topic, and hands scans to the queue and poses to the locator.</summary>
internal sealed class Inputs
{
    /// <summary>A stamp of zero is a real one only in the first second of a simulation, ns.</summary>
    private const long SimulationStart = 1_000_000_000;

    private readonly NodeOptions _options;
    private readonly ScanQueue _queue;
    private readonly Locator _locator;
    private readonly WarningLog _warnings;
    private readonly TimeProvider _stopwatch;
    private readonly Topic[] _topics;
    private TfMsg _tf;
    private OdometryMsg _odometry;

    public Inputs(NodeOptions options, ScanQueue queue, Locator locator, WarningLog warnings, TimeProvider stopwatch)
    {
        (_options, _queue, _locator, _warnings, _stopwatch) = (options, queue, locator, warnings, stopwatch);
        _topics =
        [
            .. queue.Sensors.Select(sensor => new Topic(sensor.Topic, sensor.Settings.Type, TopicRole.Sensor)),
            Topic.Of<TfMsg>("/tf", TopicRole.Tf),
            Topic.Of<TfMsg>("/tf_static", TopicRole.TfStatic),
            .. options.EgoMotion == EgoMotion.Odometry ? [Topic.Of<OdometryMsg>(options.OdometryTopic, TopicRole.Odometry)] : Array.Empty<Topic>(),
            .. options.UseSimTime ? [Topic.Of<ClockMsg>("/clock", TopicRole.Clock)] : Array.Empty<Topic>(),
        ];
    }

    /// <summary>The sensors' topics come first, in their order.</summary>
    public IReadOnlyList<Topic> Topics => _topics;

    public long RosTime(long now) => _options.UseSimTime ? _queue.NodeClock.Simulated : now;

    public Sensor? SensorOn(string topic) => IndexOf(topic) is >= 0 and var index && index < _queue.Sensors.Length ? _queue.Sensors[index] : null;

    public void Receive(string name, string type, ReadOnlySpan<byte> payload, long now, MessageEncoding encoding)
    {
        if (IndexOf(name) is not (>= 0 and var index))
        {
            return;
        }

        var topic = _topics[index];
        try
        {
            switch (topic.Role)
            {
                case TopicRole.Sensor:
                    ReceiveScan(_queue.Sensors[index], type, payload, now, encoding);
                    break;
                case TopicRole.Odometry:
                    MessageReader.Read(payload, ref _odometry, encoding);
                    _locator.Add(_odometry);
                    break;
                case TopicRole.Clock:
                    _queue.NodeClock.Tick(MessageReader.Read<ClockMsg>(payload, encoding).Clock.Nanoseconds, now);
                    break;
                default:
                    MessageReader.Read(payload, ref _tf, encoding);
                    _locator.Add(_tf, isStatic: topic.Role == TopicRole.TfStatic);
                    break;
            }
        }
        catch (InputException fault)
        {
            _warnings.Raise(KnownWarnings.BadMessage, topic.Name, fault.Message);
        }
    }

    private int IndexOf(string name)
    {
        for (var i = 0; i < _topics.Length; i++)
        {
            if (TransformTree.AreSame(_topics[i].Name, name))
            {
                return i;
            }
        }

        return -1;
    }

    private void ReceiveScan(Sensor sensor, string type, ReadOnlySpan<byte> payload, long now, MessageEncoding encoding)
    {
        var started = _stopwatch.GetTimestamp();
        if (sensor.Decode(type, payload, encoding) is not { } scan)
        {
            return;
        }

        if (_options.Publish.StaticScan && !sensor.Settings.IsRadar)
        {
            scan.Original.Keep(type, payload, encoding);
        }

        var time = _queue.NodeClock.Time(now);
        if (scan.Stamp == 0 && (time > SimulationStart || (time > 0 && sensor.Received > 1 && sensor.IsUnstamped)))
        {
            scan.Stamp = time;
            _warnings.Raise(KnownWarnings.ZeroStamp, sensor.Topic);
        }

        sensor.IsUnstamped = scan.Sweep.Header.Stamp.Nanoseconds == 0;
        if (!string.IsNullOrEmpty(scan.Sweep.Header.FrameId))
        {
            sensor.Frame = scan.Sweep.Header.FrameId;
        }
        else if (sensor.Frame is null)
        {
            _warnings.Raise(KnownWarnings.EmptyFrame, sensor.Topic);
        }

        scan.Frame = sensor.Frame ?? _options.BaseFrame;
        scan.DecodeTime = _stopwatch.GetElapsedTime(started).TotalMilliseconds;
        _queue.Add(scan, now);
    }
}
