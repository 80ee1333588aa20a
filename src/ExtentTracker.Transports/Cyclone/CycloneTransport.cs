using ExtentTracker.Ros.Serialization;
using ExtentTracker.Ros.Transport;
using ExtentTracker.Transports.Native;
using Microsoft.Extensions.Logging;

namespace ExtentTracker.Transports.Cyclone;

/// <summary>A ROS 2 node on bare Cyclone DDS, which needs no ROS install.</summary>
internal sealed class CycloneTransport : ITransport
{
    private readonly TransportOptions _options;
    private readonly ILogger _log;
    private readonly Participant _participant;
    private readonly DiscoveredWriters _writers;
    private readonly GraphAnnouncer _graph;
    private readonly List<Subscription> _subscriptions = [];
    private readonly List<CycloneService> _services = [];
    private bool _hasWarnedOfForeignClient;

    public CycloneTransport(TransportOptions options, CycloneSettings settings, ILogger log)
    {
        (_options, _log, Node) = (options, log, options.Node);
        Description = $"cyclone (Cyclone DDS, domain {settings.Domain})";
        _participant = new(settings, options.Enclave);
        _writers = new(_participant);
        _graph = GraphAnnouncer.Create(_participant, Node, settings.GidSize);
        _graph.Announce();
        SocketBuffers.WarnIfSmall(log);
    }

    public string Description { get; }

    public NodeName Node { get; }

    public string Resolve(string topic) => _options.ResolveTopic(topic);

    public IPublisher Advertise(string topic, MessageType type, Qos qos)
    {
        var writer = _participant.CreateWriter(new("rt" + Resolve(topic), type), qos);
        _graph.Writers.Add(writer.Handle);
        _graph.Announce();
        return writer;
    }

    public IDisposable Subscribe(string topic, MessageType type, Qos qos, MessageHandler handler)
    {
        var subscription = new Subscription(this, _participant.CreateReader(new("rt" + Resolve(topic), type), qos), handler);
        _subscriptions.Add(subscription);
        _graph.Readers.Add(subscription.Reader.Handle);
        _graph.Announce();
        return subscription;
    }

    /// <summary>Bare DDS needs no type to be installed, but its clients do: Humble's have no logger services in rcl_interfaces.</summary>
    public bool Knows(ServiceType type) =>
        Environment.GetEnvironmentVariable("ROS_DISTRO") != "humble" || type.Name is not ("rcl_interfaces/srv/GetLoggerLevels" or "rcl_interfaces/srv/SetLoggerLevels");

    public void Serve(string service, ServiceType type, ServiceHandler handler)
    {
        var server = new CycloneService(_participant, _writers, _options.ResolveService(service), type, handler);
        _services.Add(server);
        _graph.Readers.Add(server.Requests.Handle);
        _graph.Writers.Add(server.Replies.Handle);
        _graph.Announce();
    }

    public TopicOffer FindOffer(string resolvedTopic)
    {
        RefreshWriters();
        return _writers.FindOffer(resolvedTopic);
    }

    public void SpinOnce(TimeSpan timeout)
    {
        _participant.Wait(timeout);
        foreach (var subscription in _subscriptions)
        {
            subscription.Reader.TakeAll(subscription.Handler);
        }

        RefreshWriters();
        foreach (var service in _services)
        {
            service.AnswerAll();
        }
    }

    public void Dispose()
    {
        _subscriptions.Clear();
        _participant.Dispose();
    }

    private void RefreshWriters()
    {
        if (_writers.Refresh() && !_hasWarnedOfForeignClient && _services.Exists(service => _writers.HasForeignClient(service.RequestTopic)))
        {
            _hasWarnedOfForeignClient = true;
            _log.LogWarning(
                "A client on another middleware is calling this node's services, which the cyclone transport cannot answer. " +
                "Run the client with RMW_IMPLEMENTATION=rmw_cyclonedds_cpp, or this node with --transport rcl.");
        }
    }

    private sealed record Subscription(CycloneTransport Owner, DdsReader Reader, MessageHandler Handler) : IDisposable
    {
        public void Dispose()
        {
            if (Owner._subscriptions.Remove(this))
            {
                Owner._graph.Readers.Remove(Reader.Handle);
                Owner._graph.Announce();
                _ = Ddsc.dds_delete(Reader.Handle);
            }
        }
    }
}
