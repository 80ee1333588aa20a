namespace ExtentTracker.Bags.Storage;

/// <summary>The most that a bag may ask of the reader. Each is well above what recorders write.</summary>
internal static class BagLimits
{
    public const int MiB = 1 << 20;

    /// <summary>After decompression. A 128 x 2048 cloud of 48-byte points is 12 MiB.</summary>
    public const int MessageBytes = 256 * MiB;

    /// <summary>Before and after decompression. Recorders close a chunk at 0.75 to 4 MiB.</summary>
    public const int ChunkBytes = 512 * MiB;

    /// <summary>A chunk of 4 MiB has room for 135,000 empty ones.</summary>
    public const int ChunkMessages = 1_000_000;

    /// <summary>A larger index is ignored and the file is read from its start.</summary>
    public const int IndexBytes = 256 * MiB;

    /// <summary>Chunks that overlap in time are held together up to this, to put their messages in order.</summary>
    public const int OverlapBytes = 256 * MiB;

    /// <summary>A file compressed as a whole may grow by this factor, or to <see cref="ChunkBytes"/>. Sensor data grows by 2 to 20.</summary>
    public const int FileExpansion = 1000;

    /// <summary>Files that are read side by side. Further ones are read after those.</summary>
    public const int ParallelFiles = 16;

    /// <summary>Of a PCD or PLY file. Writers need a few hundred.</summary>
    public const int HeaderBytes = 64 * 1024;

    public const int Topics = 65_536;

    /// <summary>Of a topic, type or encoding.</summary>
    public const int NameBytes = 4096;

    public static InvalidDataException Exceeded(string what, int limit) => new($"{what} is over the limit of {limit / MiB} MiB");
}
