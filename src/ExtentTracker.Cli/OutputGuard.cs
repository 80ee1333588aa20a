using System.CommandLine;
using ExtentTracker.Bags;
using ExtentTracker.Bags.Rosbag2;
using ExtentTracker.Core;

namespace ExtentTracker.Cli;

/// <summary>Keeps a command from overwriting anything unasked, and its own inputs even when asked. Check every output before creating the first.</summary>
internal sealed class OutputGuard(bool overwrite, params IEnumerable<string?> inputs)
{
    // Linux gives up on a path after as many links.
    private const int MostLinks = 40;

    private readonly List<string> _inputs = [.. inputs.Where(input => !string.IsNullOrEmpty(input)).Select(input => Resolve(input!))];
    private readonly HashSet<string> _outputs = [];

    public static Option<bool> CreateOption() => new("--overwrite") { Description = "Replace outputs that already exist." };

    /// <summary>Throws unless a file may be written there. Null, for an output that is not wanted, passes.</summary>
    public void CheckFile(string? path)
    {
        if (path is not null)
        {
            RefuseFile(path, Claim(path));
        }
    }

    /// <summary>Throws unless a bag may be written there. Null, for an output that is not wanted, passes.</summary>
    public void CheckBag(string? path)
    {
        if (path is not null)
        {
            _ = ReplacedByBag(path, Claim(path));
        }
    }

    /// <summary>An empty, unbuffered file.</summary>
    public FileStream CreateFile(string path)
    {
        RefuseFile(path, Resolve(path));
        return Create(path, () =>
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            return new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        });
    }

    public BagWriter CreateBag(string path) => Create(path, () =>
    {
        Array.ForEach(ReplacedByBag(path, Resolve(path)), File.Delete);
        return new BagWriter(path);
    });

    private static T Create<T>(string path, Func<T> create)
    {
        try
        {
            return create();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path} cannot be written: {failure.Message.TrimEnd('.')}. Choose another place.", failure);
        }
    }

    // The path with every link followed, so that two names of one file compare equal.
    private static string Resolve(string path, int links = 0)
    {
        var full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (Path.GetDirectoryName(full) is not { } parent || links > MostLinks)
        {
            return full;
        }

        parent = Resolve(parent, links);
        full = Path.Combine(parent, Path.GetFileName(full));
        return new FileInfo(full).LinkTarget is { } target ? Resolve(Path.Combine(parent, target), links + 1) : full;
    }

    private string Claim(string path)
    {
        var resolved = path.Length > 0 ? Resolve(path) : throw new UsageException("An output's path is empty.");
        return _outputs.Add(resolved) || resolved == "/dev/null" ? resolved : throw new UsageException($"{path} is given for two outputs. Give each its own path.");
    }

    private void RefuseFile(string path, string resolved)
    {
        if (Directory.Exists(resolved))
        {
            throw new InputException($"{path} is a folder. Give a file's name.");
        }

        // Devices, pipes and empty files have nothing to lose.
        if (new FileInfo(resolved) is { Exists: true, Length: > 0 })
        {
            RefuseToReplace(path, [resolved]);
        }
    }

    private string[] ReplacedByBag(string path, string resolved)
    {
        if (BagWriter.IsSingleFile(path))
        {
            RefuseFile(path, resolved);
            return File.Exists(path) ? [path] : [];
        }

        if (File.Exists(resolved))
        {
            throw new InputException($"{path} already exists and is a file, but a bag is a folder. Choose another name, or one that ends in .mcap.");
        }

        var entries = Directory.Exists(resolved) ? Directory.GetFileSystemEntries(resolved) : [];
        if (entries.Length > 0)
        {
            RefuseToReplace(path, entries);
        }

        // A folder of loose recordings has no metadata.yaml, and its files are not named after it.
        var isBag = entries.Any(entry => Path.GetFileName(entry) == BagMetadata.FileName) || entries.SequenceEqual([Path.Combine(resolved, $"{Path.GetFileName(resolved)}_0.mcap")]);
        return entries.Length == 0 || (isBag && entries.All(entry => File.Exists(entry) && (BagFolder.IsStorageFile(entry) || Path.GetFileName(entry) == BagMetadata.FileName)))
            ? entries
            : throw new InputException($"{path} holds more than a bag, so it is not replaced. Choose another name.");
    }

    private void RefuseToReplace(string path, string[] files)
    {
        if (files.Any(_inputs.Contains))
        {
            throw new InputException($"{path} is an input of this command and is never overwritten. Choose another name.");
        }

        if (!overwrite)
        {
            throw new InputException($"{path} already exists. Choose another name, or add --overwrite to replace it.");
        }
    }
}
