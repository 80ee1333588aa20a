using ExtentTracker.Ros.Serialization;
using ExtentTracker.Ros.Transport;

namespace ExtentTracker.Cli.Tests.Promises;

/// <summary>Notes what a node opens, and carries nothing.</summary>
internal sealed class ListeningTransport : ITransport, IPublisher
{
    public List<string> Endpoints { get; } = [];

    public List<MessageType> Types { get; } = [];

    public string Description => "none";

    public NodeName Node => NodeName.Tracker;

    public int SubscriberCount => 0;

    public string Resolve(string topic) => Node.Expand(topic);

    public IPublisher Advertise(string topic, MessageType type, Qos qos)
    {
        Note($"publishes {Resolve(topic)} {type.Name} {(qos.Reliable ? "reliable" : "best_effort")} {(qos.TransientLocal ? "transient_local" : "volatile")}", type);
        return this;
    }

    public IDisposable Subscribe(string topic, MessageType type, Qos qos, MessageHandler handler)
    {
        Note($"subscribes {Resolve(topic)} {type.Name}", type);
        return this;
    }

    public bool Knows(ServiceType type) => true;

    public void Serve(string service, ServiceType type, ServiceHandler handler) => Note($"serves {Resolve(service)} {type.Name}", type.Request, type.Response);

    public TopicOffer FindOffer(string resolvedTopic) => default;

    public void Publish(ReadOnlySpan<byte> payload)
    {
    }

    public void SpinOnce(TimeSpan timeout)
    {
    }

    public void Dispose()
    {
    }

    private void Note(string endpoint, params MessageType[] types)
    {
        Endpoints.Add(endpoint);
        Types.AddRange(types.SelectMany(type => type.Dependencies.Prepend(type)));
    }
}
