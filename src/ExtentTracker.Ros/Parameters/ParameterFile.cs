using ExtentTracker.Core;
using ExtentTracker.Core.Dictionaries;

namespace ExtentTracker.Ros.Parameters;

/// <summary>One line of a parameter file. A shared one is addressed to any node, and may be meant for another.</summary>
internal sealed record ParameterEntry(string Name, YamlValue Key, YamlValue Yaml, bool IsShared)
{
    public object Value => ParameterFile.ValueOf(Yaml, Name);
}

/// <summary>ROS 2's parameter files: node names, perhaps nested or with wildcards, each over a <c>ros__parameters</c> map.</summary>
internal static class ParameterFile
{
    private const string Marker = "ros__parameters";

    /// <summary>Reads a small file whole, also from a pipe.</summary>
    public static byte[] ReadBytes(string path, string what)
    {
        try
        {
            using var file = File.OpenRead(path);
            using var bytes = new MemoryStream();
            var block = new byte[1 << 14];
            while (bytes.Length <= YamlReader.MaxBytes && file.Read(block) is > 0 and var count)
            {
                bytes.Write(block, 0, count);
            }

            return bytes.ToArray();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var reason = Directory.Exists(path) ? "it is a folder" : File.Exists(path) ? error.Message.TrimEnd('.') : "there is no such file";
            throw new InputException($"Cannot read the {what} '{path}': {reason}. Check the path.", error);
        }
    }

    /// <summary>The sections that are addressed to a node, given by its full name; null, as in replay, for whichever is the tracker.</summary>
    public static SectionChoice SectionsFor(YamlValue document, string? node)
    {
        if (document.Kind is not (YamlKind.Map or YamlKind.Empty))
        {
            throw document.Error($"a parameter file is a map, with '/**:', then '{Marker}:', then the parameters.");
        }

        List<ParameterSection> sections =
        [
            .. from section in Sections(document, []).DefaultIfEmpty((Pattern: [], Values: document))
               select new ParameterSection(section.Pattern, [.. Flatten(section.Values, "", ParameterSection.EndsInWildcard(section.Pattern))]),
        ];
        var choice = node is null ? SectionChoice.ForAnyNode(sections) : SectionChoice.ForNode(sections, Split(node));
        return node is null && choice.Chosen.Count == 0
            ? throw document.Error($"none of the file's nodes is {ParameterSection.DefaultNode}. Put its parameters under '/**:'.")
            : choice;
    }

    public static object ValueOf(YamlValue value, string name) =>
        value.Kind == YamlKind.List ? value.Items.Select(item => item.AsText($"each item of {name}")).ToArray() : value.AsText(name);

    private static string[] Split(string name) => name.Split('/', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);

    private static IEnumerable<(string[] Pattern, YamlValue Values)> Sections(YamlValue map, string[] pattern)
    {
        var isNode = map.Entries.Any(entry => entry.Key.Text == Marker);
        return map.Entries.SelectMany(entry => entry.Key.Text.Trim().ToLowerInvariant() switch
        {
            Marker when entry.Value.Kind is YamlKind.Map or YamlKind.Empty => [(pattern, entry.Value)],
            Marker => throw entry.Key.Error($"{Marker} must hold a map of names and values."),
            ['r', 'o', 's', ..] key when key.Contains("param", StringComparison.Ordinal) && entry.Value[Marker] is null =>
                throw entry.Key.Error($"there is no key {Spelling.Quote(key)}. Did you mean '{Marker}'?"),
            _ when isNode && !HasSection(entry.Value) =>
                throw entry.Key.Error($"{Spelling.Quote(entry.Key.Text)} is outside {Marker}. Indent it further."),
            _ => Sections(entry.Value, [.. pattern, .. Split(entry.Key.Text)]),
        });
    }

    private static bool HasSection(YamlValue map) => map.Entries.Any(entry => entry.Key.Text == Marker || HasSection(entry.Value));

    private static IEnumerable<ParameterEntry> Flatten(YamlValue map, string prefix, bool isShared) =>
        map.Entries.SelectMany(entry => (Name: prefix + entry.Key.Text.Trim(), entry.Value.Kind) switch
        {
            (var name, YamlKind.Map) when ParameterTable.Find(name) is null || (isShared && entry.Value.Entries.Any()) => Flatten(entry.Value, name + ".", isShared),
            (var name, YamlKind.Empty) when ParameterTable.All.Any(known => known.Name.StartsWith(name + ".", StringComparison.OrdinalIgnoreCase)) => [],
            var (name, _) => [new(name, entry.Key, entry.Value, isShared)],
        });
}
