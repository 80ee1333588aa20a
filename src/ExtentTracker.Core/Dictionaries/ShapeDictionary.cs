using System.Collections.Concurrent;

namespace ExtentTracker.Core.Dictionaries;

/// <summary>The shapes that objects are classified among.</summary>
internal sealed class ShapeDictionary(DictionaryShape[] shapes)
{
    private static readonly string[] StandardClasses = ["unknown", "car", "truck", "bus", "motorcycle", "bicycle", "pedestrian"];
    private static readonly ConcurrentDictionary<string, ShapeDictionary> Loaded = new();

    public static IReadOnlyList<string> BuiltInNames { get; } = ["road_users", "aircraft"];

    public IReadOnlyList<DictionaryShape> Shapes => shapes;

    /// <summary>The seven standard classes, <c>unknown</c> first, and then the dictionary's own in order of appearance.</summary>
    public IReadOnlyList<string> Classes { get; } = [.. StandardClasses.Concat(shapes.Select(shape => shape.Class)).Distinct()];

    public static bool IsBuiltIn(string name) => BuiltInNames.Contains(name, StringComparer.OrdinalIgnoreCase);

    public static ShapeDictionary BuiltIn(string name) => Loaded.GetOrAdd(name.ToLowerInvariant(), static name =>
    {
        using var resource = typeof(ShapeDictionary).Assembly.GetManifestResourceStream($"dictionaries/{name}")
            ?? throw new InputException($"There is no built-in dictionary {Spelling.Quote(name)}. Choose one of: {string.Join(", ", BuiltInNames)}.");
        var bytes = new byte[resource.Length];
        resource.ReadExactly(bytes);
        return DictionaryFormat.Read(bytes, name);
    });
}
