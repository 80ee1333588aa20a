using ExtentTracker.Bags;
using ExtentTracker.Bags.Storage;
using ExtentTracker.Core;

namespace ExtentTracker.Cli.Writing;

/// <summary>
/// Opens the outputs that an <see cref="OutputGuard"/> has passed, without touching what they replace until <see cref="Commit"/>.
/// Disposed before that, after its streams and writers, it leaves everything as it was found.
/// </summary>
internal sealed class OutputFiles : IDisposable
{
    private readonly List<Action> _toCommit = [];
    private readonly Stack<Action> _toUndo = [];

    /// <summary>Whether a commit would cost the user an earlier output.</summary>
    public bool ReplacesAnything { get; private set; }

    public bool IsCommitted { get; private set; }

    /// <summary>Unbuffered, and not to be written before the commit.</summary>
    public Stream OpenFile(string path) => OutputGuard.StandardStreamAt(path) ?? Explaining(path, () =>
    {
        CreateFolder(Path.GetDirectoryName(Path.GetFullPath(path))!);
        var real = RealPath.Of(path);
        var isNew = !Path.Exists(real) && FileNode.At(path) is null;
        var file = new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        if (isNew)
        {
            _toUndo.Push(() => File.Delete(real));
        }
        else if (OutputGuard.HasContent(path))
        {
            ReplacesAnything = true;
            _toCommit.Add(() => file.SetLength(0));
        }

        return file;
    });

    /// <summary>It may be written at once.</summary>
    public BagWriter OpenBag(string path) => Explaining(path, () =>
    {
        var files = BagWriter.FilesOf(path);
        var folder = Path.GetDirectoryName(files[0])!;
        CreateFolder(folder);
        var replaced = BagWriter.IsSingleFile(path) ? Array.FindAll(files, File.Exists) : Directory.GetFiles(folder);
        var bag = new BagWriter(path, isDraft: true);
        _toUndo.Push(bag.Dispose);
        ReplacesAnything |= replaced.Length > 0;
        _toCommit.Add(() =>
        {
            Array.ForEach(replaced, File.Delete);
            bag.Install();
        });
        return bag;
    });

    /// <summary>A folder whose files are all replaced, by <see cref="WriteInto"/>.</summary>
    public void OpenFolder(string path) => Explaining(path, () =>
    {
        CreateFolder(Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)));
        var replaced = Array.FindAll(Directory.GetFiles(path), OutputGuard.HasContent);
        ReplacesAnything |= replaced.Length > 0;
        _toCommit.Add(() => Array.ForEach(replaced, File.Delete));
        return replaced;
    });

    /// <summary>Writes a whole file into an opened folder, and so commits.</summary>
    public void WriteInto(string path, byte[] bytes)
    {
        Commit();
        using var file = new AppendOnlyFile(Explaining(path, () => File.Create(path, bufferSize: 1)));
        file.Append(bytes);
    }

    /// <summary>Gives up the earlier outputs. Later calls do nothing.</summary>
    public void Commit()
    {
        if (!IsCommitted)
        {
            IsCommitted = true;
            _toCommit.ForEach(step => step());
        }
    }

    public void Dispose()
    {
        while (!IsCommitted && _toUndo.TryPop(out var undo))
        {
            try
            {
                undo();
            }
            catch (IOException)
            {
                // Someone else has put a file into the new folder, which then stays.
            }
        }
    }

    private static T Explaining<T>(string path, Func<T> open)
    {
        try
        {
            return open();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path} cannot be written: {failure.Message.TrimEnd('.')}. Choose another place.", failure);
        }
    }

    private void CreateFolder(string folder)
    {
        if (!Directory.Exists(folder))
        {
            CreateFolder(Path.GetDirectoryName(folder)!);
            Directory.CreateDirectory(folder);
            _toUndo.Push(() => Directory.Delete(folder));
        }
    }
}
