using System.CommandLine;
using ExtentTracker.Bags;
using ExtentTracker.Bags.Rosbag2;
using ExtentTracker.Bags.Storage;
using ExtentTracker.Core;

namespace ExtentTracker.Cli.Writing;

/// <summary>Keeps a command from overwriting anything unasked, and its own inputs even when asked. Changes nothing itself.</summary>
internal sealed class OutputGuard(bool overwrite, params IEnumerable<string?> inputs)
{
    private readonly List<FileIdentity> _inputs = [.. inputs.Where(File.Exists).Select(input => FileIdentity.Of(input!))];
    private readonly List<FileIdentity> _outputs = [];

    public static Option<bool> CreateOption() => new("--overwrite") { Description = "Replace outputs that already exist." };

    /// <summary>Standard output or error, if it is redirected to this file: that is then to be continued, not replaced.</summary>
    public static Stream? StandardStreamAt(string path) =>
        FileNode.At(path) is not { IsRegular: true } ? null
        : FileIdentity.Of(path).IsSameAs(FileIdentity.Of("/dev/stdout")) ? Console.OpenStandardOutput()
        : FileIdentity.Of(path).IsSameAs(FileIdentity.Of("/dev/stderr")) ? Console.OpenStandardError()
        : null;

    /// <summary>Devices, pipes and empty files have nothing to lose.</summary>
    public static bool HasContent(string path) => new FileInfo(RealPath.Of(path)) is { Exists: true, Length: > 0 };

    /// <summary>Throws unless a file may be written there. Null, for an output that is not wanted, passes.</summary>
    public void CheckFile(string? path)
    {
        if (path is not null)
        {
            Claim(path);
            RefuseFile(path);
        }
    }

    /// <summary>Throws unless a bag may be written there. Null, for an output that is not wanted, passes.</summary>
    public void CheckBag(string? path)
    {
        if (path is null)
        {
            return;
        }

        Claim(path);
        if (BagWriter.IsSingleFile(path))
        {
            RefuseFile(path);
        }
        else
        {
            RefuseFolder(path);
            Array.ForEach(BagWriter.FilesOf(path), Claim);
        }
    }

    /// <summary>Throws unless a folder of files may be written there. Only one that holds nothing but files of their kind is replaced.</summary>
    public void CheckFolder(string? path, Predicate<string> isOwn)
    {
        if (path is null)
        {
            return;
        }

        Claim(path);
        var entries = File.Exists(path) ? throw new InputException($"{path} is a file. Give a folder's name.") : Directory.Exists(path) ? Directory.GetFileSystemEntries(path) : [];
        if (!entries.All(entry => File.Exists(entry) && isOwn(Path.GetFileName(entry))))
        {
            throw new InputException($"{path} holds other files, so it is not replaced. Choose a new folder.");
        }

        if (entries.Length > 0)
        {
            RefuseToReplace(path, entries, overwrite);
        }
    }

    private void Claim(string path)
    {
        var identity = path.Length > 0 ? FileIdentity.Of(path) : throw new UsageException("An output's path is empty.");
        if (_outputs.Exists(identity.IsSameAs) && RealPath.Of(path) != "/dev/null")
        {
            throw new UsageException($"{path} is given for two outputs. Give each its own path.");
        }

        _outputs.Add(identity);
    }

    private void RefuseFile(string path)
    {
        if (Directory.Exists(path))
        {
            throw new InputException($"{path} is a folder. Give a file's name.");
        }

        if (HasContent(path))
        {
            using var standard = StandardStreamAt(path);
            RefuseToReplace(path, [path], isAsked: overwrite || standard is not null);
        }
    }

    private void RefuseFolder(string path)
    {
        var folder = RealPath.Of(path);
        if (File.Exists(folder))
        {
            throw new InputException($"{path} already exists and is a file, but a bag is a folder. Choose another name, or one that ends in .mcap.");
        }

        var entries = Directory.Exists(folder) ? Directory.GetFileSystemEntries(folder) : [];
        if (entries.Length == 0)
        {
            return;
        }

        RefuseToReplace(path, entries, overwrite);

        // A folder of loose recordings has no metadata.yaml, and its files are not named after it.
        var names = entries.Where(entry => !BagWriter.IsDraft(entry)).Select(Path.GetFileName).ToList();
        var isBag = names.Contains(BagMetadata.FileName) || names.All(name => name == Path.GetFileName(BagWriter.FilesOf(folder)[0]));
        if (!isBag || !entries.All(File.Exists) || !names.All(name => name == BagMetadata.FileName || BagFolder.IsStorageFile(name!)))
        {
            throw new InputException($"{path} holds more than a bag, so it is not replaced. Choose another name.");
        }
    }

    private void RefuseToReplace(string path, string[] files, bool isAsked)
    {
        if (files.Select(FileIdentity.Of).Any(file => _inputs.Exists(file.IsSameAs)))
        {
            throw new InputException($"{path} is an input of this command and is never overwritten. Choose another name.");
        }

        if (!isAsked)
        {
            throw new InputException($"{path} already exists. Choose another name, or add --overwrite to replace it.");
        }
    }
}
