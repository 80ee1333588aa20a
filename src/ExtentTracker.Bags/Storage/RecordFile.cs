using System.IO.Hashing;

namespace ExtentTracker.Bags.Storage;

/// <summary>What MCAP and ROS 1 files share: a row of records, some of them compressed chunks of more records, and an index at the end.</summary>
internal abstract class RecordFile(FileIndex index, Stream stream, int firstRecord) : BagFile(index)
{
    private readonly Decompressor _decompressor = new();
    private byte[] _compressed = [];

    protected long Length { get; } = stream.Length;

    /// <summary>Whether the file ends as its writer leaves it on closing.</summary>
    protected abstract bool IsClosed { get; }

    public override void Survey()
    {
        if (TryReadIndex() is { } stored)
        {
            Index.Blocks.AddRange(stored.Blocks);
            stored.Counts.ForEach(entry => entry.Topic.Count += entry.Count);
        }
        else
        {
            Index.Channels.Clear();
            Scan();
        }
    }

    public override void Load(Block block, MessageBlock into)
    {
        try
        {
            var (length, isWhole) = block.IsChunk ? ExpandChunk(block, ref into.Bytes) : (Read(block.Offset, block.Length, ref into.Bytes), true);
            if (Parse(into.Bytes.AsSpan(0, length), into) < length && isWhole)
            {
                throw new InvalidDataException("a record's length is wrong");
            }
        }
        catch (Exception damage) when (damage is InvalidDataException or IOException)
        {
            var loss = block.Count > into.Count
                ? $"{block.Count - into.Count} message(s) between {LossReport.Seconds(block.Start)} and {LossReport.Seconds(block.End)}"
                : into.Count > 0 ? "the later messages" : "the messages";
            Index.Losses.Add($"{loss} in the {(block.IsChunk ? "chunk" : "records")} at byte {block.Offset} are lost: {damage.Message}");
        }
    }

    public override void Dispose()
    {
        stream.Dispose();
        _decompressor.Dispose();
    }

    /// <summary>The index that the writer stored; null, or <see cref="InvalidDataException"/>, if there is no usable one.</summary>
    protected abstract StoredIndex? ReadIndex();

    /// <summary>Never throws: it is also tried on arbitrary bytes, to find the next chunk after damage.</summary>
    protected abstract RecordHead ParseHead(ReadOnlySpan<byte> start);

    /// <summary>Adds the messages and topics of a row of records, and returns where the last whole one ends.</summary>
    protected abstract int Parse(ReadOnlySpan<byte> records, MessageBlock into);

    protected void AddMessage(MessageBlock into, long channel, long logTime, int offset, int length)
    {
        if (into.Count == BagLimits.ChunkMessages)
        {
            throw new InvalidDataException($"it holds more than the limit of {BagLimits.ChunkMessages} messages");
        }

        if (!Index.Channels.TryGetValue(channel, out var topic))
        {
            Index.Losses.Add($"the messages of channel {channel} are lost: the record that names its topic is missing");
        }
        else if (length > BagLimits.MessageBytes)
        {
            Index.Losses.Add($"a message on {topic.Name} is lost: {BagLimits.Exceeded("its size", BagLimits.MessageBytes).Message}");
        }
        else
        {
            into.Add(topic, logTime, offset, length);
        }
    }

    /// <summary>Up to <paramref name="length"/> bytes: fewer at the end of the file.</summary>
    protected ReadOnlySpan<byte> Read(long offset, long length)
    {
        var read = Read(offset, length, ref _compressed);
        return _compressed.AsSpan(0, read);
    }

    private int Read(long offset, long length, ref byte[] buffer)
    {
        length = offset < 0 || offset >= Length ? 0 : Math.Min(length, Length - offset);
        if (length > BagLimits.ChunkBytes)
        {
            throw BagLimits.Exceeded("its size", BagLimits.ChunkBytes);
        }

        Buffers.Grow(ref buffer, (int)length);
        stream.Position = length > 0 ? offset : 0;
        return stream.ReadAtLeast(buffer.AsSpan(0, (int)length), (int)length, throwOnEndOfStream: false);
    }

