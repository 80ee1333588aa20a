using ExtentTracker.Bags.Storage;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Serialization;

namespace ExtentTracker.Bags.PointFiles;

/// <summary>Turns point files into PointCloud2 messages, in buffers that serve a whole folder. Damage throws <see cref="InvalidDataException"/>.</summary>
internal sealed class PointFileDecoder
{
    /// <summary>Compressed points follow their stored and their expanded size.</summary>
    private const int SizesBytes = 2 * sizeof(uint);

    private readonly MessageWriter _writer = new();
    private PointCloud2Msg _cloud;
    private byte[] _stored = [];
    private byte[] _columns = [];
    private byte[] _rows = [];

    /// <summary>Reads the header, and checks it against the file's length.</summary>
    public PointLayout ReadLayout(string path, Stream file)
    {
        var start = Read(file, 0, BagLimits.HeaderBytes, ref _stored);
        var layout = PlyHeader.StartsSo(start) ? PlyHeader.Parse(start)
            : PcdHeader.StartsSo(start) || path.EndsWith(".pcd", StringComparison.OrdinalIgnoreCase) ? PcdHeader.Parse(start)
            : path.EndsWith(".bin", StringComparison.OrdinalIgnoreCase) ? FloatRows.Guess(path, start, file.Length)
            : throw new InvalidDataException("it does not start as a PLY file does");
        layout.CheckFits(file.Length);
        if (layout.Storage == PointStorage.CompressedColumns && layout.Count > 0)
        {
            CompressedLength(file, layout);
        }

        return layout;
    }

    /// <summary>The message in CDR. It holds until the next call.</summary>
    public ReadOnlySpan<byte> Decode(Stream file, PointLayout layout, HeaderMsg header)
    {
        Buffers.Grow(ref _rows, layout.Bytes);
        if (layout.Count > 0)
        {
            ReadRows(file, layout);
        }

        (_cloud.Header, _cloud.Height, _cloud.Width) = (header, 1, (uint)layout.Count);
        (_cloud.PointStep, _cloud.RowStep, _cloud.IsBigendian) = ((uint)layout.Step, (uint)layout.Bytes, layout.IsBigEndian);
        _cloud.Data = new Blob(_rows.AsMemory(0, layout.Bytes));
        _cloud.Fields.Clear();

        // PCL names its padding with an underscore.
        foreach (var field in layout.Fields.Where(field => field.Name != "_"))
        {
            _cloud.Fields.Add(field);
        }

        return _writer.Write(ref _cloud).Span;
    }

    /// <summary>Up to <paramref name="length"/> bytes: fewer at the end of the file.</summary>
    private static ReadOnlySpan<byte> Read(Stream file, long offset, long length, ref byte[] buffer)
    {
        length = Math.Clamp(file.Length - offset, 0, length);
        if (length > BagLimits.ChunkBytes)
        {
            throw BagLimits.Exceeded("its size", BagLimits.ChunkBytes);
        }

        Buffers.Grow(ref buffer, (int)length);
        file.Position = offset;
        return buffer.AsSpan(0, file.ReadAtLeast(buffer.AsSpan(0, (int)length), (int)length, throwOnEndOfStream: false));
    }

    private void ReadRows(Stream file, PointLayout layout)
    {
        if (layout.Storage == PointStorage.Text)
        {
            TextPoints.Parse(Read(file, layout.DataOffset, file.Length, ref _stored), layout, _rows);
        }
        else if (layout.Storage == PointStorage.CompressedColumns)
        {
            ExpandColumns(file, layout);
        }
        else if (Read(file, layout.DataOffset, layout.Bytes, ref _rows).Length < layout.Bytes)
        {
            throw new InvalidDataException("it has shrunk since its header was read");
        }
    }

    private long CompressedLength(Stream file, PointLayout layout)
    {
        var sizes = new FieldReader(Read(file, layout.DataOffset, SizesBytes, ref _stored));
        var (stored, expanded) = (sizes.UInt32(), sizes.UInt32());
        return expanded != layout.Bytes ? throw new InvalidDataException("the size of its compressed points does not match its header")
            : stored > file.Length - layout.DataOffset - SizesBytes ? throw new InvalidDataException("it is cut off within its compressed points")
            : stored;
    }

    private void ExpandColumns(Stream file, PointLayout layout)
    {
        var compressed = Read(file, layout.DataOffset + SizesBytes, CompressedLength(file, layout), ref _stored);
        Buffers.Grow(ref _columns, layout.Bytes);
        if (!Lzf.TryExpand(compressed, _columns.AsSpan(0, layout.Bytes)))
        {
            throw new InvalidDataException("its points do not decompress");
        }

        foreach (var field in layout.Fields)
        {
            var (offset, size) = ((int)field.Offset, PointLayout.SizeOf(field.Datatype) * (int)field.Count);
            var column = _columns.AsSpan(offset * layout.Count);
            for (var point = 0; point < layout.Count; point++)
            {
                column.Slice(point * size, size).CopyTo(_rows.AsSpan((point * layout.Step) + offset));
            }
        }
    }
}
