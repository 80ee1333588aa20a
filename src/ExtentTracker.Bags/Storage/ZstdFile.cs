using ExtentTracker.Core;
using ZstdSharp;

namespace ExtentTracker.Bags.Storage;

/// <summary>A file that rosbag2 compressed as a whole. Every format needs to seek, so it is expanded into the temporary folder.</summary>
internal static class ZstdFile
{
    // Small enough that little is lost with the read that meets the damage.
    private const int StepBytes = 4096;

    /// <summary>The expanded file has no name once <paramref name="open"/> returns, so it goes with the process however that ends.</summary>
    public static BagFile Open(Stream compressed, FileIndex index, Func<string, BagFile> open)
    {
        var path = "";
        try
        {
            path = Path.GetTempFileName();
            if (Expand(compressed, path, index) == 0)
            {
                throw new InputException($"{index.Path} is not a bag: it starts as a zstd file, but nothing decompresses from it.");
            }

            return open(path);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{index.Path} cannot be decompressed into {Path.GetTempPath()}: {failure.Message}. Set TMPDIR to a folder with room.", failure);
        }
        finally
        {
            if (path.Length > 0)
            {
                File.Delete(path);
            }
        }
    }

    private static long Expand(Stream compressed, string path, FileIndex index)
    {
        var limit = Math.Max(BagLimits.ChunkBytes, BagLimits.FileExpansion * compressed.Length);
        compressed.Position = 0;
        using var input = new DecompressionStream(compressed);
        using var output = new FileStream(path, FileMode.Truncate, FileAccess.Write, FileShare.Read, BagLimits.MiB);
        var step = new byte[StepBytes];
        try
        {
            while (input.Read(step) is > 0 and var read)
            {
                index.Cancel.ThrowIfCancellationRequested();
                if (output.Position + read > limit)
                {
                    throw new InputException($"{index.Path} expands beyond the limit of {BagLimits.FileExpansion} times its size. If you trust it, decompress it with 'zstd -d' and give the result.");
                }

                output.Write(step, 0, read);
            }
        }
        catch (Exception damage) when (damage is ZstdException or EndOfStreamException)
        {
            index.Losses.Add($"it is cut off or damaged, and all after the first {output.Position} decompressed bytes is lost");
        }

        return output.Position;
    }
}
