using ExtentTracker.Bags.Mcap;
using ExtentTracker.Bags.Ros1;
using ExtentTracker.Bags.Sqlite;
using ExtentTracker.Core;

namespace ExtentTracker.Bags.Storage;

/// <summary>One open file of a bag. Its format is told by its first bytes, not by its name.</summary>
internal abstract class BagFile(FileIndex index) : IDisposable
{
    public FileIndex Index => index;

    public abstract string Format { get; }

    public static BagFile Open(FileIndex index)
    {
        try
        {
            var stream = OpenRegular(index.Path);
            if (!Decompressor.IsZstd(ReadMagic(stream)))
            {
                return Open(index, stream);
            }

            using (stream)
            {
                return ZstdFile.Open(stream, index, expanded => Open(index, OpenRegular(expanded)));
            }
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{index.Path} cannot be read: {failure.Message}", failure);
        }
    }

    /// <summary>Takes over the stream.</summary>
    public static BagFile Open(FileIndex index, Stream stream)
    {
        try
        {
            var magic = ReadMagic(stream);
            return magic.StartsWith(McapFormat.Magic) ? new McapFile(index, stream)
                : magic.StartsWith(Ros1File.Magic) ? new Ros1File(index, stream)
                : magic.StartsWith(SqliteFile.Magic) && stream is FileStream file ? new SqliteFile(index, file)
                : magic.StartsWith("version https://"u8) ? throw new InputException($"{index.Path} is not a bag but a Git LFS pointer. Fetch the bag with 'git lfs pull'.")
                : throw new InputException($"{index.Path} is not a bag. Give a rosbag2 folder, or an MCAP, sqlite3 (.db3) or ROS 1 (.bag, version 2.0) file.");
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    /// <summary>Fills <see cref="Index"/> and adds to the topics' counts.</summary>
    public abstract void Survey();

    /// <summary>Adds what can be read of the block, and reports the rest as lost.</summary>
    public abstract void Load(Block block, MessageBlock into);

    public abstract void Dispose();

    public static FileStream OpenRegular(string path)
    {
        // A pipe or a device has no length, and opening a pipe would wait for a writer.
        var target = File.ResolveLinkTarget(path, returnFinalTarget: true) as FileInfo ?? new FileInfo(path);
        return target is { Exists: true, Length: > 0 }
            ? new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete)
            : throw new InputException($"{path} is empty, or is not a regular file.");
    }

    private static ReadOnlySpan<byte> ReadMagic(Stream stream)
    {
        var magic = new byte[16];
        stream.Position = 0;
        return magic.AsSpan(0, stream.ReadAtLeast(magic, magic.Length, throwOnEndOfStream: false));
    }
}
