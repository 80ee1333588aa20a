using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ExtentTracker.Core;
using ExtentTracker.Core.Dictionaries;
using ExtentTracker.Ros.Messages;

namespace ExtentTracker.Ros.Clouds;

/// <summary>A field that is known to lie inside its cloud's points.</summary>
internal readonly record struct CloudField(string Name, int Offset, byte Type)
{
    /// <summary>PointField's numbering continued to the 64-bit integers, which Humble and Jazzy do not name.</summary>
    public const byte Int64 = 9, Uint64 = 10;

    public int Size => Type switch
    {
        PointFieldMsg.Int8 or PointFieldMsg.Uint8 => 1,
        PointFieldMsg.Int16 or PointFieldMsg.Uint16 => 2,
        PointFieldMsg.Int32 or PointFieldMsg.Uint32 or PointFieldMsg.Float32 => 4,
        PointFieldMsg.Float64 or Int64 or Uint64 => 8,
        _ => 0,
    };

    public bool IsFloat => Type is PointFieldMsg.Float32 or PointFieldMsg.Float64;
}

/// <summary>The points of a PointCloud2, checked once against its bytes and then read by column, row after row.</summary>
internal readonly ref struct CloudGrid
{
    /// <summary>Twenty times the points of a 128-ring lidar's sweep.</summary>
    public const int MaxPoints = 5_000_000;

    private readonly ReadOnlySpan<byte> _data;
    private readonly ReadOnlySpan<PointFieldMsg> _fields;
    private readonly int _width;
    private readonly int _step;
    private readonly int _rowStep;
    private readonly bool _isBigEndian;

    public CloudGrid(in PointCloud2Msg cloud, ReadOnlySpan<byte> payload)
    {
        _data = cloud.Data.In(payload);
        _fields = cloud.Fields.Span;
        Count = Limited((ulong)cloud.Width * cloud.Height);
        if (Count == 0)
        {
            return;
        }

        // Hand-made clouds often leave row_step at zero.
        var packed = (long)cloud.Width * cloud.PointStep;
        var rowStep = cloud.Height == 1 ? packed : Math.Max(cloud.RowStep, packed);
        if (cloud.PointStep == 0 || (cloud.Height - 1) * rowStep + packed > _data.Length)
        {
            throw new InputException($"the cloud has {_data.Length} bytes of data, which does not fit {cloud.Width} x {cloud.Height} points of {cloud.PointStep} bytes in rows of {cloud.RowStep}");
        }

        (_width, _step, _rowStep, _isBigEndian) = (rowStep == packed ? Count : (int)cloud.Width, (int)cloud.PointStep, (int)rowStep, cloud.IsBigendian);
    }

    public int Count { get; }

    public string FieldNames => _fields.IsEmpty ? "none" : string.Join(", ", _fields[..Math.Min(_fields.Length, 24)].ToArray().Select(member => Spelling.Quote(member.Name ?? "")));

    public static int Limited(ulong points) =>
        points <= MaxPoints ? (int)points : throw new InputException($"the scan has {points} points, more than the limit of {MaxPoints}");

    /// <summary>The field of that name or, failing that, of that name in another letter case.</summary>
    public CloudField? Find(string name) => Find(name, StringComparison.Ordinal) ?? Find(name, StringComparison.OrdinalIgnoreCase);

    /// <summary>The first of these fields that the cloud has.</summary>
    public CloudField? FindAny(ReadOnlySpan<string> names)
    {
        foreach (var name in names)
        {
            if (Find(name) is { } found)
            {
                return found;
            }
        }

        return null;
    }

    public CloudField Require(string name) =>
        Find(name) ?? throw new InputException($"the cloud has no {Spelling.Quote(name)} field; its fields are {FieldNames}");

    public double ValueAt(CloudField field, int point)
    {
        Span<double> value = [0];
        Read(field, point, value, 0, 1);
        return value[0];
    }

    /// <summary>Fills the column with (value - origin) * scale for the points from <paramref name="first"/> on, in doubles until the last step.</summary>
    public void Read<TOut>(CloudField field, int first, scoped Span<TOut> column, double origin = 0, double scale = 1)
        where TOut : IFloatingPoint<TOut>
    {
        while (!column.IsEmpty)
        {
            var bytes = Run(first, column.Length, out var count)[field.Offset..];
            var part = column[..count];
            switch (field.Type)
            {
                case PointFieldMsg.Int8: Convert<sbyte, TOut>(bytes, part, origin, scale); break;
                case PointFieldMsg.Uint8: Convert<byte, TOut>(bytes, part, origin, scale); break;
                case PointFieldMsg.Int16: Convert<short, TOut>(bytes, part, origin, scale); break;
                case PointFieldMsg.Uint16: Convert<ushort, TOut>(bytes, part, origin, scale); break;
                case PointFieldMsg.Int32: Convert<int, TOut>(bytes, part, origin, scale); break;
                case PointFieldMsg.Uint32: Convert<uint, TOut>(bytes, part, origin, scale); break;
                case PointFieldMsg.Float32: Convert<float, TOut>(bytes, part, origin, scale); break;
                case PointFieldMsg.Float64: Convert<double, TOut>(bytes, part, origin, scale); break;

                // No count of nanoseconds reaches the sign bit before the year 2262.
                default: Convert<long, TOut>(bytes, part, origin, scale); break;
            }

            first += count;
            column = column[count..];
        }
    }

    /// <summary>Whether these are three floats in a row in the host's byte order, as every known driver has them.</summary>
    public bool IsFloatTriple(CloudField x, CloudField y, CloudField z) =>
        !_isBigEndian && (x.Type, y.Type, z.Type) is (PointFieldMsg.Float32, PointFieldMsg.Float32, PointFieldMsg.Float32) && (y.Offset - x.Offset, z.Offset - x.Offset) is (4, 8);

    public void ReadFloatTriple(CloudField field, int first, Span<float> x, Span<float> y, Span<float> z)
    {
        for (var done = 0; done < x.Length;)
        {
            var bytes = Run(first + done, x.Length - done, out var count)[field.Offset..];
            CloudKernels.Deinterleave(bytes, _step, x.Slice(done, count), y.Slice(done, count), z.Slice(done, count));
            done += count;
        }
    }

    private static T Swapped<T>(T value)
        where T : unmanaged => Unsafe.SizeOf<T>() switch
        {
            2 => Unsafe.BitCast<short, T>(BinaryPrimitives.ReverseEndianness(Unsafe.BitCast<T, short>(value))),
            4 => Unsafe.BitCast<int, T>(BinaryPrimitives.ReverseEndianness(Unsafe.BitCast<T, int>(value))),
            8 => Unsafe.BitCast<long, T>(BinaryPrimitives.ReverseEndianness(Unsafe.BitCast<T, long>(value))),
            _ => value,
        };

    /// <summary>The bytes of as many of the wanted points as follow each other without padding.</summary>
    private ReadOnlySpan<byte> Run(int first, int wanted, out int count)
    {
        var (row, column) = Math.DivRem(first, _width);
        count = Math.Min(wanted, _width - column);
        return _data.Slice(row * _rowStep + column * _step, count * _step);
    }

    private void Convert<T, TOut>(ReadOnlySpan<byte> bytes, scoped Span<TOut> column, double origin, double scale)
        where T : unmanaged, INumberBase<T>
        where TOut : IFloatingPoint<TOut>
    {
        var (step, isBigEndian) = (_step, _isBigEndian);

        // One bounds check for the whole run.
        ref var start = ref MemoryMarshal.GetReference(bytes[..((column.Length - 1) * step + Unsafe.SizeOf<T>())]);
        nint at = 0;
        if (typeof(T) == typeof(TOut) && (isBigEndian, origin, scale) is (false, 0, 1))
        {
            foreach (ref var result in column)
            {
                result = Unsafe.ReadUnaligned<TOut>(ref Unsafe.Add(ref start, at));
                at += step;
            }

            return;
        }

        foreach (ref var result in column)
        {
            var value = Unsafe.ReadUnaligned<T>(ref Unsafe.Add(ref start, at));
            result = TOut.CreateTruncating((double.CreateTruncating(isBigEndian ? Swapped(value) : value) - origin) * scale);
            at += step;
        }
    }

    private CloudField? Find(string name, StringComparison comparison)
    {
        foreach (var described in _fields)
        {
            if (name.Equals(described.Name, comparison))
            {
                // Isaac Sim declares its 64-bit times as two 32-bit words.
                var isSplit = described is { Datatype: PointFieldMsg.Uint32, Count: 2 };
                var field = new CloudField(described.Name, (int)described.Offset, isSplit ? CloudField.Uint64 : described.Datatype);
                return field.Size > 0 && (long)described.Offset + field.Size <= _step
                    ? field
                    : throw new InputException($"the cloud's field {Spelling.Quote(name)}, of type {described.Datatype} at byte {described.Offset}, is no number within a point of {_step} bytes");
            }
        }

        return null;
    }
}
