using ExtentTracker.Core;

namespace ExtentTracker.Bags.Storage;

/// <summary>One open file of a bag.</summary>
internal abstract class BagFile(FileIndex index) : IDisposable
{
    public FileIndex Index => index;

    public abstract string Format { get; }

    /// <summary>Fills <see cref="Index"/> and adds to the topics' counts.</summary>
    public abstract void Survey();

    /// <summary>Adds what can be read of the block, and reports the rest as lost.</summary>
    public abstract void Load(Block block, MessageBlock into);

    public abstract void Dispose();

    public static FileStream OpenRegular(string path)
    {
        var target = new FileInfo(RealPath.Of(path));
        if (!target.Exists && new FileInfo(path).LinkTarget is { } link)
        {
            throw new InputException($"{path} is a link to {link}, where there is no file. Fetch or mount that file.");
        }

        // A pipe or a device has no length, and opening a pipe would wait for a writer.
        return target is { Exists: true, Length: > 0 }
            ? new FileStream(target.FullName, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete)
            : throw new InputException($"{path} is empty, or is not a regular file.");
    }
}
