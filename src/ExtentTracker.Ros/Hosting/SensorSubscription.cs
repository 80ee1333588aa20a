using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Parameters;
using ExtentTracker.Ros.Processing;
using ExtentTracker.Ros.Serialization;
using ExtentTracker.Ros.Transport;

namespace ExtentTracker.Ros.Hosting;

/// <summary>
/// One sensor's topic: passes scans on and counts those lost on the way. A reliable subscriber hears no best-effort
/// publisher, and a best-effort one loses large clouds for no reason, so by default it follows what is offered.
/// </summary>
internal sealed class SensorSubscription
{
    private const int StampEnd = MessageWriter.CdrHeaderSize + 8;

    private readonly ITransport _transport;
    private readonly Pipeline _pipeline;
    private readonly Topic _topic;
    private readonly QosOptions _options;
    private readonly StampGaps _gaps = new();
    private IDisposable _subscription;
    private IDisposable? _outgoing;
    private bool _isReliable;
    private bool _isSwitched;
    private bool _isHeardOnOutgoing;
    private long _latestStamp;

    public SensorSubscription(ITransport transport, Pipeline pipeline, Topic topic, QosOptions options)
    {
        (_transport, _pipeline, _topic, _options) = (transport, pipeline, topic, options);
        ResolvedName = transport.Resolve(topic.Name);
        _isReliable = options.InputReliability == QosOptions.Reliable;
        _subscription = Subscribe();
    }

    public string ResolvedName { get; }

    /// <summary>Looks at the topic's publishers, and subscribes anew if they call for the other reliability.</summary>
    public void FollowPublishers()
    {
        var offer = _transport.FindOffer(ResolvedName);
        if (offer.Type is null)
        {
            return;
        }

        if (offer.Type != _topic.Type.Name)
        {
            _pipeline.Warnings.Raise(NodeWarnings.WrongTopicType, ResolvedName, offer.Type);
        }
        else if (_options.InputReliability == QosOptions.Auto && offer.AllReliable != _isReliable)
        {
            // The old subscription stays until the new one has been heard from, so that no scan falls between them.
            _outgoing?.Dispose();
            (_outgoing, _isReliable, _isSwitched, _isHeardOnOutgoing) = (_subscription, offer.AllReliable, false, false);
            _subscription = Subscribe();
        }
        else if (_isSwitched)
        {
            _outgoing?.Dispose();
            _outgoing = null;
        }
    }

    private static long StampOf(ReadOnlySpan<byte> payload) =>
        payload is [0, 0 or 1, ..] && payload.Length >= StampEnd ? MessageReader.Read<TimeMsg>(payload).Nanoseconds : 0;

    private IDisposable Subscribe()
    {
        var isReliable = _isReliable;
        return _transport.Subscribe(_topic.Name, _topic.Type, new(isReliable, _options.InputDepth), payload => Receive(payload, isOutgoing: isReliable != _isReliable));
    }

    private void Receive(ReadOnlySpan<byte> payload, bool isOutgoing)
    {
        var stamp = StampOf(payload);
        if (_outgoing is not null && IsDuplicate(stamp, isOutgoing))
        {
            return;
        }

        _latestStamp = stamp;
        _pipeline.CountLost(_topic.Name, _gaps.MissingBefore(stamp));
        _pipeline.Receive(_topic.Name, _topic.Type.Name, payload, WallClock.Now);
    }

    /// <summary>During a switch both subscriptions get each scan. With no stamp to tell by, the new one's first is taken for a copy of the old one's last.</summary>
    private bool IsDuplicate(long stamp, bool isOutgoing)
    {
        if (isOutgoing)
        {
            _isHeardOnOutgoing = true;
            return _isSwitched;
        }

        var isCopy = stamp == 0 ? _isHeardOnOutgoing && !_isSwitched : stamp <= _latestStamp;
        _isSwitched = true;
        return isCopy;
    }
}
