namespace ExtentTracker.Bags.Storage;

/// <summary>A stretch of a file whose messages are loaded together: a chunk, a run of loose records, or a run of database rows or pages.</summary>
/// <param name="Offset">Its first byte, row id or page.</param>
/// <param name="Length">In bytes, row ids or pages.</param>
/// <param name="IsChunk">Whether it is one chunk record or, in a database, a run of pages.</param>
internal readonly record struct Block(long Offset, long Length, bool IsChunk)
{
    /// <summary>Where a run of loose records or rows is closed.</summary>
    public const int RunBytes = BagLimits.MiB;

    /// <summary>The earliest log time, ns.</summary>
    public long Start { get; init; }

    /// <summary>The latest log time, ns.</summary>
    public long End { get; init; }

    /// <summary>How many messages it holds; zero where the index does not say.</summary>
    public long Count { get; init; }

    /// <summary>The <see cref="BagTopic.Bit"/> of every topic that it may hold.</summary>
    public ulong Topics { get; init; }

    public Block Including(BagTopic topic, long logTime) => this with
    {
        Start = Count == 0 ? logTime : Math.Min(Start, logTime),
        End = Count == 0 ? logTime : Math.Max(End, logTime),
        Count = Count + 1,
        Topics = Topics | topic.Bit,
    };
}
