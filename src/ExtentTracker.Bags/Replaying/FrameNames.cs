namespace ExtentTracker.Bags.Replaying;

/// <summary>What frames are called by REP 105 and by common SLAM systems, with or without a prefix as in robot1/odom or robot1_odom.</summary>
internal static class FrameNames
{
    /// <summary>Odometry first: a map frame jumps when localisation corrects itself. The last is the world of LOAM and FAST-LIO.</summary>
    private static readonly string[] Fixed = ["odom", "odom_combined", "odometry", "map", "world", "camera_init"];

    private static readonly string[] Base = ["base_link", "base_footprint"];

    public static string? FixedAmong(IReadOnlyList<string> frames) =>
        Fixed.SelectMany(name => frames.Where(frame => PrefixOf(frame, name) is not null)).FirstOrDefault();

    public static bool IsBase(string frame) => PrefixOf(frame, Base) is not null;

    /// <summary>
    /// Sensors' brackets are called base_link too, as in velodyne_top_base_link. So a prefix counts only if it is the robot's,
    /// which is one that the given frames have.
    /// </summary>
    /// <param name="frames">To choose from.</param>
    /// <param name="robots">Frames that are known to be the whole robot's: its fixed frame, and those that carry all its parts. The surest first.</param>
    public static string? BaseAmong(IReadOnlyList<string> frames, IEnumerable<string> robots) => robots
        .Select(frame => PrefixOf(frame, [.. Fixed, .. Base]))
        .OfType<string>()
        .Append("")
        .SelectMany(prefix => Base.Select(name => prefix + name))
        .FirstOrDefault(frames.Contains);

    private static string? PrefixOf(string frame, params string[] names) => names
        .Where(name => frame.EndsWith(name, StringComparison.Ordinal))
        .Select(name => frame[..^name.Length])
        .FirstOrDefault(prefix => prefix is "" or [.., '/' or '_']);
}
