using ExtentTracker.Bags.Mcap;
using ExtentTracker.Bags.Rosbag2;

namespace ExtentTracker.Bags;

/// <summary>Writes a rosbag2 folder with one MCAP file or, given a path that ends in .mcap, that file alone. Overwrites nothing.</summary>
internal sealed class BagWriter : IDisposable
{
    private const string DraftSuffix = ".draft";

    private readonly string _file;
    private readonly McapWriter _mcap;
    private readonly List<(string Name, string Type, string Qos)> _topics = [];
    private string? _metadata;
    private string? _draft;

    /// <param name="path">The folder, or the file.</param>
    /// <param name="isDraft">Whether to write under a hidden name beside an older bag, until <see cref="Install"/>. A draft that is never installed is removed.</param>
    public BagWriter(string path, bool isDraft = false)
    {
        var files = FilesOf(path);
        (_file, _metadata) = (files[0], files.ElementAtOrDefault(1));
        Directory.CreateDirectory(Path.GetDirectoryName(_file)!);
        _draft = isDraft ? Path.Combine(Path.GetDirectoryName(_file)!, $".{Path.GetRandomFileName()}{DraftSuffix}") : null;
        _mcap = new McapWriter(new FileStream(_draft ?? _file, FileMode.CreateNew, FileAccess.Write, FileShare.Read, bufferSize: 0));
    }

    public static bool IsSingleFile(string path) => path.EndsWith(".mcap", StringComparison.OrdinalIgnoreCase);

    /// <summary>Whether it is a draft, such as a killed writer leaves.</summary>
    public static bool IsDraft(string path) => Path.GetFileName(path).StartsWith('.') && path.EndsWith(DraftSuffix, StringComparison.Ordinal);

    /// <summary>The full paths of the MCAP file and, for a folder, of its metadata.</summary>
    public static string[] FilesOf(string path)
    {
        path = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        return IsSingleFile(path) ? [path] : [Path.Combine(path, $"{Path.GetFileName(path)}_0.mcap"), Path.Combine(path, BagMetadata.FileName)];
    }

    /// <summary>Adds a topic of CDR messages and returns its number for <see cref="Write"/>.</summary>
    /// <param name="name">With its leading slash.</param>
    /// <param name="type">As <c>package/msg/Type</c>.</param>
    /// <param name="definition">The type's ros2msg text, with those of the types that it uses.</param>
    /// <param name="latched">Whether a player should offer it as transient local.</param>
    public int AddTopic(string name, string type, string definition, bool latched = false)
    {
        _topics.Add((name, type, BagMetadata.Qos(latched)));
        return _mcap.AddChannel(name, type, definition, _topics[^1].Qos);
    }

    /// <summary>Adds a message that was published at <paramref name="logTime"/>, in ns since the epoch.</summary>
    public void Write(int topic, long logTime, ReadOnlySpan<byte> data) => _mcap.Write(topic, logTime, data);

    /// <summary>Gives a draft its real name, which must be free by now. Writing goes on.</summary>
    public void Install()
    {
        if (_draft is not null)
        {
            File.Move(_draft, _file);
            _draft = null;
        }
    }

    /// <summary>Writes the index and metadata.yaml.</summary>
    public void Dispose()
    {
        if (_draft is not null)
        {
            File.Delete(_draft);
            _metadata = null;
        }

        _mcap.Dispose();
        if (_metadata is not null && !_mcap.HasFailed)
        {
            var topics = _topics.Select((topic, i) => (topic.Name, topic.Type, topic.Qos, _mcap.CountOf(i))).ToList();
            File.WriteAllText(_metadata, BagMetadata.Describe(Path.GetFileName(_file), _mcap.Times, topics));
            _metadata = null;
        }
    }
}
