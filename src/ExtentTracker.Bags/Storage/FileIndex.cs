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
}
