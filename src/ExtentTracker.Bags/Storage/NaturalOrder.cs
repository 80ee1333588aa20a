using System.Text.RegularExpressions;

namespace ExtentTracker.Bags.Storage;

/// <summary>Orders names as people count: scan_10 comes after scan_9.</summary>
internal static partial class NaturalOrder
{
    // More digits than a count of nanoseconds has.
    private const int Width = 24;

    public static List<string> Of(IEnumerable<string> paths) =>
    [
        .. paths
            .OrderBy(path => Digits().Replace(path, number => number.Value.PadLeft(Width, '0')), StringComparer.Ordinal)
            .ThenBy(path => path, StringComparer.Ordinal),
    ];

    [GeneratedRegex("[0-9]+")]
    public static partial Regex Digits();
}
