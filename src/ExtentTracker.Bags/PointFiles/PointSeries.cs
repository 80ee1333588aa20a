using ExtentTracker.Bags.Storage;

namespace ExtentTracker.Bags.PointFiles;

/// <summary>Point files as the scans of one sensor: their order and their stamps.</summary>
internal sealed class PointSeries
{
    /// <summary>That of most spinning lidars, and of KITTI, Hz.</summary>
    public const double UsualRate = 10;

    private readonly Dictionary<string, long> _stamps;

    /// <param name="files">In natural order.</param>
    /// <param name="rate">In Hz, for when the names do not give each file a time of its own.</param>
    public PointSeries(IReadOnlyList<string> files, double rate)
    {
        var named = files.Select(NameStamp.Of).ToList();
        HasStamps = !named.Contains(null) && named.Distinct().Count() == files.Count;

        // A file that turns out to be damaged keeps its place, so the later ones keep their times.
        _stamps = files.Index().ToDictionary(file => file.Item, file => HasStamps ? named[file.Index]!.Value : (long)Math.Round(file.Index * 1e9 / rate));
        Files = [.. files.OrderBy(StampOf)];
        Origin = HasStamps ? "Stamps from the files' names." : FormattableString.Invariant($"The files' names have no stamps, so scans are taken to come at {rate} Hz. --rate sets another.");
    }

    /// <summary>In order of time.</summary>
    public IReadOnlyList<string> Files { get; }

    /// <summary>Whether the names give the times.</summary>
    public bool HasStamps { get; }

    /// <summary>Where the stamps come from, in a sentence for the user.</summary>
    public string Origin { get; }

    /// <summary>Leaves out, with a warning, what is named unlike the scans: a map, a calibration, or another sensor's files.</summary>
    public static PointSeries Among(IReadOnlyList<string> files, double rate, Action<string> warn)
    {
        const int MostNamed = 5;
        var alike = files.GroupBy(file => NaturalOrder.Digits().Replace(Path.GetFileName(file), "#")).MaxBy(group => group.Count())!.ToList();

        // Names that follow no pattern, such as hashes, tell nothing.
        if (alike.Count == 1 || alike.Count == files.Count || alike.Count < files.Count / 4)
        {
            return new(files, rate);
        }

        var odd = files.Except(alike).Select(Path.GetFileName).ToList();
        warn($"{Path.GetDirectoryName(alike[0])}: {odd.Count} file(s) are skipped because they are not named like {Path.GetFileName(alike[0])}: "
            + $"{string.Join(", ", odd.Take(MostNamed))}{(odd.Count > MostNamed ? " and others" : "")}. Give each sensor's scans a folder of their own.");
        return new(alike, rate);
    }

    /// <summary>Nanoseconds.</summary>
    public long StampOf(string file) => _stamps[file];
}
