using System.Buffers;
using System.Runtime.InteropServices;
using ICSharpCode.SharpZipLib.BZip2;
using K4os.Compression.LZ4.Streams;

namespace ExtentTracker.Bags.Storage;

internal enum Compression
{
    None,
    Zstd,
    Lz4,
    Bz2,
    Unknown,
}

/// <summary>Expands chunks and messages. The output buffer grows with the data that comes, not with the size that is claimed.</summary>
internal sealed class Decompressor : IDisposable
{
    // Room for this many times the input is offered at first, so that zstd usually decodes in one pass.
    private const int UsualExpansion = 32;

    private ZstdSharp.Decompressor? _zstd;

    public static bool IsZstd(ReadOnlySpan<byte> data) => data is [0x28, 0xB5, 0x2F, 0xFD, ..];

    public static Compression Named(ReadOnlySpan<byte> name) =>
        name.IsEmpty || name.SequenceEqual("none"u8) ? Compression.None
        : name.SequenceEqual("zstd"u8) ? Compression.Zstd
        : name.SequenceEqual("lz4"u8) ? Compression.Lz4
        : name.SequenceEqual("bz2"u8) ? Compression.Bz2
        : Compression.Unknown;

    /// <summary>Expands up to <paramref name="size"/> bytes.</summary>
    /// <returns>How many bytes came out before the input ended or failed, and whether it was sound to its end.</returns>
    public (int Length, bool IsSound) Expand(Compression compression, ReadOnlyMemory<byte> input, int size, ref byte[] output)
    {
        // The one byte more lets a decoder reach its closing checksum, and shows data beyond the size.
        var most = size + 1;
        Buffers.Grow(ref output, (int)Math.Min(most, UsualExpansion * (input.Length + 1L)));
        return compression switch
        {
            Compression.Zstd => ExpandZstd(input.Span, most, ref output),
            Compression.Lz4 => ExpandStream(input, static bytes => LZ4Frame.Decode(bytes).AsStream(interactive: true), most, ref output),
            Compression.Bz2 => ExpandStream(input, static bytes => new BZip2InputStream(AsStream(bytes)), most, ref output),
            _ => throw new InvalidDataException("its compression is none of zstd, lz4 and bz2"),
        };
    }

    /// <summary>Expands one message of a bag that is compressed by message, and returns its length.</summary>
    public int ExpandMessage(ReadOnlySpan<byte> input, ref byte[] output)
    {
        Buffers.Grow(ref output, input.Length);
        var (length, isSound) = ExpandZstd(input, BagLimits.MessageBytes + 1, ref output);
        return length > BagLimits.MessageBytes ? throw BagLimits.Exceeded("its decompressed size", BagLimits.MessageBytes)
            : isSound ? length
            : throw new InvalidDataException("it does not decompress");
    }

    public void Dispose() => _zstd?.Dispose();

    private static MemoryStream AsStream(ReadOnlyMemory<byte> bytes) =>
        MemoryMarshal.TryGetArray(bytes, out var segment) ? new(segment.Array!, segment.Offset, segment.Count) : new(bytes.ToArray());

    private static Span<byte> Room(ref byte[] output, int length, int most)
    {
        if (length == output.Length)
        {
            // Few, large steps: what is outgrown stays in memory until it is collected.
            Buffers.Grow(ref output, (int)Math.Min(most, length < 16 * BagLimits.MiB ? (4L * length) + 1 : most), keep: length);
        }

        return output.AsSpan(length, Math.Min(most, output.Length) - length);
    }

    private static (int Length, bool IsSound) ExpandStream(ReadOnlyMemory<byte> input, Func<ReadOnlyMemory<byte>, Stream> open, int most, ref byte[] output)
    {
        var length = 0;
        try
        {
            using var stream = open(input);
            while (length < most && stream.Read(Room(ref output, length, most)) is > 0 and var read)
            {
                length += read;
            }

            return (length, length < most);
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            // These decoders answer damaged input with exceptions of many kinds, index errors among them.
            return (length, false);
        }
    }

    private (int Length, bool IsSound) ExpandZstd(ReadOnlySpan<byte> input, int most, ref byte[] output)
    {
        _zstd ??= new ZstdSharp.Decompressor();
        _zstd.ResetStream();
        var length = 0;
        while (length < most)
        {
            var status = _zstd.UnwrapStream(input, Room(ref output, length, most), out var consumed, out var written);
            input = input[consumed..];
            length += written;
            if (status == OperationStatus.Done && input.IsEmpty)
            {
                return (length, length < most);
            }

            if (status == OperationStatus.InvalidData || consumed + written == 0)
            {
                break;
            }
        }

        return (length, false);
    }
}
