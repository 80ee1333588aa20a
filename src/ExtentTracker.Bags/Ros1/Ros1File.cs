using System.Buffers.Binary;
using ExtentTracker.Bags.Storage;

namespace ExtentTracker.Bags.Ros1;

/// <summary>Reads a ROS 1 bag of format 2.0, closed or still <c>.active</c>.</summary>
internal sealed class Ros1File(FileIndex index, Stream stream) : RecordFile(index, stream, Magic.Length)
{
    // The bag header record is padded to 4 KiB.
    private const int BagHeaderBytes = 8192;

    public static ReadOnlySpan<byte> Magic => "#ROSBAG V2.0\n"u8;

    public override string Format => "ros1";

    // A scan that reaches the chunk infos was needed because they are incomplete.
    protected override bool IsClosed => false;

    protected override RecordHead ParseHead(ReadOnlySpan<byte> start)
    {
        if (!BinaryPrimitives.TryReadUInt32LittleEndian(start, out var headerLength) || headerLength + 8L > Math.Min(start.Length, RecordHead.Bytes))
        {
            return default;
        }

        var fields = new FieldReader(start);
        var header = new Ros1Header(fields.Sized());
        var dataLength = (long)fields.UInt32();
        var length = fields.Position + dataLength;
        return header.Op switch
        {
            Ros1Op.Chunk when header["size="u8].Length == sizeof(uint) => ChunkHead(header, fields.Position, dataLength),
            Ros1Op.Message or Ros1Op.Connection => new RecordHead(RecordKind.Content, length),
            Ros1Op.BagHeader or Ros1Op.MessageIndex => new RecordHead(RecordKind.Other, length),
            Ros1Op.ChunkInfo => new RecordHead(RecordKind.End, length),
            _ => default,
        };
    }

    protected override int Parse(ReadOnlySpan<byte> records, MessageBlock into)
    {
        var row = new FieldReader(records);
        var end = 0;
        while (TryNext(ref row, out var header, out var data))
        {
            end = row.Position;
            switch (header.Op)
            {
                case Ros1Op.Message:
                    AddMessage(into, header.UInt32("conn="u8), header.Time("time="u8), end - data.Length, data.Length);
                    break;
                case Ros1Op.Connection:
                    AddConnection(header, data);
                    break;
                default:
                    throw new InvalidDataException("a record's header is damaged");
            }
        }

        return end;
    }

    protected override StoredIndex? ReadIndex()
    {
        var first = new Ros1Header(new FieldReader(Read(Magic.Length, BagHeaderBytes)).Sized());
        var (start, chunks) = (first.UInt64("index_pos="u8), first.UInt32("chunk_count="u8));
        if (!first["encryptor="u8].IsEmpty && !first["encryptor="u8].EndsWith("NoEncryptor"u8))
        {
            throw new Core.InputException($"{Index.Path} is encrypted. Decrypt it with 'rosbag decrypt'.");
        }

        if (start == 0 || Length - start > BagLimits.IndexBytes)
        {
            return null;
        }

        var stored = new StoredIndex();
        for (var row = new FieldReader(Read(start, BagLimits.IndexBytes)); TryNext(ref row, out var header, out var data);)
        {
            if (header.Op == Ros1Op.Connection)
            {
                AddConnection(header, data);
            }
            else if (header.Op == Ros1Op.ChunkInfo)
            {
                AddChunkInfo(stored, header, new FieldReader(data));
            }
        }

        // The index gives no lengths: a chunk reaches at most to the next.
        stored.Blocks.Sort((a, b) => a.Offset.CompareTo(b.Offset));
        for (var i = 0; i < stored.Blocks.Count; i++)
        {
            stored.Blocks[i] = stored.Blocks[i] with { Length = (i + 1 < stored.Blocks.Count ? stored.Blocks[i + 1].Offset : start) - stored.Blocks[i].Offset };
        }

        return stored.Blocks.Count == chunks ? stored : null;
    }

    // A recorder fills in a chunk's sizes when it closes the chunk, so the last chunk of a killed one has zeros and runs to the end.
    private static RecordHead ChunkHead(Ros1Header header, int dataOffset, long dataLength) =>
        new(RecordKind.Chunk, dataOffset + (dataLength == 0 ? uint.MaxValue : dataLength))
        {
            Compression = Decompressor.Named(header["compression="u8]),
            DataOffset = dataOffset,
            DataLength = dataLength == 0 ? uint.MaxValue : dataLength,
            ExpandedLength = dataLength == 0 ? BagLimits.ChunkBytes : header.UInt32("size="u8),
        };

    private static bool TryNext(scoped ref FieldReader row, out Ros1Header header, out ReadOnlySpan<byte> data)
    {
        data = default;
        var isWhole = TrySized(ref row, out var fields) && TrySized(ref row, out data);
        header = new Ros1Header(fields);
        return isWhole;
    }

    private static bool TrySized(scoped ref FieldReader row, out ReadOnlySpan<byte> bytes)
    {
        var length = row.Remaining < sizeof(uint) ? long.MaxValue : row.UInt32();
        var isWhole = length <= row.Remaining;
        bytes = isWhole ? row.Take(length) : default;
        return isWhole;
    }

    private void AddConnection(Ros1Header header, ReadOnlySpan<byte> data)
    {
        var id = header.UInt32("conn="u8);
        if (!Index.Channels.ContainsKey(id))
        {
            Index.Channels[id] = Index.Topics.Find(FieldReader.Name(header["topic="u8]), FieldReader.Name(new Ros1Header(data)["type="u8]), BagTopic.Ros1);
        }
    }

    private void AddChunkInfo(StoredIndex stored, Ros1Header header, FieldReader counts)
    {
        var block = new Block(header.UInt64("chunk_pos="u8), 0, IsChunk: true)
        {
            Start = header.Time("start_time="u8),
            End = header.Time("end_time="u8),
        };
        while (counts.Remaining > 0)
        {
            var topic = Index.Channels.GetValueOrDefault(counts.UInt32()) ?? throw new InvalidDataException("the index lacks a connection");
            var count = counts.UInt32();
            stored.Counts.Add((topic, count));
            block = block with { Topics = block.Topics | topic.Bit, Count = block.Count + count };
        }

        stored.Blocks.Add(block);
    }
}
