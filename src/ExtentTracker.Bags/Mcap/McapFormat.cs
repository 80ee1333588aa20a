namespace ExtentTracker.Bags.Mcap;

internal enum Opcode : byte
{
    Header = 1,
    Footer = 2,
    Schema = 3,
    Channel = 4,
    Message = 5,
    Chunk = 6,
    MessageIndex = 7,
    ChunkIndex = 8,
    Statistics = 11,
    SummaryOffset = 14,
    DataEnd = 15,
}

/// <summary>Sizes that the MCAP specification fixes.</summary>
internal static class McapFormat
{
    /// <summary>An opcode and a 64-bit length.</summary>
    public const int RecordPrefix = 9;

    /// <summary>Two offsets and a checksum behind the prefix.</summary>
    public const int FooterBytes = RecordPrefix + 20;

    /// <summary>Starts and ends a file.</summary>
    public static ReadOnlySpan<byte> Magic => [0x89, (byte)'M', (byte)'C', (byte)'A', (byte)'P', (byte)'0', (byte)'\r', (byte)'\n'];
}
