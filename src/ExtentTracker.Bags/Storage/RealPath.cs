namespace ExtentTracker.Bags.Storage;

/// <summary>Follows symbolic links as the system does. .NET's own resolution takes a link's <c>..</c> from the path as spelled, not from where the link lies.</summary>
internal static class RealPath
{
    // Linux gives up on a path after as many links.
    private const int MostLinks = 40;

    /// <summary>The full path with no link in it. It need not exist.</summary>
    public static string Of(string path)
    {
        var links = 0;
        return Walk("", Path.GetFullPath(path), ref links);
    }

    private static string Walk(string from, string path, ref int links)
    {
        var root = Path.GetPathRoot(path) ?? "";
        var reached = root.Length > 0 ? root : from;
        foreach (var part in path[root.Length..].Split(Path.DirectorySeparatorChar, StringSplitOptions.RemoveEmptyEntries))
        {
            var next = Path.GetFullPath(Path.Combine(reached, part));
            reached = new FileInfo(next).LinkTarget is { } target && links++ < MostLinks ? Walk(reached, target, ref links) : next;
        }

        return reached;
    }
}
