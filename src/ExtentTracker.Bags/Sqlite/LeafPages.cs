using System.Buffers.Binary;
using ExtentTracker.Bags.Storage;

namespace ExtentTracker.Bags.Sqlite;

/// <summary>
/// Saves the messages of a damaged database straight from its leaf pages (SQLite's "Database File Format", sections 1.6 and 2.1).
/// SQLite itself reaches a row only through parent pages, and these often lie beyond a cut.
/// </summary>
internal sealed class LeafPages
{
    private const byte TableLeaf = 0x0D;
    private const int LeafHeader = 8;
    private const int Link = sizeof(uint);

    private readonly FileIndex _index;
    private readonly Stream _file;
    private readonly long _length;
    private readonly byte[] _leaf;
    private readonly byte[] _overflow;
    private readonly int _usable;

    // No byte belongs to two rows, so a file whose links make it seem larger than it is is given up there.
    private long _budget;
    private int _filled;

    /// <summary>SQLite must have accepted the file's header.</summary>
    public LeafPages(FileIndex index, Stream file)
    {
        Span<byte> header = stackalloc byte[32];
        (_index, _file, _length, file.Position) = (index, file, file.Length, 0);
        file.ReadAtLeast(header, header.Length, throwOnEndOfStream: false);
        var pageSize = BinaryPrimitives.ReadUInt16BigEndian(header[16..]) is >= 512 and var size ? size : 65_536;
        (_leaf, _overflow, _usable) = (new byte[pageSize], new byte[pageSize], pageSize - header[20]);
        IsCutOff = _length % pageSize != 0 || _length < (long)pageSize * BinaryPrimitives.ReadUInt32BigEndian(header[28..]);
    }

    /// <summary>SQLite would fill a page that is cut short with zeros, and say nothing.</summary>
    public bool IsCutOff { get; }

    /// <summary>Fills the index with runs of pages, marked as chunks, and counts their messages.</summary>
    public void Survey()
    {
        var (messages, block, bytes) = (new MessageBlock(), default(Block), 0L);
        _budget = _length;
        for (var page = 2L; page <= _length / _leaf.Length; page++)
        {
            _index.Cancel.ThrowIfCancellationRequested();
            messages.Clear();
            _filled = 0;
            AddRows(page, messages);
            for (var i = 0; i < messages.Count; i++)
            {
                messages[i].Topic.Count++;
                block = block.Count == 0 ? new Block(page, 0, IsChunk: true) : block;
                block = block.Including(messages[i].Topic, messages[i].LogTime) with { Length = page + 1 - block.Offset };
            }

            if ((bytes += _filled) >= Block.RunBytes || (block.Count > 0 && page == _length / _leaf.Length))
            {
                _index.Blocks.Add(block);
                (block, bytes) = (default, 0);
            }
        }
    }

    public void Load(Block block, MessageBlock into)
    {
        (_budget, _filled) = (_length, 0);
        for (var page = block.Offset; page < block.Offset + block.Length; page++)
        {
            AddRows(page, into);
        }
    }

    private static long Varint(ref FieldReader fields)
    {
        var value = 0L;
        for (var i = 0; i < 8; i++)
        {
            var part = fields.Byte();
            value = (value << 7) | (part & 0x7FL);
            if (part < 0x80)
            {
                return value;
            }
        }

        return (value << 8) | fields.Byte();
    }

    // Serial types 1 to 6 are integers of these sizes, and 8 and 9 the constants 0 and 1.
    private static long Integer(ref FieldReader body, long type)
    {
        var value = type == 9 ? 1L : 0;
        foreach (var part in body.Take(type switch { >= 1 and <= 4 => type, 5 => 6, 6 => 8, 8 or 9 => 0, _ => -1 }))
        {
            value = (value << 8) | part;
        }

        return value;
    }

    private bool TryRead(long page, byte[] into)
    {
        _file.Position = Math.Clamp((page - 1) * into.Length, 0, _length);
        return page > 1 && _file.ReadAtLeast(into, into.Length, throwOnEndOfStream: false) == into.Length;
    }

    private void AddRows(long page, MessageBlock into)
    {
        var cells = TryRead(page, _leaf) && _leaf[0] == TableLeaf ? BinaryPrimitives.ReadUInt16BigEndian(_leaf.AsSpan(3)) : 0;
        for (var i = 0; i < Math.Min(cells, (_usable - LeafHeader) / 2); i++)
        {
            try
            {
                AddRow(_leaf.AsSpan(Math.Min(BinaryPrimitives.ReadUInt16BigEndian(_leaf.AsSpan(LeafHeader + (2 * i))), _leaf.Length)), into);
            }
            catch (InvalidDataException)
            {
                // The page is damaged, or another table's.
                return;
            }
        }
    }

    // A message's row is a null id, a topic id, a time and a blob.
    private void AddRow(ReadOnlySpan<byte> bytes, MessageBlock into)
    {
        var cell = new FieldReader(bytes);
        var size = Varint(ref cell);
        Varint(ref cell); // row id
        var (most, least) = (_usable - 35, ((_usable - 12) * 32 / 255) - 23);
        var local = cell.Take(size <= most ? size : least + ((size - least) % (_usable - Link)) is var fitted && fitted <= most ? fitted : least);
        var row = new FieldReader(local);
        var types = new FieldReader(row.Take(Varint(ref row) - row.Position));
        var (id, topicId, logTime, blob) = (Varint(ref types), Integer(ref row, Varint(ref types)), Integer(ref row, Varint(ref types)), Varint(ref types));
        var length = (blob - 12) / 2;
        if (id != 0 || blob < 12 || blob % 2 != 0 || length > size - row.Position || !_index.Channels.TryGetValue(topicId, out var topic)
            || length > Math.Min(BagLimits.MessageBytes, Math.Min(_budget, BagLimits.ChunkBytes - _filled)))
        {
            return;
        }

        _budget -= length;
        Buffers.Grow(ref into.Bytes, _filled + (int)length, keep: _filled);
        var next = size > local.Length ? BinaryPrimitives.ReadUInt32BigEndian(cell.Take(Link)) : 0;
        if (TryGather(local[row.Position..], next, into.Bytes.AsSpan(_filled, (int)length)))
        {
            into.Add(topic, Math.Max(0, logTime), _filled, (int)length);
            _filled += (int)length;
        }
    }

    // What does not fit in the leaf follows in a chain of pages, each starting with the number of the next.
    private bool TryGather(ReadOnlySpan<byte> part, uint next, Span<byte> rest)
    {
        while (part.Length < rest.Length)
        {
            part.CopyTo(rest);
            rest = rest[part.Length..];
            if (!TryRead(next, _overflow))
            {
                return false;
            }

            next = BinaryPrimitives.ReadUInt32BigEndian(_overflow);
            part = _overflow.AsSpan(Link.._usable);
        }

        part[..rest.Length].CopyTo(rest);
        return true;
    }
}
