using ExtentTracker.Core;
using ExtentTracker.Ros.Health;
using ExtentTracker.Ros.Parameters;
using ExtentTracker.Ros.Processing;
using ExtentTracker.Ros.Startup;
using ExtentTracker.Ros.Transport;
using Microsoft.Extensions.Logging;

namespace ExtentTracker.Ros.Hosting;

/// <summary>The live node: the pipeline between a transport's subscriptions and its publishers. All of it runs on the thread that spins it.</summary>
internal sealed class TrackerNode
{
    private const long GraphPollMilliseconds = 250;

    // When nothing arrives, the pipeline still has to end its bounded waits and publish diagnostics.
    private static readonly TimeSpan IdleTick = TimeSpan.FromMilliseconds(20);

    private readonly ITransport _transport;
    private readonly Rosout? _rosout;
    private readonly SensorSubscription[] _sensors;
    private long _nextGraphPoll;

    public TrackerNode(ITransport transport, ParameterSet parameters, Tracker tracker, ILogger log, Rosout? rosout = null)
    {
        (_transport, _rosout) = (transport, rosout);
        var qos = parameters.Options.Qos;
        var output = new TransportOutput(transport, qos);
        Pipeline = new(parameters, output, log, live: true, transport, tracker);
        output.Advertise(Pipeline.Publications);
        ParameterServices.Offer(transport, parameters, () => Pipeline.RosTime(WallClock.Now), log);

        // Time and poses first, so that a scan finds those that came with it.
        foreach (var topic in Pipeline.Subscriptions.Where(topic => topic.Role != TopicRole.Sensor))
        {
            transport.Subscribe(topic.Name, topic.Type, QosOf(topic.Role), payload => Pipeline.Receive(topic.Name, topic.Type.Name, payload, WallClock.Now));
        }

        _sensors = [.. Pipeline.Subscriptions.Where(topic => topic.Role == TopicRole.Sensor).Select(topic => new SensorSubscription(transport, Pipeline, topic, qos))];
        WarmUp.CompileFoldersOf(typeof(TrackerNode), transport.GetType());
    }

    public Pipeline Pipeline { get; }

    public IEnumerable<string> SensorTopics => _sensors.Select(sensor => sensor.ResolvedName);

    public void Run(CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            SpinOnce();
        }
    }

    public void SpinOnce()
    {
        try
        {
            _rosout?.PublishOn(_transport);
            _transport.SpinOnce(IdleTick);
            Pipeline.Process(WallClock.Now);
            FollowPublishers();
        }
        catch (InputException failure)
        {
            Pipeline.Warnings.Raise(NodeWarnings.MiddlewareError, KnownWarnings.TrackerSubject, failure.Message);
            Thread.Sleep(IdleTick);
        }
    }

    private void FollowPublishers()
    {
        if (Environment.TickCount64 >= _nextGraphPoll)
        {
            _nextGraphPoll = Environment.TickCount64 + GraphPollMilliseconds;
            Array.ForEach(_sensors, static sensor => sensor.FollowPublishers());
        }
    }

    private static Qos QosOf(TopicRole role) => role switch
    {
        TopicRole.Tf => Qos.Tf,
        TopicRole.TfStatic => Qos.TfStatic,
        TopicRole.Clock => Qos.Clock,

        // Odometry is small, and best effort hears every kind of publisher.
        _ => Qos.Tf with { Reliable = false },
    };
}
