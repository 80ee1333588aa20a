using ExtentTracker.Ros.Transport;

namespace ExtentTracker.Ros.Hosting;

/// <summary>
/// A subscription with the reliability that its topic's publishers offer: a reliable one hears no best-effort publisher,
/// and a best-effort one loses large clouds for no reason. While there is no publisher both stand by, because a bag
/// player sends its first scans the moment that it appears.
/// </summary>
internal sealed class AdaptiveSubscription : IDisposable
{
    private readonly ITransport _transport;
    private readonly Topic _topic;
    private readonly string _resolvedName;
    private readonly int _depth;
    private readonly MessageHandler _handler;
    private readonly CopyFilter _copies = new();
    private readonly Reader _reliable = new(isReliable: true);
    private readonly Reader _bestEffort = new(isReliable: false);
    private bool _mayRepeat;

    public AdaptiveSubscription(ITransport transport, Topic topic, int depth, MessageHandler handler)
    {
        (_transport, _topic, _resolvedName, _depth, _handler) = (transport, topic, transport.Resolve(topic.Name), depth, handler);
        Follow(default);
    }

    private bool AreBothOpen => _reliable.Subscription is not null && _bestEffort.Subscription is not null;

    /// <summary>Opens the reader that the offer calls for. The other stays until that one is proven, so that no scan falls between them.</summary>
    public void Follow(TopicOffer offer)
    {
        var wereBothOpen = AreBothOpen;
        if (offer.Type is null)
        {
            Open(_reliable).IsProven = true;
            Open(_bestEffort).IsProven = true;
        }
        else if (Open(offer.AllReliable ? _reliable : _bestEffort).IsProven)
        {
            (offer.AllReliable ? _bestEffort : _reliable).Close();
        }

        // The copy of a closed reader's last message may still be on its way to the other.
        _mayRepeat = wereBothOpen || AreBothOpen;
        if (!_mayRepeat)
        {
            _copies.Clear();
        }
    }

    public void Dispose()
    {
        _reliable.Close();
        _bestEffort.Close();
    }

    private Reader Open(Reader reader)
    {
        reader.Subscription ??= Subscribe(reader);
        return reader;
    }

    private IDisposable Subscribe(Reader reader) => _transport.Subscribe(_topic.Name, _topic.Type, new(reader.IsReliable, _depth), payload => Receive(reader, payload));

    private void Receive(Reader reader, ReadOnlySpan<byte> payload)
    {
        reader.IsProven = true;

        // Best effort could overtake a scan that the reliable reader is still repairing, which would then be late.
        var isRedundant = !reader.IsReliable && _reliable.IsProven && _transport.FindOffer(_resolvedName) is { Type: not null, AllReliable: true };
        if (!isRedundant && !(_mayRepeat && _copies.IsCopy(payload, reader.IsReliable)))
        {
            _handler(payload);
        }
    }

    private sealed class Reader(bool isReliable)
    {
        public bool IsReliable => isReliable;

        public IDisposable? Subscription { get; set; }

        /// <summary>Whether it has been heard from, or was there before any publisher.</summary>
        public bool IsProven { get; set; }

        public void Close()
        {
            Subscription?.Dispose();
            (Subscription, IsProven) = (null, false);
        }
    }
}
