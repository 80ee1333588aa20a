namespace ExtentTracker.Bags.Storage;

internal enum RecordKind
{
    /// <summary>No record can start with these bytes.</summary>
    Invalid,

    Chunk,

    /// <summary>A message, or what describes a topic.</summary>
    Content,

    /// <summary>Of no use for reading messages.</summary>
    Other,

    /// <summary>No message follows.</summary>
    End,
}

/// <summary>What the first bytes of a record claim.</summary>
/// <param name="Kind">What it holds.</param>
/// <param name="Length">Of the whole record, in bytes.</param>
internal readonly record struct RecordHead(RecordKind Kind, long Length)
{
    /// <summary>How much of a record is read to make its head.</summary>
    public const int Bytes = 512;

    public Compression Compression { get; init; }

    /// <summary>Where a chunk's data starts in the record.</summary>
    public int DataOffset { get; init; }

    public long DataLength { get; init; }

    public long ExpandedLength { get; init; }

    /// <summary>CRC-32 of a chunk's expanded data; zero for none.</summary>
    public uint Checksum { get; init; }
}
