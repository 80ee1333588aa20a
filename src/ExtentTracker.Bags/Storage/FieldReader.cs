using System.Buffers.Binary;
using System.Text;

namespace ExtentTracker.Bags.Storage;

/// <summary>Reads little-endian fields; one that runs past the end throws <see cref="InvalidDataException"/>.</summary>
internal ref struct FieldReader(ReadOnlySpan<byte> bytes)
{
    private readonly ReadOnlySpan<byte> _bytes = bytes;

    public int Position { get; private set; }

    public readonly int Remaining => _bytes.Length - Position;

    public static string Name(ReadOnlySpan<byte> utf8) => utf8.Length <= BagLimits.NameBytes
        ? Encoding.UTF8.GetString(utf8)
        : throw new InvalidDataException($"a name is over the limit of {BagLimits.NameBytes} bytes");

    public ReadOnlySpan<byte> Take(long length)
    {
        if (length < 0 || length > Remaining)
        {
            throw new InvalidDataException("a record is shorter than its fields");
        }

        Position += (int)length;
        return _bytes.Slice(Position - (int)length, (int)length);
    }

    public byte Byte() => Take(1)[0];

    public ushort UInt16() => BinaryPrimitives.ReadUInt16LittleEndian(Take(2));

    public uint UInt32() => BinaryPrimitives.ReadUInt32LittleEndian(Take(4));

    /// <summary>Saturates at <see cref="long.MaxValue"/>, so it is never negative.</summary>
    public long UInt64() => (long)Math.Min(BinaryPrimitives.ReadUInt64LittleEndian(Take(8)), long.MaxValue);

    /// <summary>Bytes behind a 32-bit length.</summary>
    public ReadOnlySpan<byte> Sized() => Take(UInt32());

    public string Name() => Name(Sized());
}
