namespace ExtentTracker.Ros.Serialization;

/// <summary>Bulk bytes that are never copied: the caller's memory when a message is built, a place in the payload when one is read.</summary>
internal readonly struct Blob
{
    private readonly ReadOnlyMemory<byte> _own;
    private readonly int _offset;

    public Blob(ReadOnlyMemory<byte> bytes) => (_own, Length) = (bytes, bytes.Length);

    internal Blob(int offset, int length) => (_offset, Length) = (offset, length);

    public int Length { get; }

    /// <summary>The bytes, given the payload that the message was read from. A message that was built needs none.</summary>
    public ReadOnlySpan<byte> In(ReadOnlySpan<byte> payload) => _own.Length == Length ? _own.Span : payload.Slice(_offset, Length);
}
