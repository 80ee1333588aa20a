using ExtentTracker.Bags.Captures;
using ExtentTracker.Bags.Mcap;
using ExtentTracker.Bags.PointFiles;
using ExtentTracker.Bags.Ros1;
using ExtentTracker.Bags.Sqlite;
using ExtentTracker.Bags.Storage;
using ExtentTracker.Core;

namespace ExtentTracker.Bags;

/// <summary>Opens a file with the reader of its format, which is told by its first bytes. Only a .bin file, which has no header, goes by its name.</summary>
internal sealed class BagFormats(PointSeries series)
{
    private readonly PointFileDecoder _points = new();

    public BagFile Open(FileIndex index)
    {
        try
        {
            var stream = BagFile.OpenRegular(index.Path);
            if (!Decompressor.IsZstd(ReadMagic(stream)))
            {
                return Open(index, stream);
            }

            using (stream)
            {
                return ZstdFile.Open(stream, index, expanded => Open(index, BagFile.OpenRegular(expanded)));
            }
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{index.Path} cannot be read: {failure.Message}", failure);
        }
    }

    /// <summary>Takes over the stream.</summary>
    public BagFile Open(FileIndex index, Stream stream)
    {
        try
        {
            var magic = ReadMagic(stream);
            return magic.StartsWith(McapFormat.Magic) ? new McapFile(index, stream)
                : magic.StartsWith(Ros1File.Magic) ? new Ros1File(index, stream)
                : magic.StartsWith(SqliteFile.Magic) && stream is FileStream file ? new SqliteFile(index, file)
                : CaptureFile.StartsSo(magic) ? new CaptureFile(index, stream)
                : magic.StartsWith("version https://"u8) ? throw new InputException($"{index.Path} is not a bag but a Git LFS pointer. Fetch the bag with 'git lfs pull'.")
                : PointFile.StartsSo(magic) || PointFile.IsNamedSo(index.Path) ? new PointFile(index, stream, series.StampOf(index.Path), _points)
                : throw new InputException($"{index.Path} is not a bag. Give a rosbag2 folder; an MCAP, sqlite3 (.db3) or ROS 1 (.bag, version 2.0) file; a pcap or pcapng capture; or a folder of PCD, PLY or .bin files.");
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    private static ReadOnlySpan<byte> ReadMagic(Stream stream)
    {
        var magic = new byte[16];
        stream.Position = 0;
        return magic.AsSpan(0, stream.ReadAtLeast(magic, magic.Length, throwOnEndOfStream: false));
    }
}
