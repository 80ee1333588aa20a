using ExtentTracker.Ros.Serialization;
using ExtentTracker.Ros.Transport;

namespace ExtentTracker.Ros.Tests.Hosting;

/// <summary>One topic, whose readers a test feeds by hand, in any order and with any losses.</summary>
internal sealed class FakeTransport : ITransport
{
    private readonly List<Reader> _readers = [];

    public string Description => "fake";

    public NodeName Node => NodeName.Tracker;

    public TopicOffer Offer { get; set; }

    public IEnumerable<bool> Reliabilities => _readers.Select(reader => reader.Qos.Reliable).Order();

    public void Deliver(bool reliable, byte[] payload) => _readers.Single(reader => reader.Qos.Reliable == reliable).Handler(payload);

    public IDisposable Subscribe(string topic, MessageType type, Qos qos, MessageHandler handler)
    {
        _readers.Add(new(_readers, qos, handler));
        return _readers[^1];
    }

    public string Resolve(string topic) => Node.Expand(topic);

    public TopicOffer FindOffer(string resolvedTopic) => Offer;

    public IPublisher Advertise(string topic, MessageType type, Qos qos) => throw new NotSupportedException();

    public bool Knows(ServiceType type) => false;

    public void Serve(string service, ServiceType type, ServiceHandler handler) => throw new NotSupportedException();

    public void SpinOnce(TimeSpan timeout) => throw new NotSupportedException();

    public void Dispose() => _readers.Clear();

    private sealed record Reader(List<Reader> Open, Qos Qos, MessageHandler Handler) : IDisposable
    {
        public void Dispose() => Open.Remove(this);
    }
}
