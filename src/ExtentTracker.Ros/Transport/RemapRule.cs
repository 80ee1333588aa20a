using ExtentTracker.Core;

namespace ExtentTracker.Ros.Transport;

/// <summary>One rule of the form <c>[node:][rostopic://|rosservice://]from:=to</c>.</summary>
internal sealed record RemapRule(string? Node, string? Scheme, string From, string To)
{
    public const string TopicScheme = "rostopic://";
    public const string ServiceScheme = "rosservice://";

    public bool RenamesNode => From is "__node" or "__name";

    public bool MovesNode => From == "__ns";

    public static RemapRule Parse(string text)
    {
        if (text.Split(":=") is not [var from, var to])
        {
            throw new InputException($"The remap rule '{text}' must have the form from:=to.");
        }

        var scheme = Array.Find([TopicScheme, ServiceScheme], candidate => from.Contains(candidate, StringComparison.Ordinal));
        var parts = (scheme is null ? from : from.Replace(scheme, "", StringComparison.Ordinal)).Split(':', 2);
        var rule = new RemapRule(parts.Length == 2 ? parts[0] : null, scheme, parts[^1], to);
        if (rule.RenamesNode && !NodeName.IsToken(to))
        {
            throw new InputException($"'{to}' is not a valid node name: use letters, digits and underscores, and do not start with a digit.");
        }

        if (rule.MovesNode && to != "/" && !NodeName.IsAbsolute(to))
        {
            throw new InputException($"'{to}' is not a valid namespace: write it as in __ns:=/robot/front.");
        }

        // Refuses a malformed name now, even if the rule never applies.
        NodeName.Tracker.Expand(rule.From);
        NodeName.Tracker.Expand(rule.MovesNode ? rule.From : to);
        return rule;
    }

    public bool AppliesTo(NodeName node) => Node is null || Node == node.Name;

    public override string ToString() => $"{(Node is null ? "" : Node + ":")}{Scheme}{From}:={To}";
}
