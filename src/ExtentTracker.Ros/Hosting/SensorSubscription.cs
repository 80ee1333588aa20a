using ExtentTracker.Ros.Clouds;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Parameters;
using ExtentTracker.Ros.Processing;
using ExtentTracker.Ros.Serialization;
using ExtentTracker.Ros.Transport;

namespace ExtentTracker.Ros.Hosting;

/// <summary>One sensor's topic: passes scans on and counts those lost on the way.</summary>
internal sealed class SensorSubscription
{
    private readonly ITransport _transport;
    private readonly Pipeline _pipeline;
    private readonly QosOptions _options;
    private readonly StampGaps _gaps = new();
    private readonly MessageType _listedType;
    private Topic _topic;
    private IDisposable? _subscription;
    private Bypass? _bypass;

    public SensorSubscription(ITransport transport, Pipeline pipeline, Topic topic, QosOptions options)
    {
        (_transport, _pipeline, _topic, _options, _listedType) = (transport, pipeline, topic, options, topic.Type);
        ResolvedName = transport.Resolve(topic.Name);
        _subscription = Subscribe();
    }

    public string ResolvedName { get; }

    /// <summary>Looks at the topic's publishers, and subscribes anew if they call for the other reliability.</summary>
    public void FollowPublishers()
    {
        var offer = _transport.FindOffer(ResolvedName);
        if (offer.Type is not null && (offer.Type != _topic.Type.Name || _subscription is null) && ReadableAs(offer.Type) is { } type)
        {
            SwitchTo(type);
        }
        else if (offer.Type is not null && offer.Type != _topic.Type.Name)
        {
            _pipeline.Warnings.Raise(NodeWarnings.WrongTopicType, ResolvedName, offer.Type);
        }
        else
        {
            (_subscription as AdaptiveSubscription)?.Follow(offer);
        }
    }

    /// <summary>A cloud's topic may have a driver's own type instead. Null for one that it cannot have.</summary>
    private MessageType? ReadableAs(string type) =>
        type == _listedType.Name ? _listedType : _listedType.Name == PointCloud2Msg.TypeName ? DriverFormats.Find(type) : null;

    /// <summary>A middleware gives a topic one type, so the old subscription goes first. If the new one is refused, the next look tries again.</summary>
    private void SwitchTo(MessageType type)
    {
        _subscription?.Dispose();
        _bypass?.Dispose();
        (_subscription, _bypass, _topic) = (null, null, _topic with { Type = type });
        _subscription = Subscribe();
    }

    private IDisposable Subscribe()
    {
        if (_options.InputReliability != QosOptions.Auto)
        {
            return _transport.Subscribe(_topic.Name, _topic.Type, new(_options.InputReliability == QosOptions.Reliable, _options.InputDepth), Receive);
        }

        var isSmall = _topic.Type.Name == LaserScanMsg.TypeName || _pipeline.Sensors.Any(sensor => sensor.Topic == _topic.Name && sensor.Settings.IsRadar);
        _bypass = isSmall ? new(_transport, _topic, _options.InputDepth, Receive) : null;
        return new AdaptiveSubscription(_transport, _topic, _options.InputDepth, _bypass is null ? Receive : _bypass.Merge);
    }

    private void Receive(ReadOnlySpan<byte> payload)
    {
        _pipeline.CountLost(_topic.Name, _gaps.MissingBefore(Bypass.StampOf(payload)));
        _pipeline.Receive(_topic.Name, _topic.Type.Name, payload, WallClock.Now);
    }
}
