using System.Globalization;
using ExtentTracker.Bags.Storage;
using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Lab.Kitti;

/// <summary>The text files of a KITTI raw drive (Geiger, Lenz, Stiller and Urtasun, Vision meets Robotics: The KITTI Dataset).</summary>
internal static class KittiText
{
    private const double EarthRadius = 6378137;
    private const int MaxBytes = 16 << 20;

    /// <summary>For each line, ns since the epoch, with the local time taken as UTC; null for the blank line of a lost scan.</summary>
    public static long?[] Stamps(string path) => [.. Lines(path).Select((line, i) => string.IsNullOrWhiteSpace(line) ? (long?)null : Stamp(line.Trim(), path, i + 1))];

    /// <summary>Latitude and longitude in degrees, altitude, roll, pitch and yaw: the first six of a packet's 30 values.</summary>
    public static double[] Oxts(string path) => Numbers(Lines(path).FirstOrDefault() ?? "", 6, path) is [> -90 and < 90, ..] packet
        ? packet
        : throw Damaged(path, "its latitude is out of range");

    /// <summary>The IMU's pose, east, north and up, in a Mercator projection that is true to scale at <paramref name="latitude"/>.</summary>
    public static Pose ImuPose(double[] packet, double latitude)
    {
        var radius = EarthRadius * Math.Cos(double.DegreesToRadians(latitude));
        var north = radius * Math.Atanh(Math.Sin(double.DegreesToRadians(packet[0])));
        return new(new(radius * double.DegreesToRadians(packet[1]), north, packet[2]), FromEuler(packet[3], packet[4], packet[5]));
    }

    /// <summary>The transform of a calib_A_to_B.txt, which takes points from A to B.</summary>
    public static Pose Calibration(string path)
    {
        var lines = Lines(path);
        double[] r = Entry("R:", 9), t = Entry("T:", 3);
        return new(new(t[0], t[1], t[2]), FromEuler(Math.Atan2(r[7], r[8]), Math.Atan2(-r[6], double.Hypot(r[7], r[8])), Math.Atan2(r[3], r[0])));

        double[] Entry(string key, int count) => lines.Select(line => line.Trim()).FirstOrDefault(line => line.StartsWith(key, StringComparison.Ordinal)) is { } line
            ? Numbers(line[key.Length..], count, path)
            : throw Damaged(path, $"it has no line '{key}'");
    }

    public static InputException Damaged(string path, string reason) => new($"{path} is damaged: {reason}. Unpack it again from the KITTI archive.");

    public static string Existing(string path, long maxBytes) => new FileInfo(RealPath.Of(path)) switch
    {
        { Exists: false } => throw new InputException($"{path} is missing. Unpack the drive's \"synced+rectified data\" archive in full."),
        { Length: var length } when length > maxBytes => throw Damaged(path, $"it is larger than {maxBytes >> 20} MB"),
        _ => path,
    };

    private static Quat FromEuler(double roll, double pitch, double yaw) =>
        Quat.FromYaw(yaw) * Quat.FromRotationVector(new(0, pitch, 0)) * Quat.FromRotationVector(new(roll, 0, 0));

    private static string[] Lines(string path) => File.ReadAllLines(Existing(path, MaxBytes));

    private static double[] Numbers(string text, int count, string path)
    {
        var numbers = text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).Take(count)
            .Select(word => double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : double.NaN).ToArray();
        return numbers.Length == count && numbers.All(value => Math.Abs(value) < EarthRadius) ? numbers : throw Damaged(path, $"{count} numbers were expected");
    }

    private static long Stamp(string text, string path, int line)
    {
        // DateTime stops at 100 ns, so the nine decimals are read apart.
        const DateTimeStyles Utc = DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal;
        return text.Split('.') is [var whole, { Length: <= 9 } decimals]
            && DateTime.TryParseExact(whole, "yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture, Utc, out var time) && time.Year is >= 1970 and < 2038
            && long.TryParse(decimals.PadRight(9, '0'), NumberStyles.None, CultureInfo.InvariantCulture, out var nanoseconds)
            ? (time - DateTime.UnixEpoch).Ticks * TimeSpan.NanosecondsPerTick + nanoseconds
            : throw Damaged(path, $"line {line} is not a time such as 2011-09-26 13:04:32.335337762");
    }
}
