using ExtentTracker.Bags.PointFiles;
using ExtentTracker.Bags.Storage;
using ExtentTracker.Core;
using ExtentTracker.Ros.Messages;

namespace ExtentTracker.Bags;

/// <summary>A recording in any supported format: a rosbag2 folder, a folder of point files, or one file. Supports one reading at a time.</summary>
internal sealed class Bag : IDisposable
{
    private const int MostRefusalsShown = 10;

    private readonly TopicTable _topics = new();
    private readonly List<FileIndex> _files = [];
    private readonly Decompressor _decompressor = new();
    private readonly Stack<MessageBlock> _spareBlocks = new();
    private readonly OpenFiles _open;

    // One for each row of parallel files, since each holds a message at the same time.
    private readonly byte[][] _expanded = [.. Enumerable.Repeat(Array.Empty<byte>(), BagLimits.ParallelFiles)];

    private Bag(string path, BagSource source, Func<FileIndex, BagFile> openFile) => (Path, Source, _open) = (path, source, new(openFile));

    public string Path { get; }

    public BagSource Source { get; }

    /// <summary>mcap, sqlite3, ros1, pcap, pcapng, pcd, ply or bin.</summary>
    public string Format { get; private set; } = "";

    /// <summary>Where the scans' stamps come from, in a sentence; null if they were recorded.</summary>
    public string? StampOrigin { get; private set; }

    public IEnumerable<string> Files => _files.Select(file => file.Path);

    public IReadOnlyList<BagTopic> Topics => _topics.All;

    /// <summary>The earliest log time, ns; zero for an empty bag.</summary>
    public long StartTime => _files.SelectMany(file => file.Blocks).Select(block => block.Start).DefaultIfEmpty().Min();

    /// <summary>The latest log time, ns; zero for an empty bag.</summary>
    public long EndTime => _files.SelectMany(file => file.Blocks).Select(block => block.End).DefaultIfEmpty().Max();

    /// <summary>Finds the bag's files and their topics.</summary>
    /// <param name="path">A folder or a file.</param>
    /// <param name="warn">Is told of damage, now or when reading meets it.</param>
    /// <param name="cancel">Stops a long survey.</param>
    /// <exception cref="InputException">There is nothing at the path that can be read as a bag.</exception>
    public static Bag Open(string path, Action<string> warn, CancellationToken cancel = default) => Open(path, PointSeries.UsualRate, warn, cancel);

    /// <summary>The same, with the rate in Hz of point files whose names hold no stamps.</summary>
    public static Bag Open(string path, double rate, Action<string> warn, CancellationToken cancel = default)
    {
        var source = BagSource.Find(path, rate, warn);
        return new Bag(path, source, new BagFormats(source.Series).Open).Survey(warn, cancel);
    }

    /// <summary>Opens a file that is already in memory, of any format but sqlite3.</summary>
    public static Bag Open(string name, byte[] contents, Action<string> warn)
    {
        var source = new BagSource([name], new PointSeries([name], PointSeries.UsualRate), []);
        var formats = new BagFormats(source.Series);
        return new Bag(name, source, index => formats.Open(index, new MemoryStream(contents, writable: false))).Survey(warn, default);
    }

    /// <summary>The readable messages of the wanted topics, in order of log time within each file and across files that were recorded side by side.</summary>
    public IEnumerable<BagMessage> Read(Func<BagTopic, bool> isWanted) => Read(isWanted, TimeRange.All);

    /// <summary>The same, within a range of log times.</summary>
    public IEnumerable<BagMessage> Read(Func<BagTopic, bool> isWanted, TimeRange range)
    {
        var wanted = Topics.Where(isWanted).ToHashSet();
        var bits = wanted.Aggregate(0UL, (all, topic) => all | topic.Bit);
        var rows = ParallelFiles.Rows(_files.Where(file => file.Blocks.Exists(IsNeeded)), topic => wanted.Contains(topic) && topic.Type != TfMsg.TypeName);
        return rows.Count == 1 ? ReadRow(rows[0], 0) : ParallelFiles.Merge(rows.Select(ReadRow));

        bool IsNeeded(Block block) => (block.Topics & bits) != 0 && range.Touches(block);

        IEnumerable<BagMessage> ReadRow(List<FileIndex> files, int row)
        {
            foreach (var index in files)
            {
                foreach (var message in TimeOrder.Merge(index.Blocks.Where(IsNeeded), (block, into) => _open.Use(index, row).Load(block, into), _spareBlocks))
                {
                    if (wanted.Contains(message.Topic) && range.Contains(message.LogTime) && TryExpand(message, index, ref _expanded[row]) is { } expanded)
                    {
                        yield return expanded;
                    }
                }
            }
        }
    }

    public void Dispose()
    {
        _open.Dispose();
        _decompressor.Dispose();
    }

    private Bag Survey(Action<string> warn, CancellationToken cancel)
    {
        try
        {
            var refusals = new List<InputException>();
            foreach (var path in Source.Files)
            {
                cancel.ThrowIfCancellationRequested();
                try
                {
                    Add(new FileIndex(path, _topics, new LossReport(path, warn), cancel));
                }
                catch (InputException refusal)
                {
                    refusals.Add(refusal);
                }
            }

            if (_files.Count == 0)
            {
                throw refusals[0];
            }

            foreach (var refusal in refusals.Take(MostRefusalsShown))
            {
                warn($"{refusal.Message} The bag's other files are read.");
            }

            if (refusals.Count > MostRefusalsShown)
            {
                warn($"{Path}: {refusals.Count - MostRefusalsShown} more file(s) cannot be read, and are skipped.");
            }

            return this;
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    private void Add(FileIndex index)
    {
        var file = _open.Use(index);
        file.Survey();
        _files.Add(index);
        Format = file.Format;
        StampOrigin ??= file is PointFile ? Source.Series.Origin : null;
    }

    // No CDR message starts as a zstd frame does, so compression by message shows without metadata.yaml.
    private BagMessage? TryExpand(BagMessage message, FileIndex index, ref byte[] buffer)
    {
        if (!Decompressor.IsZstd(message.Data.Span) || message.Topic.Encoding != BagTopic.Cdr)
        {
            return message;
        }

        try
        {
            var length = _decompressor.ExpandMessage(message.Data.Span, ref buffer);
            return message with { Data = buffer.AsMemory(0, length) };
        }
        catch (InvalidDataException damage)
        {
            index.Losses.Add($"a message on {message.Topic.Name} at {LossReport.Seconds(message.LogTime)} is lost: {damage.Message}");
            return null;
        }
    }
}
