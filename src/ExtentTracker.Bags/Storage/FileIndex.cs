namespace ExtentTracker.Bags.Storage;

/// <summary>What a survey learns of one file. It outlives the open file.</summary>
internal sealed class FileIndex(string path, TopicTable topics, LossReport losses, CancellationToken cancel)
{
    public string Path => path;

    public TopicTable Topics => topics;

    public LossReport Losses => losses;

    /// <summary>Stops a long survey.</summary>
    public CancellationToken Cancel => cancel;

    /// <summary>By the file's own channel, connection or topic id.</summary>
    public Dictionary<long, BagTopic> Channels { get; } = [];

    public List<Block> Blocks { get; } = [];

    /// <summary>What else the format's reader needs to load the blocks, in a type of its own.</summary>
    public object? Details { get; set; }

    /// <summary>The earliest and latest log times. There must be a block.</summary>
    public TimeRange Times => new(Blocks.Min(block => block.Start), Blocks.Max(block => block.End));

    /// <summary>The topics that it has messages of.</summary>
    public IEnumerable<BagTopic> Recorded
    {
        get
        {
            var bits = Blocks.Aggregate(0UL, (all, block) => all | block.Topics);
            return Channels.Values.Where(topic => (topic.Bit & bits) != 0);
        }
    }
}
