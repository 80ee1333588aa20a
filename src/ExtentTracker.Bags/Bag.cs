using ExtentTracker.Bags.Rosbag2;
using ExtentTracker.Bags.Storage;
using ExtentTracker.Core;

namespace ExtentTracker.Bags;

/// <summary>A recording in any supported format: a rosbag2 folder or one file. Supports one reading at a time.</summary>
internal sealed class Bag : IDisposable
{
    private readonly TopicTable _topics = new();
    private readonly List<FileIndex> _files = [];
    private readonly Decompressor _decompressor = new();
    private readonly Stack<MessageBlock> _spareBlocks = new();
    private readonly Func<FileIndex, BagFile> _openFile;
    private byte[] _expanded = [];
    private BagFile? _open;

    private Bag(string path, Func<FileIndex, BagFile> openFile) => (Path, _openFile) = (path, openFile);

    public string Path { get; }

    /// <summary>mcap, sqlite3 or ros1.</summary>
    public string Format { get; private set; } = "";

    public IEnumerable<string> Files => _files.Select(file => file.Path);

    public IReadOnlyList<BagTopic> Topics => _topics.All;

    /// <summary>The earliest log time, ns; zero for an empty bag.</summary>
    public long StartTime => _files.SelectMany(file => file.Blocks).Select(block => block.Start).DefaultIfEmpty().Min();

    /// <summary>The latest log time, ns; zero for an empty bag.</summary>
    public long EndTime => _files.SelectMany(file => file.Blocks).Select(block => block.End).DefaultIfEmpty().Max();

    /// <summary>Finds the bag's files and their topics. Damage goes to <paramref name="warn"/>, now or when reading meets it.</summary>
    /// <exception cref="InputException">There is nothing at the path that can be read as a bag.</exception>
    public static Bag Open(string path, Action<string> warn, CancellationToken cancel = default) =>
        new Bag(path, BagFormats.Open).Survey(BagFolder.ListFiles(path, warn), warn, cancel);

    /// <summary>Opens an MCAP or ROS 1 file that is already in memory.</summary>
    public static Bag Open(string name, byte[] contents, Action<string> warn) =>
        new Bag(name, index => BagFormats.Open(index, new MemoryStream(contents, writable: false))).Survey([name], warn, default);

    /// <summary>The readable messages of the wanted topics: file after file, each in order of log time.</summary>
    public IEnumerable<BagMessage> Read(Func<BagTopic, bool> isWanted)
    {
        var wanted = Topics.Select(isWanted).ToArray();
        var bits = Topics.Where(topic => wanted[topic.Index]).Aggregate(0UL, (all, topic) => all | topic.Bit);
        foreach (var index in _files)
        {
            var blocks = index.Blocks.Where(block => (block.Topics & bits) != 0);
            foreach (var message in TimeOrder.Merge(blocks, (block, into) => Use(index).Load(block, into), _spareBlocks))
            {
                if (message.Topic.Index < wanted.Length && wanted[message.Topic.Index] && TryExpand(message, index) is { } expanded)
                {
                    yield return expanded;
                }
            }
        }
    }

    public void Dispose()
    {
        _open?.Dispose();
        _decompressor.Dispose();
    }

    private Bag Survey(IReadOnlyList<string> paths, Action<string> warn, CancellationToken cancel)
    {
        try
        {
            var refusals = new List<InputException>();
            foreach (var path in paths)
            {
                try
                {
                    var index = new FileIndex(path, _topics, new LossReport(path, warn), cancel);
                    var file = Use(index);
                    file.Survey();
                    _files.Add(index);
                    Format = file.Format;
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

            refusals.ForEach(refusal => warn($"{refusal.Message} The bag's other files are read."));
            return this;
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    // One file is open at a time, so a split bag that is compressed by file needs room for only one of them.
    private BagFile Use(FileIndex index)
    {
        if (_open?.Index != index)
        {
            _open?.Dispose();
            _open = null;
            _open = _openFile(index);
        }

        return _open;
    }

    // No CDR message starts as a zstd frame does, so compression by message shows without metadata.yaml.
    private BagMessage? TryExpand(BagMessage message, FileIndex index)
    {
        if (!Decompressor.IsZstd(message.Data.Span) || message.Topic.Encoding != BagTopic.Cdr)
        {
            return message;
        }

        try
        {
            var length = _decompressor.ExpandMessage(message.Data.Span, ref _expanded);
            return message with { Data = _expanded.AsMemory(0, length) };
        }
        catch (InvalidDataException damage)
        {
            index.Losses.Add($"a message on {message.Topic.Name} at {LossReport.Seconds(message.LogTime)} is lost: {damage.Message}");
            return null;
        }
    }
}
