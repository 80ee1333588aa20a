using ExtentTracker.Core;
using ExtentTracker.Ros.Health;
using ExtentTracker.Ros.Messages;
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
    private readonly string? _clockTopic;
    private long _nextGraphPoll;
    private bool _wasClockAbsent;

    public TrackerNode(ITransport transport, ParameterSet parameters, Tracker tracker, ILogger log, Rosout? rosout = null, LoggerLevels? levels = null)
    {
        (_transport, _rosout) = (transport, rosout);
        var qos = parameters.Options.Qos;
        var output = new TransportOutput(transport, qos);
        Pipeline = new(parameters, output, log, live: true, transport, tracker);
        output.Advertise(Pipeline.Publications);
        ParameterServices.Offer(transport, parameters, () => Pipeline.RosTime(WallClock.Now), log);
        new LoggerServices(levels ?? new(transport.Node.LoggerName)).OfferOn(transport);
        OfferReset(log);

        // Time and poses first, so that a scan finds those that came with it.
        foreach (var topic in Pipeline.Subscriptions.Where(topic => topic.Role != TopicRole.Sensor))
        {
            Subscribe(topic);
            _clockTopic ??= topic.Role == TopicRole.Clock ? transport.Resolve(topic.Name) : null;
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

    private void Subscribe(Topic topic)
    {
        MessageHandler receive = payload => Pipeline.Receive(topic.Name, topic.Type.Name, payload, WallClock.Now);
        if (topic.Role == TopicRole.Tf)
        {
            _ = new TfSubscription(_transport, topic, receive);
        }
        else
        {
            _transport.Subscribe(topic.Name, topic.Type, QosOf(topic.Role), receive);
        }
    }

    private void OfferReset(ILogger log)
    {
        var type = ServiceType.Of<TriggerRequest, TriggerResponse>();
        if (!_transport.Knows(type))
        {
            log.LogWarning("There is no reset service, because the package std_srvs is not installed.");
            return;
        }

        _transport.Serve("~/reset", type, ServiceType.Handler<TriggerRequest, TriggerResponse>(_ =>
        {
            var outcome = $"Reset: {Pipeline.Tracker.Objects.Count} objects are forgotten.";
            Pipeline.StartAfresh();
            log.LogInformation("{Outcome:l}", outcome);
            return new() { Success = true, Message = outcome };
        }));
    }

    private void FollowPublishers()
    {
        if (Environment.TickCount64 >= _nextGraphPoll)
        {
            _nextGraphPoll = Environment.TickCount64 + GraphPollMilliseconds;
            Array.ForEach(_sensors, static sensor => sensor.FollowPublishers());
            FollowClock();
        }
    }

    /// <summary>A silent clock may be paused; one whose publisher has gone has ended. Seen twice, because a message can come before the graph shows its sender.</summary>
    private void FollowClock()
    {
        var isAbsent = Pipeline.IsSimulated && _transport.FindOffer(_clockTopic!).Type is null;
        if (isAbsent && _wasClockAbsent)
        {
            Pipeline.EndSimulation();
        }

        _wasClockAbsent = isAbsent;
    }

    private static Qos QosOf(TopicRole role) => role switch
    {
        TopicRole.TfStatic => Qos.TfStatic,
        TopicRole.Clock => Qos.Clock,

        // Odometry is small, and best effort hears every kind of publisher.
        _ => Qos.Tf with { Reliable = false },
    };
}
