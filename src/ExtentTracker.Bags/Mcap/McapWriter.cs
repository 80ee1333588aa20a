using System.IO.Hashing;
using ExtentTracker.Bags.Storage;

namespace ExtentTracker.Bags.Mcap;

/// <summary>Writes an indexed MCAP file of ROS 2 messages in zstd chunks. Each chunk goes out in one write, so a file that is never closed reads up to its last chunk.</summary>
internal sealed class McapWriter : IDisposable
{
    // A chunk is closed at this size or after this much log time, which is the most that a kill loses.
    private const int ChunkBytes = BagLimits.MiB;
    private const long ChunkNanoseconds = 1_000_000_000;
    private const string Compression = "zstd";

    private readonly AppendOnlyFile _file;
    private readonly ZstdSharp.Compressor _compressor = new(level: 1);
    private readonly RecordBuffer _chunk = new();
    private readonly RecordBuffer _output = new();
    private readonly RecordBuffer _schemas = new();
    private readonly RecordBuffer _channelRecords = new();
    private readonly RecordBuffer _chunkIndexes = new();
    private readonly Dictionary<string, int> _schemaIds = [];
    private readonly List<Channel> _channels = [];
    private byte[] _compressed = [];
    private (long Start, long End) _chunkTimes = (long.MaxValue, 0);
    private int _chunks;
    private bool _isClosed;

    /// <summary>Takes over the stream.</summary>
    public McapWriter(Stream stream)
    {
        _file = new AppendOnlyFile(stream);
        _output.Bytes(McapFormat.Magic).Begin(Opcode.Header).Text("ros2").Text("extent-tracker").End();
        Flush();
    }

    public long Messages { get; private set; }

    /// <summary>The earliest and latest log times, ns.</summary>
    public (long Start, long End) Times { get; private set; }

    /// <summary>Whether a write has failed. The file then stays as it is, without an index.</summary>
    public bool HasFailed => _file.HasFailed;

    public long CountOf(int channel) => _channels[channel].Count;

    /// <summary>Adds a topic, described by its type's ros2msg text and rosbag2's QoS text, and returns its channel.</summary>
    public int AddChannel(string topic, string type, string definition, string qos)
    {
        const string QosKey = "offered_qos_profiles";
        var (schemas, channels) = (_schemas.Length, _channelRecords.Length);
        if (_schemaIds.TryAdd(type, _schemaIds.Count + 1))
        {
            _schemas.Begin(Opcode.Schema).UInt16(_schemaIds[type]).Text(type).Text("ros2msg").Text(definition).End();
        }

        var metadata = new RecordBuffer().Text(QosKey).Text(qos);
        _channelRecords.Begin(Opcode.Channel).UInt16(_channels.Count + 1).UInt16(_schemaIds[type]).Text(topic).Text(BagTopic.Cdr);
        _channelRecords.UInt32(metadata.Length).Bytes(metadata.Written).End();
        _channels.Add(new Channel());

        // Outside the chunks, so that a damaged chunk takes no topic with it.
        _output.Bytes(_schemas.Written[schemas..]).Bytes(_channelRecords.Written[channels..]);
        Flush();
        return _channels.Count - 1;
    }

    public void Write(int channel, long logTime, ReadOnlySpan<byte> data)
    {
        logTime = Math.Max(logTime, 0);
        var state = _channels[channel];
        state.Index.UInt64(logTime).UInt64(_chunk.Length);
        _chunk.Begin(Opcode.Message).UInt16(channel + 1).UInt32(state.Count++).UInt64(logTime).UInt64(logTime).Bytes(data).End();
        _chunkTimes = (Math.Min(_chunkTimes.Start, logTime), Math.Max(_chunkTimes.End, logTime));
        Times = Messages++ == 0 ? (logTime, logTime) : (Math.Min(Times.Start, logTime), Math.Max(Times.End, logTime));
        if (_chunk.Length >= ChunkBytes || _chunkTimes.End - _chunkTimes.Start >= ChunkNanoseconds)
        {
            CloseChunk();
        }
    }

    /// <summary>Writes the last chunk and the index.</summary>
    public void Dispose()
    {
        using (_file)
        using (_compressor)
        {
            if (!_isClosed && !HasFailed)
            {
                _isClosed = true;
                CloseChunk();
                WriteSummary();
            }
        }
    }

    private void CloseChunk()
    {
        if (_chunk.Length == 0)
        {
            return;
        }

        Buffers.Grow(ref _compressed, ZstdSharp.Compressor.GetCompressBound(_chunk.Length));
        var compressed = _compressed.AsSpan(0, _compressor.Wrap(_chunk.Written, _compressed.AsSpan()));
        _output.Begin(Opcode.Chunk).UInt64(_chunkTimes.Start).UInt64(_chunkTimes.End).UInt64(_chunk.Length).UInt32(Crc32.HashToUInt32(_chunk.Written));
        _output.Text(Compression).UInt64(compressed.Length).Bytes(compressed).End();
        var chunkLength = _output.Length;

        _chunkIndexes.Begin(Opcode.ChunkIndex).UInt64(_chunkTimes.Start).UInt64(_chunkTimes.End).UInt64(_file.Length).UInt64(chunkLength);
        _chunkIndexes.UInt32(10 * _channels.Count(static channel => channel.Index.Length > 0));
        for (var i = 0; i < _channels.Count; i++)
        {
            if (_channels[i].Index is { Length: > 0 } index)
            {
                _chunkIndexes.UInt16(i + 1).UInt64(_file.Length + _output.Length);
                _output.Begin(Opcode.MessageIndex).UInt16(i + 1).UInt32(index.Length).Bytes(index.Written).End();
                index.Clear();
            }
        }

        _chunkIndexes.UInt64(_output.Length - chunkLength).Text(Compression).UInt64(compressed.Length).UInt64(_chunk.Length).End();
        _chunks++;
        _chunk.Clear();
        _chunkTimes = (long.MaxValue, 0);
        Flush();
    }

    private void WriteSummary()
    {
        _output.Begin(Opcode.DataEnd).UInt32(0).End();
        Flush();

        var statistics = new RecordBuffer().Begin(Opcode.Statistics).UInt64(Messages).UInt16(_schemaIds.Count).UInt32(_channels.Count);
        statistics.UInt32(0).UInt32(0).UInt32(_chunks).UInt64(Times.Start).UInt64(Times.End).UInt32(10 * _channels.Count);
        for (var i = 0; i < _channels.Count; i++)
        {
            statistics.UInt16(i + 1).UInt64(_channels[i].Count);
        }

        statistics.End();
        var offsets = new RecordBuffer();
        foreach (var group in new[] { _schemas, _channelRecords, statistics, _chunkIndexes }.Where(group => group.Length > 0))
        {
            offsets.Begin(Opcode.SummaryOffset).Byte(group.Written[0]).UInt64(_file.Length + _output.Length).UInt64(group.Length).End();
            _output.Bytes(group.Written);
        }

        var offsetsStart = _file.Length + _output.Length;
        _output.Bytes(offsets.Written).Byte((byte)Opcode.Footer).UInt64(McapFormat.FooterBytes - McapFormat.RecordPrefix).UInt64(_file.Length).UInt64(offsetsStart);
        _output.UInt32(Crc32.HashToUInt32(_output.Written)).Bytes(McapFormat.Magic);
        Flush();
    }

    private void Flush()
    {
        _file.Append(_output.Written);
        _output.Clear();
    }

    private sealed class Channel
    {
        /// <summary>The log time and offset of each of its messages in the open chunk.</summary>
        public RecordBuffer Index { get; } = new();

        public long Count { get; set; }
    }
}
