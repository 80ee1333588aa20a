using System.Buffers.Binary;
using ExtentTracker.Bags.Storage;

namespace ExtentTracker.Bags.Ros1;

internal enum Ros1Op : byte
{
    None = 0,
    Message = 2,
    BagHeader = 3,
    MessageIndex = 4,
    Chunk = 5,
    ChunkInfo = 6,
    Connection = 7,
}

/// <summary>A ROS 1 record's header: fields of the form name=value, each behind its length.</summary>
internal readonly ref struct Ros1Header(ReadOnlySpan<byte> bytes)
{
    private readonly ReadOnlySpan<byte> _bytes = bytes;

    public Ros1Op Op => this["op="u8] is [var op] ? (Ros1Op)op : Ros1Op.None;

    /// <summary>The value behind a name and its equals sign; empty when there is none.</summary>
    public ReadOnlySpan<byte> this[ReadOnlySpan<byte> name]
    {
        get
        {
            var rest = _bytes;
            while (BinaryPrimitives.TryReadUInt32LittleEndian(rest, out var length) && length > 0 && length <= rest.Length - sizeof(uint))
            {
                var field = rest.Slice(sizeof(uint), (int)length);
                if (field.StartsWith(name))
                {
                    return field[name.Length..];
                }

                rest = rest[(sizeof(uint) + field.Length)..];
            }

            return [];
        }
    }

    public uint UInt32(ReadOnlySpan<byte> name) => new FieldReader(this[name]).UInt32();

    public long UInt64(ReadOnlySpan<byte> name) => new FieldReader(this[name]).UInt64();

    /// <summary>Seconds and nanoseconds, as ns.</summary>
    public long Time(ReadOnlySpan<byte> name)
    {
        var time = new FieldReader(this[name]);
        return (time.UInt32() * 1_000_000_000L) + time.UInt32();
    }
}
