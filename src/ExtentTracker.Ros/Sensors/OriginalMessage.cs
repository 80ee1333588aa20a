using ExtentTracker.Ros.Serialization;

namespace ExtentTracker.Ros.Sensors;

/// <summary>A copy of the message that a scan was decoded from, for an output that repeats it. Reused.</summary>
internal sealed class OriginalMessage
{
    private Sequence<byte> _bytes;

    /// <summary>Null if none was kept.</summary>
    public string? Type { get; private set; }

    public MessageEncoding Encoding { get; private set; }

    public ReadOnlySpan<byte> Bytes => _bytes.Span;

    public void Keep(string type, ReadOnlySpan<byte> payload, MessageEncoding encoding)
    {
        (Type, Encoding) = (type, encoding);
        payload.CopyTo(_bytes.Resize(payload.Length));
    }
}
