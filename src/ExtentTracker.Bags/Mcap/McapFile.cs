using System.IO.Hashing;
using ExtentTracker.Bags.Storage;

namespace ExtentTracker.Bags.Mcap;

/// <summary>Reads MCAP: chunked or not, indexed or not. Fields beyond the known ones are padding.</summary>
internal sealed class McapFile(FileIndex index, Stream stream) : RecordFile(index, stream, McapFormat.Magic.Length)
{
    // Start and end times, expanded size, checksum, and the length of the compression's name.
    private const int ChunkFixedBytes = 32;
    private const int LongestCompressionName = 32;

    private readonly Dictionary<ushort, string> _schemaNames = [];

    public override string Format => "mcap";

    protected override bool IsClosed => Read(Length - McapFormat.Magic.Length, McapFormat.Magic.Length).SequenceEqual(McapFormat.Magic);

    protected override RecordHead ParseHead(ReadOnlySpan<byte> start)
    {
        if (start.Length < McapFormat.RecordPrefix || start[0] == 0)
        {
            return default;
        }

        var fields = new FieldReader(start);
        var opcode = (Opcode)fields.Byte();
        var length = Math.Min(fields.UInt64(), long.MaxValue / 2) + McapFormat.RecordPrefix;
        return opcode switch
        {
            Opcode.Chunk => ParseChunkHead(ref fields, length),
            Opcode.Schema or Opcode.Channel or Opcode.Message => new RecordHead(RecordKind.Content, length),
            Opcode.DataEnd or Opcode.Footer => new RecordHead(RecordKind.End, length),
            _ => new RecordHead(RecordKind.Other, length),
        };
    }

    protected override int Parse(ReadOnlySpan<byte> records, MessageBlock into)
    {
        var row = new FieldReader(records);
        var end = 0;
        while (TryNext(ref row, out var opcode, out var fields))
        {
            end = row.Position;
            if (opcode == Opcode.Message)
            {
                var channel = fields.UInt16();
                fields.UInt32(); // sequence
                var logTime = fields.UInt64();
                fields.UInt64(); // publish time
                AddMessage(into, channel, logTime, end - fields.Remaining, fields.Remaining);
            }
            else
            {
                Describe(opcode, fields);
            }
        }

        return end;
    }

    protected override StoredIndex? ReadIndex()
    {
        var footerOffset = Length - McapFormat.Magic.Length - McapFormat.FooterBytes;
        var tail = new FieldReader(IsClosed ? Read(footerOffset, McapFormat.FooterBytes) : []);
        if (!TryNext(ref tail, out var last, out var footer) || last != Opcode.Footer)
        {
            return null;
        }

        var start = footer.UInt64();
        footer.UInt64(); // where the summary offsets start
        var checksum = footer.UInt32();
        if (start == 0 || start >= footerOffset || footerOffset - start > BagLimits.IndexBytes)
        {
            return null;
        }

        // The checksum covers the summary and the footer up to the checksum itself.
        var summary = Read(start, footerOffset - start + McapFormat.FooterBytes - sizeof(uint));
        return checksum == 0 || Crc32.HashToUInt32(summary) == checksum ? ParseSummary(summary) : null;
    }

    private static bool TryNext(scoped ref FieldReader row, out Opcode opcode, out FieldReader fields)
    {
        opcode = default;
        fields = default;
        if (row.Remaining < McapFormat.RecordPrefix)
        {
            return false;
        }

        opcode = (Opcode)row.Byte();
        var length = row.UInt64();
        if (opcode == 0 || length > row.Remaining)
        {
            return false;
        }

        fields = new FieldReader(row.Take(length));
        return true;
    }

    private static RecordHead ParseChunkHead(ref FieldReader fields, long length)
    {
        if (fields.Remaining < ChunkFixedBytes)
        {
            return default;
        }

        fields.Take(16); // start and end times
        var (expanded, checksum, nameLength) = (fields.UInt64(), fields.UInt32(), fields.UInt32());
        if (nameLength > LongestCompressionName || fields.Remaining < nameLength + sizeof(ulong))
        {
            return default;
        }

        var compression = Decompressor.Named(fields.Take(nameLength));
        var stored = fields.UInt64();

        // Writers pad a record by a few bytes at most, so lengths further apart show that one is damaged.
        return stored > length || length - fields.Position - stored is < 0 or > RecordHead.Bytes ? default : new RecordHead(RecordKind.Chunk, length)
        {
            Compression = compression,
            DataOffset = fields.Position,
            DataLength = stored,
            ExpandedLength = expanded,
            Checksum = checksum,
        };
    }

    private void Describe(Opcode opcode, FieldReader fields)
    {
        if (opcode == Opcode.Schema)
        {
            _schemaNames[fields.UInt16()] = fields.Name();
        }
        else if (opcode == Opcode.Channel && fields.UInt16() is var id && !Index.Channels.ContainsKey(id))
        {
            var type = _schemaNames.GetValueOrDefault(fields.UInt16(), "");
            Index.Channels[id] = Index.Topics.Find(fields.Name(), type, fields.Name());
        }
    }

    // Every part of a summary is optional; without one of them the file is scanned instead.
    private StoredIndex? ParseSummary(ReadOnlySpan<byte> summary)
    {
        foreach (var part in (ReadOnlySpan<Opcode>)[Opcode.Schema, Opcode.Channel])
        {
            for (var row = new FieldReader(summary); TryNext(ref row, out var opcode, out var fields);)
            {
                if (opcode == part)
                {
                    if (part == Opcode.Channel && _schemaNames.Count == 0)
                    {
                        return null;
                    }

                    Describe(opcode, fields);
                }
            }
        }

        var stored = new StoredIndex();
        var chunks = -1L;
        for (var row = new FieldReader(summary); TryNext(ref row, out var opcode, out var fields);)
        {
            if (opcode == Opcode.ChunkIndex)
            {
                stored.Blocks.Add(ParseChunkIndex(fields));
            }
            else if (opcode == Opcode.Statistics)
            {
                fields.Take(22); // counts of messages, schemas, channels, attachments and metadata
                chunks = fields.UInt32();
                fields.Take(16); // start and end times
                for (var counts = new FieldReader(fields.Sized()); counts.Remaining > 0;)
                {
                    stored.Counts.Add((Channel(counts.UInt16()), counts.UInt64()));
                }
            }
        }

        return chunks == stored.Blocks.Count && stored.Counts.Count > 0 ? stored : null;
    }

    private Block ParseChunkIndex(FieldReader fields)
    {
        const int MessageIndexPrefix = McapFormat.RecordPrefix + 6;
        const int MessageIndexEntry = 16;

        var (start, end, offset, length) = (fields.UInt64(), fields.UInt64(), fields.UInt64(), fields.UInt64());
        var (topics, channels) = (0UL, 0);
        for (var indexes = new FieldReader(fields.Sized()); indexes.Remaining > 0; channels++)
        {
            topics |= Channel(indexes.UInt16()).Bit;
            indexes.UInt64(); // where that channel's message index lies
        }

        return new Block(offset, length, IsChunk: true)
        {
            Start = start,
            End = end,
            Topics = channels > 0 ? topics : ulong.MaxValue,
            Count = Math.Max(0, fields.UInt64() - (channels * MessageIndexPrefix)) / MessageIndexEntry,
        };
    }

    private BagTopic Channel(ushort id) => Index.Channels.GetValueOrDefault(id) ?? throw new InvalidDataException("the summary lacks a channel");
}
