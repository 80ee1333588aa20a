using ExtentTracker.Core;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Serialization;
using ExtentTracker.Ros.Transport;

namespace ExtentTracker.Ros.Hosting;

/// <summary>
/// Reads <c>/tf</c> twice. A reliable reader that has missed one message holds back all later ones until the publisher's
/// next heartbeat, which on Fast DDS is up to 3 s away. A best-effort reader never waits, and the reliable one fills its
/// gaps. A transform that comes by both is simply stored again.
/// </summary>
internal sealed class TfSubscription
{
    /// <summary>A message that is further from the best-effort reader's would pass for a jump in time, ns.</summary>
    private const long Disorder = 250_000_000;

    /// <summary>A best-effort reader that has been silent for this long says nothing about later stamps, ms.</summary>
    private const long Silence = 1000;

    private const int MostStreams = 1024;

    /// <summary>Ten seconds at 100 Hz, so that none is lost while a burst of scans is worked off.</summary>
    private static readonly Qos Reliable = Qos.Tf with { Depth = 1000 };

    /// <summary>What the best-effort reader last heard, by the first child frame of a message, which tells publishers apart.</summary>
    private readonly Dictionary<string, (long Stamp, long HeardAt)> _latest = [];
    private readonly MessageHandler _handler;
    private TfMsg _message;

    public TfSubscription(ITransport transport, Topic topic, MessageHandler handler)
    {
        _handler = handler;
        transport.Subscribe(topic.Name, topic.Type, Reliable with { Reliable = false, OwnSocket = true }, ReceiveBestEffort);
        transport.Subscribe(topic.Name, topic.Type, Reliable, ReceiveReliable);
    }

    private void ReceiveBestEffort(ReadOnlySpan<byte> payload)
    {
        if (Identify(payload) is var (stream, stamp))
        {
            if (_latest.Count == MostStreams)
            {
                _latest.Clear();
            }

            _latest[stream] = (stamp, Environment.TickCount64);
            _handler(payload);
        }
    }

    private void ReceiveReliable(ReadOnlySpan<byte> payload)
    {
        if (!(Identify(payload) is var (stream, stamp) && IsOvertaken(stream, stamp)))
        {
            _handler(payload);
        }
    }

    /// <summary>Whether the best-effort reader has long gone on from there: to later stamps or, as a bag loops, to earlier ones.</summary>
    private bool IsOvertaken(string stream, long stamp) => _latest.TryGetValue(stream, out var latest)
        && (stamp < latest.Stamp - Disorder || (stamp > latest.Stamp + Disorder && Environment.TickCount64 - latest.HeardAt < Silence));

    /// <summary>Null for an empty or unreadable message, which the handler gets once, from the reliable reader.</summary>
    private (string Stream, long Stamp)? Identify(ReadOnlySpan<byte> payload)
    {
        try
        {
            MessageReader.Read(payload, ref _message);
            return _message.Transforms.Span is [var first, ..] ? (first.ChildFrameId ?? "", first.Header.Stamp.Nanoseconds) : null;
        }
        catch (InputException)
        {
            return null;
        }
    }
}
