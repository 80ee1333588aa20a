using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Parameters;
using ExtentTracker.Ros.Processing;
using ExtentTracker.Ros.Serialization;
using ExtentTracker.Ros.Transport;

namespace ExtentTracker.Ros.Hosting;

/// <summary>One sensor's topic: passes scans on and counts those lost on the way.</summary>
internal sealed class SensorSubscription
{
    private const int StampEnd = MessageWriter.CdrHeaderSize + 8;

    private readonly ITransport _transport;
    private readonly Pipeline _pipeline;
    private readonly QosOptions _options;
    private readonly StampGaps _gaps = new();
    private readonly Topic _topic;
    private readonly IDisposable _subscription;

    public SensorSubscription(ITransport transport, Pipeline pipeline, Topic topic, QosOptions options)
    {
        (_transport, _pipeline, _topic, _options) = (transport, pipeline, topic, options);
        ResolvedName = transport.Resolve(topic.Name);
        _subscription = Subscribe();
    }

    public string ResolvedName { get; }

    /// <summary>Looks at the topic's publishers, and subscribes anew if they call for the other reliability.</summary>
    public void FollowPublishers()
    {
        var offer = _transport.FindOffer(ResolvedName);
        if (offer.Type is not null && offer.Type != _topic.Type.Name)
        {
            _pipeline.Warnings.Raise(NodeWarnings.WrongTopicType, ResolvedName, offer.Type);
        }
        else
        {
            (_subscription as AdaptiveSubscription)?.Follow(offer);
        }
    }

    private static long StampOf(ReadOnlySpan<byte> payload) =>
        payload is [0, 0 or 1, ..] && payload.Length >= StampEnd ? MessageReader.Read<TimeMsg>(payload).Nanoseconds : 0;

    private IDisposable Subscribe() => _options.InputReliability == QosOptions.Auto
        ? new AdaptiveSubscription(_transport, _topic, _options.InputDepth, Receive)
        : _transport.Subscribe(_topic.Name, _topic.Type, new(_options.InputReliability == QosOptions.Reliable, _options.InputDepth), Receive);

    private void Receive(ReadOnlySpan<byte> payload)
    {
        _pipeline.CountLost(_topic.Name, _gaps.MissingBefore(StampOf(payload)));
        _pipeline.Receive(_topic.Name, _topic.Type.Name, payload, WallClock.Now);
    }
}
