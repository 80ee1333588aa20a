namespace ExtentTracker.Bags.Storage;

/// <summary>The index that a writer left at the end of its file, not yet trusted.</summary>
internal sealed class StoredIndex
{
    // No message takes less than a byte of an expanded chunk, and sums of such counts cannot overflow.
    private const long MostPerBlock = BagLimits.ChunkBytes;

    public List<Block> Blocks { get; } = [];

    public List<(BagTopic Topic, long Count)> Counts { get; } = [];

    /// <summary>Whether the blocks lie apart within the file, so that no byte is read twice.</summary>
    public bool FitsIn(long fileLength)
    {
        var end = 0L;
        foreach (var block in Blocks.OrderBy(block => block.Offset))
        {
            if (block.Offset < end || block.Length <= 0 || block.Length > fileLength - block.Offset || block.End < block.Start)
            {
                return false;
            }

            end = block.Offset + block.Length;
        }

        return Blocks.Count > 0 && Counts.All(entry => entry.Count <= MostPerBlock * Blocks.Count);
    }
}
