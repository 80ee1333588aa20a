using System.Diagnostics;
using ExtentTracker.Bags;
using ExtentTracker.Bags.Replaying;
using ExtentTracker.Bags.Storage;
using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Ros;
using ExtentTracker.Ros.Health;
using ExtentTracker.Ros.Hosting;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Parameters;
using ExtentTracker.Ros.Serialization;
using ExtentTracker.Ros.Transport;
using ExtentTracker.Transports;
using Microsoft.Extensions.Logging;

namespace ExtentTracker.Cli.Replay;

/// <summary>Plays a replay into ROS 2 in real time: the node's topics, and the clock, tf and scans that RViz needs beside them.</summary>
internal sealed class LiveOutput : IReplayOutput, IDisposable
{
    // As ros2 bag play's default of 40 Hz, in ns.
    private const long ClockPeriod = 25_000_000;

    // RViz, launched at the same moment, takes a few seconds to subscribe; its other topics match soon after the first.
    private static readonly TimeSpan ViewerWait = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan Settling = TimeSpan.FromSeconds(0.5);

    // What the RViz layout shows.
    private static readonly NodeOptions Layout = new();

    private readonly ITransport _transport = TransportFactory.Open(TransportFactory.Auto, new TransportOptions(NodeName.Tracker), ConsoleLog.Logger);
    private readonly Dictionary<BagTopic, List<IPublisher>> _inputs = [];
    private readonly MessageWriter _writer = new();
    private readonly ReplayPlan _plan;
    private readonly NodeOptions _options;
    private readonly WarningLog _warnings;
    private readonly CancellationToken _cancel;
    private readonly TransportOutput _outputs;
    private readonly CdrTranscoder _transcoder;
    private readonly Pace _pace;
    private readonly IPublisher _clock;
    private long _clockTime;

    public LiveOutput(ReplayPlan plan, NodeOptions options, double speed, WarningLog warnings, CancellationToken cancel)
    {
        (_plan, _options, _warnings, _cancel) = (plan, options, warnings, cancel);
        (_outputs, _transcoder, _pace) = (new(_transport, options.Qos), new(options.BaseFrame), new(speed, cancel));
        _clock = _transport.Advertise("/clock", MessageType.Of<ClockMsg>(), Qos.Default);
    }

    public void Begin(IReadOnlyList<Topic> publications)
    {
        _outputs.Advertise(publications);
        AdvertiseTf();
        foreach (var sensor in _plan.Sensors)
        {
            AdvertiseSensor(sensor);
        }

        ConsoleLog.Logger.LogInformation("Publishing through {Transport}; waiting up to {Seconds} s for a subscriber.", _transport.Description, ViewerWait.TotalSeconds);
        var start = Stopwatch.GetTimestamp();
        while (!publications.Any(topic => topic.Name.StartsWith('~') && _outputs.Wants(topic)) && Stopwatch.GetElapsedTime(start) < ViewerWait && !_cancel.IsCancellationRequested)
        {
            _transport.SpinOnce(TimeSpan.FromMilliseconds(50));
        }

        _cancel.WaitHandle.WaitOne(Settling);
    }

    public void Forward(in BagMessage message)
    {
        _pace.WaitFor(message.LogTime);
        if (Math.Abs(message.LogTime - _clockTime) >= ClockPeriod)
        {
            _clockTime = message.LogTime;
            var clock = new ClockMsg(TimeMsg.FromNanoseconds(_clockTime));
            _clock.Publish(_writer.Write(ref clock).Span);
        }

        if (_inputs.TryGetValue(message.Topic, out var publishers) && _transcoder.Transcode(message) is { IsEmpty: false } cdr)
        {
            foreach (var publisher in publishers)
            {
                publisher.Publish(cdr);
            }
        }
    }

    public bool Wants(Topic topic) => _outputs.Wants(topic);

    public void Publish(Topic topic, long stamp, ReadOnlySpan<byte> cdr) => _outputs.Publish(topic, stamp, cdr);

    public void Dispose()
    {
        // Lets the last messages reach their subscribers.
        _cancel.WaitHandle.WaitOne(Settling);
        _transport.Dispose();
    }

    private void AdvertiseTf()
    {
        var moving = _transport.Advertise("/tf", MessageType.Of<TfMsg>(), Qos.Tf);
        var mountings = _transport.Advertise("/tf_static", MessageType.Of<TfMsg>(), Qos.TfStatic);
        foreach (var topic in _plan.Frames.Topics)
        {
            _inputs[topic] = [topic.IsStaticTf ? mountings : moving];
        }

        // The layout looks at the default fixed frame, so a bag without one is hung beneath it.
        var root = _plan.Frames.RootOf(_plan.OutputFrame);
        if (root != Layout.FixedFrame && !_plan.Frames.Has(Layout.FixedFrame))
        {
            var link = new TfMsg { Transforms = new(new TransformStampedMsg(HeaderMsg.At(0, Layout.FixedFrame), root, Pose.Identity)) };
            mountings.Publish(_writer.Write(ref link).Span);
        }
    }

    // The first cloud of each kind also goes out under the name that the layout shows.
    private void AdvertiseSensor(SensorSample sensor)
    {
        var (used, shown) = _plan.IsRadar(sensor) ? (_options.RadarTopics, Layout.RadarTopics[0]) : (_options.LidarTopics, Layout.LidarTopics[0]);
        var isShown = used.Count > 0 && used[0] == sensor.Topic.Name && !_plan.Sensors.Any(other => other.Topic.IsNamed(shown));
        _inputs[sensor.Topic] = [];
        foreach (var name in isShown ? [sensor.Topic.FullName, shown] : new[] { sensor.Topic.FullName })
        {
            try
            {
                _inputs[sensor.Topic].Add(_transport.Advertise(name, CdrTranscoder.TypeOf(sensor.Topic), Qos.Default));
            }
            catch (InputException refusal)
            {
                _warnings.Raise(ReplayWarnings.NotRepublished, name, refusal.Message);
            }
        }
    }
}
