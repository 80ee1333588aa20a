using System.Text.RegularExpressions;
using ExtentTracker.Core;

namespace ExtentTracker.Bags.Rosbag2;

/// <summary>Finds the files that make up a bag.</summary>
internal static partial class BagFolder
{
    private const string Compressed = ".zstd";

    /// <summary>At least one file, in the order of recording.</summary>
    public static IReadOnlyList<string> ListFiles(string path, Action<string> warn)
    {
        if (File.Exists(path))
        {
            return Path.GetFileName(path) == BagMetadata.FileName ? ListFiles(Path.GetDirectoryName(Path.GetFullPath(path))!, warn) : [path];
        }

        if (!Directory.Exists(path))
        {
            throw new InputException($"{path} does not exist. Give a rosbag2 folder or a bag file.");
        }

        var metadata = Path.Combine(path, BagMetadata.FileName);
        var listed = File.Exists(metadata) ? Listed(path, metadata, warn) : [];
        return listed.Count > 0 ? listed : Found(path);
    }

    public static bool IsStorageFile(string path) => StorageName().IsMatch(path);

    private static List<string> Listed(string folder, string metadata, Action<string> warn)
    {
        const string Fallback = "The bag files in its folder are read instead; 'ros2 bag reindex' writes a new one.";
        List<string> entries;
        try
        {
            entries = BagMetadata.ReadFileList(metadata);
        }
        catch (Exception failure) when (failure is InputException or IOException or UnauthorizedAccessException)
        {
            warn($"{failure.Message.TrimEnd('.')}. {Fallback}");
            return [];
        }

        var files = entries.Distinct().Select(entry => (Entry: entry, Path: Locate(folder, entry, metadata))).ToList();
        var missing = files.Where(file => file.Path is null).Select(file => file.Entry).ToList();
        if (missing.Count == files.Count)
        {
            warn($"{metadata} is ignored: none of the files that it lists is there. {Fallback}");
        }
        else if (missing.Count > 0)
        {
            warn($"{metadata} lists {missing.Count} missing file(s), whose messages are lost: {string.Join(", ", missing.Take(10))}. Copy the whole folder again.");
        }

        return [.. files.Select(file => file.Path).OfType<string>().Distinct()];
    }

    private static string? Locate(string folder, string entry, string metadata)
    {
        var parts = entry.Split('/', '\\');
        if (Path.IsPathRooted(entry) || parts.Contains("..") || entry.Contains('\0'))
        {
            throw Escapes();
        }

        // Older recorders put the folder's own name first, and users decompress files in place.
        string[][] candidates = [parts, [parts[^1]], [parts[^1].EndsWith(Compressed, StringComparison.Ordinal) ? parts[^1][..^Compressed.Length] : parts[^1]]];
        if (candidates.FirstOrDefault(candidate => File.Exists(Path.Combine([folder, .. candidate]))) is not { } found)
        {
            return null;
        }

        // A link is followed only to a plain file beside it: any other could lead anywhere.
        var path = folder;
        foreach (var part in found)
        {
            var parent = path;
            path = Path.Combine(parent, part);
            if (new FileInfo(path).LinkTarget is { } target && (target.Contains('/') || target == ".." || new FileInfo(Path.Combine(parent, target)).LinkTarget is not null))
            {
                throw Escapes();
            }
        }

        return path;

        InputException Escapes() => new($"{metadata} lists '{entry}', which leads outside the bag's folder. Put the file in the folder and list it by name, or give the file itself.");
    }

    private static List<string> Found(string folder)
    {
        var files = Directory.EnumerateFiles(folder).Where(IsStorageFile).ToHashSet();
        files.RemoveWhere(file => file.EndsWith(Compressed, StringComparison.Ordinal) && files.Contains(file[..^Compressed.Length]));
        if (files.Count == 0)
        {
            var inner = Directory.EnumerateDirectories(folder).Where(child => File.Exists(Path.Combine(child, BagMetadata.FileName))).Min(StringComparer.Ordinal);
            throw new InputException($"{folder} is not a bag: it holds no .mcap, .db3 or .bag file. Give {(inner is null ? "the folder that does" : $"a folder that does, such as {inner}")}.");
        }

        // Splits count up without padding, so x_10 comes after x_9.
        return [.. files.OrderBy(file => Digits().Replace(file, number => number.Value.PadLeft(20, '0')), StringComparer.Ordinal).ThenBy(file => file, StringComparer.Ordinal)];
    }

    [GeneratedRegex(@"(^|/)[^./][^/]*\.(mcap|db3|bag|bag\.active)(\.zstd?)?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex StorageName();

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();
}
