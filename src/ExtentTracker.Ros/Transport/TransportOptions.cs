namespace ExtentTracker.Ros.Transport;

/// <summary>Who a node is, and how its names are remapped. As in rcl, the first rule that fits wins and rules do not chain.</summary>
internal sealed record TransportOptions(NodeName DefaultNode)
{
    public IReadOnlyList<RemapRule> Remaps { get; init; } = [];

    /// <summary>The security enclave's name.</summary>
    public string Enclave { get; init; } = "/";

    /// <summary>The node's name after remapping. The name changes first, so a later rule's prefix is the new name.</summary>
    public NodeName Node
    {
        get
        {
            var renamed = DefaultNode with { Name = Remaps.FirstOrDefault(rule => rule.RenamesNode && rule.AppliesTo(DefaultNode))?.To ?? DefaultNode.Name };
            return renamed with { Namespace = Remaps.FirstOrDefault(rule => rule.MovesNode && rule.AppliesTo(renamed))?.To ?? renamed.Namespace };
        }
    }

    public string ResolveTopic(string name) => Resolve(name, RemapRule.TopicScheme);

    public string ResolveService(string name) => Resolve(name, RemapRule.ServiceScheme);

    private string Resolve(string name, string scheme)
    {
        var node = Node;
        var expanded = node.Expand(name);
        var match = Remaps.FirstOrDefault(rule =>
            !rule.RenamesNode && !rule.MovesNode && rule.AppliesTo(node) && (rule.Scheme ?? scheme) == scheme && node.Expand(rule.From) == expanded);
        return match is null ? expanded : node.Expand(match.To);
    }
}
