using System.Globalization;
using System.Runtime.InteropServices;
using ExtentTracker.Bags.Storage;
using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Lab.Kitti;

/// <summary>One scan of a drive. <paramref name="Ego"/> is its base frame, on the ground under the lidar, in a level frame that starts there.</summary>
internal sealed record KittiFrame(int Number, long Stamp, Pose Ego, string ScanPath)
{
    /// <summary>Thirty times the scanner's largest scan.</summary>
    private const int MaxBytes = 64 << 20;

    /// <summary>The lidar in the base frame, at the height that KITTI's sensor plan gives.</summary>
    public static Pose Mount => new(new(0, 0, 1.73), Quat.Identity);

    /// <summary>x, y, z and reflectance for each point.</summary>
    public Span<float> ReadScan() => MemoryMarshal.Cast<byte, float>(File.ReadAllBytes(Checked(ScanPath)).AsSpan());

    /// <summary>The path of a scan, if the file has a scan's size.</summary>
    public static string Checked(string path) => new FileInfo(RealPath.Of(KittiText.Existing(path, MaxBytes))).Length % (4 * sizeof(float)) == 0
        ? path
        : throw KittiText.Damaged(path, "it ends within a point");
}

/// <summary>A synced KITTI raw drive on disk: a folder such as 2011_09_26/2011_09_26_drive_0005_sync.</summary>
internal sealed record KittiDrive(IReadOnlyList<KittiFrame> Frames, IReadOnlyList<Tracklet> Tracklets)
{
    private const string CalibrationFile = "calib_imu_to_velo.txt";
    private const string TrackletFile = "tracklet_labels.xml";

    /// <summary>Every file that belongs to the drive, its images among them.</summary>
    public required IReadOnlyList<string> Files { get; init; }

    /// <summary>Reads everything but the scans themselves, so that a damaged drive is refused before any output is written.</summary>
    public static KittiDrive Open(string folder, bool withLabels)
    {
        var scans = FindScans(folder);
        var baseInImu = KittiText.Calibration(FindCalibration(folder)).Inverse * KittiFrame.Mount.Inverse;
        var packets = scans.Select(scan => KittiText.Oxts(Path.Combine(folder, "oxts", "data", Path.GetFileNameWithoutExtension(scan.Path) + ".txt"))).ToList();
        var poses = packets.Select(packet => KittiText.ImuPose(packet, packets[0][0]) * baseInImu).ToList();
        var toStart = new Pose(poses[0].Position, Quat.FromYaw(poses[0].Orientation.Yaw)).Inverse;
        var stamps = StampsOf(scans, Path.Combine(folder, "velodyne_points", "timestamps.txt"));
        var frames = scans.Select((scan, i) => new KittiFrame(scan.Number, stamps[i], toStart * poses[i], KittiFrame.Checked(scan.Path)));
        return new([.. frames], withLabels ? ReadTracklets(folder) : [])
        {
            Files = [FindCalibration(folder), .. Directory.GetFiles(folder, "*", new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 2 }).Where(IsKittis)],
        };
    }

    // An earlier import's outputs may lie in the folder too.
    private static bool IsKittis(string path) => Path.GetExtension(path) is ".bin" or ".txt" or ".xml" or ".png";

    private static List<(int Number, string Path)> FindScans(string folder)
    {
        var data = Path.Combine(folder, "velodyne_points", "data");
        var scans = (
            from path in Directory.Exists(data) ? Directory.GetFiles(data, "*.bin") : []
            let number = int.TryParse(Path.GetFileNameWithoutExtension(path), NumberStyles.None, CultureInfo.InvariantCulture, out var n) ? n : -1
            where number >= 0
            orderby number
            select (number, path)).ToList();
        return scans.Count > 0 ? scans : throw new InputException(
            $"{folder} has no scans in velodyne_points/data/*.bin. Give the folder of one \"synced+rectified\" drive, such as 2011_09_26/2011_09_26_drive_0005_sync.");
    }

    private static string FindCalibration(string folder) =>
        new[] { Path.Combine(folder, CalibrationFile), Path.Combine(folder, "..", CalibrationFile) }.FirstOrDefault(File.Exists)
        ?? throw new InputException($"There is no {CalibrationFile} in {folder} or beside it. Unpack the day's \"calibration\" archive where you unpacked the drive.");

    private static List<Tracklet> ReadTracklets(string folder) => Path.Combine(folder, TrackletFile) is var path && File.Exists(path)
        ? Tracklet.ReadAll(path)
        : throw new InputException($"{path} is missing. Unpack the drive's \"tracklets\" archive where you unpacked the drive, or leave out --truth.");

    /// <summary>Some drives lack a few scans. The file has a line for each frame number, or else one for each scan that exists.</summary>
    private static long[] StampsOf(List<(int Number, string Path)> scans, string path)
    {
        var lines = KittiText.Stamps(path);
        var given = lines.OfType<long>().ToArray();
        var stamps = given.Length == scans.Count
            ? given
            : [.. scans.Select(scan => lines.ElementAtOrDefault(scan.Number) ?? throw KittiText.Damaged(path, $"it has no time for scan {scan.Number}"))];
        return stamps.Zip(stamps.Skip(1)).All(pair => pair.First < pair.Second) ? stamps : throw KittiText.Damaged(path, "its times do not increase");
    }
}
