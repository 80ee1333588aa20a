using System.Text.RegularExpressions;
using ExtentTracker.Bags.Storage;
using ExtentTracker.Core;

namespace ExtentTracker.Bags.Rosbag2;

/// <summary>Finds the files that make up a folder of bag files.</summary>
internal static partial class BagFolder
{
    private const string Compressed = ".zstd";

    /// <summary>In the order of recording; none if it is no such folder.</summary>
    public static List<string> ListFiles(string folder, Action<string> warn)
    {
        var metadata = Path.Combine(folder, BagMetadata.FileName);
        var listed = File.Exists(metadata) ? Listed(folder, metadata, warn) : [];
        return listed.Count > 0 ? listed : Found(folder);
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

        var files = entries.Distinct().Select(entry => (Entry: entry, Path: Locate(folder, entry))).ToList();
        var missing = files.Where(file => file.Path is null).Select(file => file.Entry).ToList();
        if (missing.Count == files.Count && missing.Find(entry => Leaves(folder, entry)) is { } outside)
        {
            throw new InputException($"{metadata} lists '{outside}', which leads outside the bag's folder. Put the file in the folder and list it by name, or give the file itself.");
        }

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

    // Older recorders put the folder's own name or its whole path first, and users decompress files in place.
    private static string? Locate(string folder, string entry)
    {
        var name = Parts(entry)[^1];
        var expanded = name.EndsWith(Compressed, StringComparison.Ordinal) ? name[..^Compressed.Length] : name;
        string[] candidates = [entry, name, expanded];
        return candidates
            .Where(candidate => !Leaves(folder, candidate))
            .Select(candidate => Path.Combine([folder, .. Parts(candidate)]))
            .FirstOrDefault(File.Exists);
    }

    // The file itself may be a link to anywhere, as git-annex, DVC and model hubs keep them: its owner put it in the folder.
    private static bool Leaves(string folder, string entry)
    {
        if (Path.IsPathRooted(entry) || Parts(entry).Contains("..") || entry.Contains('\0'))
        {
            return true;
        }

        var parent = RealPath.Of(Path.Combine([folder, .. Parts(entry)[..^1]]));
        return Parts(Path.GetRelativePath(RealPath.Of(folder), parent))[0] == "..";
    }

    private static string[] Parts(string entry) => entry.Split('/', '\\');

    private static List<string> Found(string folder)
    {
        var files = Directory.EnumerateFiles(folder).Where(IsStorageFile).ToHashSet();
        files.RemoveWhere(file => file.EndsWith(Compressed, StringComparison.Ordinal) && files.Contains(file[..^Compressed.Length]));
        return NaturalOrder.Of(files);
    }

    [GeneratedRegex(@"(^|/)[^./][^/]*\.(mcap|db3|bag|bag\.active)(\.zstd?)?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex StorageName();
}
