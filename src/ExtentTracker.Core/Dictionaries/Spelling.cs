namespace ExtentTracker.Core.Dictionaries;

/// <summary>Finds the name that a misspelt one was meant to be.</summary>
internal static class Spelling
{
    private const int LongestCompared = 128;

    /// <summary>The candidate fewest edits away, ignoring letter case; the first of equals, and null when there are none.</summary>
    public static string? Nearest(string name, IEnumerable<string> candidates)
    {
        var typed = Folded(name);
        return candidates.MinBy(candidate => Edits(typed, Folded(candidate)));
    }

    /// <summary>A user's text made fit for a one-line message: short, and free of control characters.</summary>
    public static string Quote(string text) =>
        $"'{string.Concat(text.Take(80).Select(c => char.IsControl(c) ? ' ' : c))}{(text.Length > 80 ? "..." : "")}'";

    private static string Folded(string name) => name[..Math.Min(name.Length, LongestCompared)].ToUpperInvariant();

    /// <summary>Insertions, deletions, substitutions and swaps of neighbours (the optimal string alignment distance).</summary>
    private static int Edits(string a, string b)
    {
        var table = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                table[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(Math.Min(table[i - 1, j], table[i, j - 1]) + 1, table[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    table[i, j] = Math.Min(table[i, j], table[i - 2, j - 2] + 1);
                }
            }
        }

        return table[a.Length, b.Length];
    }
}
