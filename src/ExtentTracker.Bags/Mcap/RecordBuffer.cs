using System.Buffers.Binary;
using System.Text;
using ExtentTracker.Bags.Storage;

namespace ExtentTracker.Bags.Mcap;

/// <summary>Builds a row of MCAP records in memory, one at a time.</summary>
internal sealed class RecordBuffer
{
    private byte[] _bytes = [];
    private int _recordStart;

    public int Length { get; private set; }

    public ReadOnlySpan<byte> Written => _bytes.AsSpan(0, Length);

    public void Clear() => Length = 0;

    public RecordBuffer Begin(Opcode opcode)
    {
        _recordStart = Length;
        return Byte((byte)opcode).UInt64(0);
    }

    /// <summary>Fills in the record's length.</summary>
    public void End() => BinaryPrimitives.WriteInt64LittleEndian(_bytes.AsSpan(_recordStart + 1), Length - _recordStart - McapFormat.RecordPrefix);

    public RecordBuffer Byte(byte value)
    {
        Next(1)[0] = value;
        return this;
    }

    public RecordBuffer UInt16(int value)
    {
        BinaryPrimitives.WriteUInt16LittleEndian(Next(2), checked((ushort)value));
        return this;
    }

    public RecordBuffer UInt32(long value)
    {
        BinaryPrimitives.WriteUInt32LittleEndian(Next(4), (uint)value);
        return this;
    }

    public RecordBuffer UInt64(long value)
    {
        BinaryPrimitives.WriteInt64LittleEndian(Next(8), value);
        return this;
    }

    public RecordBuffer Text(string value)
    {
        var length = Encoding.UTF8.GetByteCount(value);
        UInt32(length);
        Encoding.UTF8.GetBytes(value, Next(length));
        return this;
    }

    public RecordBuffer Bytes(ReadOnlySpan<byte> value)
    {
        value.CopyTo(Next(value.Length));
        return this;
    }

    private Span<byte> Next(int length)
    {
        Buffers.Grow(ref _bytes, Length + length, keep: Length);
        Length += length;
        return _bytes.AsSpan(Length - length, length);
    }
}
