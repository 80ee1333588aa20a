using ExtentTracker.Bags.Captures;
using ExtentTracker.Bags.PointFiles;
using ExtentTracker.Bags.Rosbag2;
using ExtentTracker.Bags.Sqlite;
using ExtentTracker.Bags.Storage;
using ExtentTracker.Core;

namespace ExtentTracker.Bags;

/// <summary>The files that a path stands for: itself, or a folder's bag files, else its packet captures, else its point files.</summary>
/// <param name="Files">At least one, in the order of recording.</param>
/// <param name="Series">The stamps that they have, if they turn out to be point files.</param>
/// <param name="Belongings">Every path that is part of the recording, readable or not, or would be if it existed.</param>
internal sealed record BagSource(IReadOnlyList<string> Files, PointSeries Series, IReadOnlyList<string> Belongings)
{
    /// <summary>KITTI keeps its scans in velodyne_points/data, and nuScenes in sweeps/LIDAR_TOP.</summary>
    private static readonly EnumerationOptions Nearby = new() { RecurseSubdirectories = true, MaxRecursionDepth = 2 };

    /// <exception cref="InputException">There is nothing at the path that could be a recording.</exception>
    public static BagSource Find(string path, double rate, Action<string> warn)
    {
        if (File.Exists(path))
        {
            return Path.GetFileName(path) == BagMetadata.FileName ? Find(Path.GetDirectoryName(Path.GetFullPath(path))!, rate, warn) : Of([path], rate);
        }

        if (!Directory.Exists(path))
        {
            throw new InputException($"{path} does not exist. Give a bag, a packet capture or a folder of point files.");
        }

        var files = BagFolder.ListFiles(path, warn);
        files = files.Count > 0 ? files : NaturalOrder.Of(Directory.EnumerateFiles(path).Where(CaptureFile.IsNamedSo));
        if (files.Count > 0)
        {
            return Of(files, rate);
        }

        var scans = NaturalOrder.Of(Directory.EnumerateFiles(path).Where(PointFile.IsNamedSo));
        var series = scans.Count > 0 ? PointSeries.Among(scans, rate, warn) : throw NoRecording(path);
        return new(series.Files, series, scans);
    }

    public static BagSource Of(IReadOnlyList<string> files, double rate) => new(files, new PointSeries(files, rate), [.. files.SelectMany(WithCompanions)]);

    private static string[] WithCompanions(string file) =>
        [file, Path.Combine(Path.GetDirectoryName(file) ?? "", BagMetadata.FileName), .. WriteAheadLog.PlacesFor(file)];

    private static InputException NoRecording(string folder)
    {
        const int MostLookedAt = 100_000;
        var inner = Directory.EnumerateFiles(folder, "*", Nearby)
            .Take(MostLookedAt)
            .Where(file => BagFolder.IsStorageFile(file) || CaptureFile.IsNamedSo(file) || PointFile.IsNamedSo(file))
            .Select(Path.GetDirectoryName)
            .Min(StringComparer.Ordinal);
        var cure = inner is null ? "the folder that does" : $"a folder that does, such as {inner}";
        return new($"{folder} is not a bag: it holds no .mcap, .db3, .bag, .pcap, .pcd, .ply or .bin file. Give {cure}.");
    }
}
