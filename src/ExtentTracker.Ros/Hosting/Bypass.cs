using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Serialization;
using ExtentTracker.Ros.Transport;

namespace ExtentTracker.Ros.Hosting;

/// <summary>
/// A second, best-effort reader with its own socket for a sensor whose scans are small. When clouds flood the shared socket,
/// one lost radar scan would stall the reliable reader for seconds, and the publisher's short history would lose the rest.
/// </summary>
internal sealed class Bypass : IDisposable
{
    /// <summary>Longer than a reliable reader stalls, ms. A bypass that has been silent for this long no longer hears the publisher.</summary>
    private const long Silence = 5000;

    private readonly CopyFilter _copies = new();
    private readonly MessageHandler _handler;
    private readonly IDisposable _subscription;
    private (long Stamp, long HeardAt) _latest;

    public Bypass(ITransport transport, Topic topic, int depth, MessageHandler handler)
    {
        _handler = handler;
        _subscription = transport.Subscribe(topic.Name, topic.Type, new(Reliable: false, depth) { OwnSocket = true }, Receive);
    }

    /// <summary>The stamp of a message that starts with a header, ns; zero if it cannot be read.</summary>
    public static long StampOf(ReadOnlySpan<byte> payload) =>
        payload is [0, 0 or 1, ..] && payload.Length >= MessageWriter.CdrHeaderSize + 8 ? MessageReader.Read<TimeMsg>(payload).Nanoseconds : 0;

    /// <summary>Takes what the sensor's usual reader gets, and passes on what the bypass has neither had nor overtaken.</summary>
    public void Merge(ReadOnlySpan<byte> payload)
    {
        var isOvertaken = StampOf(payload) < _latest.Stamp && Environment.TickCount64 - _latest.HeardAt < Silence;
        if (isOvertaken)
        {
            _copies.Forget(payload);
        }
        else if (!_copies.IsCopy(payload, isReliable: true))
        {
            _handler(payload);
        }
    }

    public void Dispose() => _subscription.Dispose();

    private void Receive(ReadOnlySpan<byte> payload)
    {
        _latest = (StampOf(payload), Environment.TickCount64);
        if (!_copies.IsCopy(payload, isReliable: false))
        {
            _handler(payload);
        }
    }
}
