namespace ExtentTracker.Ros.Parameters;

/// <summary>Which sections of a parameter file apply, and what the user should be told of that.</summary>
/// <param name="Chosen">In the file's order.</param>
/// <param name="AssumedNode">The node that the tracker was taken for, where it had no name and the file does not address it plainly.</param>
/// <param name="PassedOver">Sections that look like a tracker's, but are addressed to another node.</param>
internal sealed record SectionChoice(List<ParameterSection> Chosen, string? AssumedNode, List<ParameterSection> PassedOver)
{
    public static SectionChoice ForNode(List<ParameterSection> sections, string[] node) => Of(sections, section => section.Matches(node), null);

    /// <summary>
    /// For replay, which has no node name. It takes the sections that fit a tracker in any namespace, and those of one node:
    /// the default one, else the first <c>extent_tracker</c>, else the first that has a tracker's parameters.
    /// </summary>
    public static SectionChoice ForAnyNode(List<ParameterSection> sections)
    {
        var specific = sections.FindAll(section => !section.IsGeneral);
        var isNamed = sections.Exists(section => section.NamesTracker);
        var guide = specific.Find(section => section.NamesTracker && section.Pattern.Length == 1)
            ?? specific.Find(section => section.NamesTracker)
            ?? specific.Find(section => section.LooksLikeTracker && (section.IsShared || !isNamed))
            ?? (sections.Count == 1 ? specific.FirstOrDefault() : null);
        var node = guide?.Example ?? [ParameterSection.DefaultNode];
        return Of(sections, section => section.IsGeneral || section.Matches(node), node is [ParameterSection.DefaultNode] ? null : "/" + string.Join('/', node));
    }

    private static SectionChoice Of(List<ParameterSection> sections, Predicate<ParameterSection> applies, string? assumedNode) =>
        new(sections.FindAll(applies), assumedNode, sections.FindAll(section => !applies(section) && (section.NamesTracker || section.LooksLikeTracker)));
}
