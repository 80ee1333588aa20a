namespace ExtentTracker.Ros.Parameters;

/// <summary>One <c>ros__parameters</c> map, and the parts of the node name above it. A star stands for one name, and two for any number of them.</summary>
internal sealed record ParameterSection(string[] Pattern, List<ParameterEntry> Entries)
{
    public const string DefaultNode = "extent_tracker";

    public string Name => "/" + string.Join('/', Pattern);

    public bool NamesTracker => Pattern is [.., DefaultNode];

    /// <summary>Whether it is addressed to any node of some namespaces.</summary>
    public bool IsShared => EndsInWildcard(Pattern);

    /// <summary>Whether it names no namespace and no other node, as <c>/**</c> and <c>/**/extent_tracker</c> do.</summary>
    public bool IsGeneral => (Pattern is [_, .., DefaultNode] ? Pattern[..^1] : Pattern).All(IsWildcard);

    /// <summary>Whether most of its keys are ours. Every node has <c>use_sim_time</c>, so that says nothing.</summary>
    public bool LooksLikeTracker => Entries.Where(entry => entry.Name != "use_sim_time").Sum(entry => ParameterTable.Find(entry.Name) is null ? -1 : 1) > 0;

    /// <summary>The plainest node name that fits.</summary>
    public string[] Example => [.. (IsShared ? Pattern[..^1].Append(DefaultNode) : Pattern).Where(part => part != "**")];

    public static bool EndsInWildcard(string[] pattern) => pattern is [.., var last] && IsWildcard(last);

    public bool Matches(string[] node)
    {
        // matched[n]: the pattern so far matches the first n names.
        var matched = new bool[node.Length + 1];
        matched[0] = true;
        foreach (var part in Pattern)
        {
            var before = matched;
            matched = new bool[node.Length + 1];
            for (var n = 0; n <= node.Length; n++)
            {
                matched[n] = part == "**" ? before[n] || (n > 0 && matched[n - 1]) : n > 0 && before[n - 1] && (part == "*" || part == node[n - 1]);
            }
        }

        return Pattern.Length == 0 || matched[^1];
    }

    private static bool IsWildcard(string part) => part is "*" or "**";
}