    private StoredIndex? TryReadIndex()
    {
        try
        {
            return ReadIndex() is { } stored && stored.FitsIn(Length) ? stored : null;
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }

    private (int Length, bool IsWhole) ExpandChunk(Block block, ref byte[] output)
    {
        var head = ParseHead(Read(block.Offset, RecordHead.Bytes));
        if (head.Kind != RecordKind.Chunk || (head.Length > block.Length && block.Offset + block.Length < Length))
        {
            throw new InvalidDataException("its header is damaged");
        }

        if (head.ExpandedLength > BagLimits.ChunkBytes)
        {
            throw BagLimits.Exceeded("its decompressed size", BagLimits.ChunkBytes);
        }

        var isPlain = head.Compression == Compression.None;
        var stored = Read(block.Offset + head.DataOffset, head.DataLength, ref isPlain ? ref output : ref _compressed);
        var (length, isSound) = isPlain ? (stored, true) : _decompressor.Expand(head.Compression, _compressed.AsMemory(0, stored), (int)head.ExpandedLength, ref output);
        if (stored < head.DataLength)
        {
            return (length, false);
        }

        return !isSound || length != head.ExpandedLength ? throw new InvalidDataException("it does not decompress to its stated size")
            : head.Checksum != 0 && Crc32.HashToUInt32(output.AsSpan(0, length)) != head.Checksum ? throw new InvalidDataException("its checksum is wrong")
            : (length, true);
    }

    // Reads the file from its start, for want of an index.
    private void Scan()
    {
        var messages = new MessageBlock();
        var run = new Block(firstRecord, 0, IsChunk: false);
        long position = firstRecord;
        while (position < Length)
        {
            Index.Cancel.ThrowIfCancellationRequested();
            var head = ParseHead(Read(position, RecordHead.Bytes));
            var isWhole = head.Kind != RecordKind.Invalid && head.Length <= Length - position;
            if (head.Kind == RecordKind.Content && isWhole && run.Length + head.Length <= Block.RunBytes)
            {
                run = run with { Length = run.Length + head.Length };
                position += head.Length;
                continue;
            }

            Count(run, messages);
            if (head.Kind == RecordKind.End && isWhole)
            {
                if (!IsClosed)
                {
                    Index.Losses.Add("it is cut off after its last message, and only its index is lost");
                }

                return;
            }

            if (head.Kind == RecordKind.Chunk || (head.Kind == RecordKind.Content && isWhole))
            {
                Count(new Block(position, Math.Min(head.Length, Length - position), head.Kind == RecordKind.Chunk), messages);
            }

            position = isWhole ? position + head.Length : head.Kind == RecordKind.Chunk ? Length : SkipDamage(position);
            run = new Block(position, 0, IsChunk: false);
        }

        Count(run, messages);
        var last = Index.Blocks.Count > 0 ? $"all after the message at {LossReport.Seconds(Index.Blocks[^1].End)} is lost" : "no message is left";
        Index.Losses.Add($"it is cut off or unfinished at byte {Length}, and {last}");
    }

    private void Count(Block block, MessageBlock messages)
    {
        if (block.Length == 0)
        {
            return;
        }

        messages.Clear();
        Load(block, messages);
        for (var i = 0; i < messages.Count; i++)
        {
            messages[i].Topic.Count++;
            block = block.Including(messages[i].Topic, messages[i].LogTime);
        }

        if (block.Count > 0)
        {
            Index.Blocks.Add(block);
        }
    }

    // Returns where the next chunk starts, or the end of the file.
    private long SkipDamage(long damage)
    {
        const int Step = 16 * RecordHead.Bytes;
        for (var start = damage + 1; start < Length; start += Step)
        {
            Index.Cancel.ThrowIfCancellationRequested();
            var window = Read(start, Step + RecordHead.Bytes);
            for (var i = 0; i < Math.Min(Step, window.Length); i++)
            {
                if (ParseHead(window[i..]) is { Kind: RecordKind.Chunk, Compression: not Compression.Unknown, ExpandedLength: > 0 and <= BagLimits.ChunkBytes, DataLength: > 0 and <= BagLimits.ChunkBytes })
                {
                    Index.Losses.Add($"the messages in bytes {damage} to {start + i} are lost: the records there are damaged");
                    return start + i;
                }
            }
        }

        return Length;
    }
}
