using ExtentTracker.Core.Dictionaries;

namespace ExtentTracker.Ros.Parameters;

/// <summary>The parameter files of config/, which travel inside the assembly.</summary>
internal static class Presets
{
    public const string Parameter = "preset";

    private const string Folder = "presets/";

    public static IReadOnlyList<string> Names { get; } =
    [
        .. typeof(Presets).Assembly.GetManifestResourceNames()
            .Where(resource => resource.StartsWith(Folder, StringComparison.Ordinal))
            .Select(resource => resource[Folder.Length..])
            .Order(StringComparer.Ordinal),
    ];

    public static IEnumerable<ParameterEntry> Read(string name)
    {
        using var resource = typeof(Presets).Assembly.GetManifestResourceStream(Folder + name)!;
        var bytes = new byte[resource.Length];
        resource.ReadExactly(bytes);
        return ParameterFile.SectionsFor(YamlReader.Read(bytes, $"preset {name}"), null).Chosen.SelectMany(section => section.Entries);
    }
}
