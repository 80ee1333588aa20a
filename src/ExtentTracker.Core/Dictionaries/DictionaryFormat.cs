using System.Globalization;
using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Dictionaries;

/// <summary>Reads and checks a dictionary file, as docs/dictionaries.md describes it.</summary>
internal static class DictionaryFormat
{
    public const int Version = 1;
    public const int MaxShapes = 256;
    public const int MaxVertices = 256;

    /// <summary>The least height, and the least mean thickness of an outline, m: below a lidar's noise.</summary>
    private const double Thinnest = 0.005;

    /// <summary>The bound on every length, m.</summary>
    private const double Longest = 1000;

    private static readonly string[] FileKeys = ["version", "extends", "shapes"];
    private static readonly string[] ShapeKeys = ["name", "class", "outline", "mirror", "height", "spread", "top_speed", "weight", "reflectivity"];

    public static ShapeDictionary Read(ReadOnlySpan<byte> bytes, string source)
    {
        var file = YamlReader.Read(bytes, source);

        // The version comes first, because a later format may have keys that this one lacks.
        if (file["version"] is { } version && version.AsNumber("version") != Version)
        {
            throw version.Error($"this release reads dictionaries of version {Version}, not {Spelling.Quote(version.Text)}. Upgrade Extent Tracker.");
        }

        if (file.AsMap("a dictionary", FileKeys)["version"] is null)
        {
            throw file.Error($"the dictionary has no version. Add 'version: {Version}'.");
        }

        var own = new List<DictionaryShape>();
        foreach (var entry in file["shapes"]?.AsList("shapes").Take(MaxShapes + 1) ?? [])
        {
            var shape = ReadShape(entry.AsMap("a shape", ShapeKeys));
            own.Add(own.Exists(other => other.Name == shape.Name) ? throw entry.Error($"there are two shapes named {Spelling.Quote(shape.Name)}. Rename one.") : shape);
        }

        DictionaryShape[] shapes = [.. Inherited(file["extends"]).ExceptBy(own.Select(shape => shape.Name), shape => shape.Name), .. own];
        return shapes.Length is > 0 and <= MaxShapes
            ? new ShapeDictionary(shapes)
            : throw file.Error($"a dictionary needs from 1 to {MaxShapes} entries under 'shapes'.");
    }

    private static IReadOnlyList<DictionaryShape> Inherited(YamlValue? extends) => extends?.AsText("extends") switch
    {
        null => [],
        var name when ShapeDictionary.IsBuiltIn(name) => ShapeDictionary.BuiltIn(name).Shapes,
        var name => throw extends.Error($"there is no built-in dictionary {Spelling.Quote(name)}. Did you mean '{Spelling.Nearest(name, ShapeDictionary.BuiltInNames)}'?"),
    };

    private static DictionaryShape ReadShape(YamlValue entry)
    {
        var name = ReadName(entry["name"] ?? throw entry.Error("this shape has no name. Add 'name:'."), "name");
        var of = $"of {Spelling.Quote(name)}";
        var outline = ReadOutline(Required("outline"), entry["mirror"]?.AsBoolean($"mirror {of}") ?? false, $"the outline {of}");
        var height = Required("height").AsNumber($"the height {of}", Thinnest, Longest);
        var (min, max) = Outlines.Bounds(outline);
        return new DictionaryShape(outline, height)
        {
            Name = name,
            Class = entry["class"] is { } given ? ReadName(given, $"the class {of}") : name,
            Spread = entry["spread"] is { } spread && ReadNumbers(spread, $"the spread {of}", ["length", "width", "height"], 0.001) is var s
                ? new Vec3(s[0], s[1], s[2])
                : (max - min).WithZ(height) / 10,
            TopSpeed = entry["top_speed"]?.AsNumber($"top_speed {of}", 0, 10_000) ?? double.PositiveInfinity,
            Weight = entry["weight"]?.AsNumber($"the weight {of}", 1e-6, 1e6) ?? 1,
            Reflectivity = entry["reflectivity"]?.AsNumber($"the reflectivity {of}", 0.001, 1) ?? 1,
        };

        YamlValue Required(string key) => entry[key] ?? throw entry.Error($"the shape {Spelling.Quote(name)} has no {key}. Add '{key}:'.");
    }

    private static string ReadName(YamlValue value, string what) => value.AsText(what) is { Length: > 0 and <= 64 } name && !name.Any(char.IsControl)
        ? name.ToLowerInvariant()
        : throw value.Error($"{what} must be one line of 1 to 64 characters.");

    private static double[] ReadNumbers(YamlValue value, string what, string[] parts, double min) => value.Items.Count == parts.Length
        ? [.. value.Items.Select(item => item.AsNumber(what, min, Longest))]
        : throw value.Error($"{what} must be [{string.Join(", ", parts)}], with decimal points, not commas.");

    private static Vec2[] ReadOutline(YamlValue value, bool mirror, string what)
    {
        var given = value.AsList(what).Select(vertex => ReadNumbers(vertex, $"each vertex in {what}", ["x", "y"], -Longest)).Select(v => new Vec2(v[0], v[1])).ToList();
        if (given.Count * (mirror ? 2 : 1) > MaxVertices)
        {
            throw value.Error($"{what} has more than the limit of {MaxVertices} vertices. Simplify it.");
        }

        var outline = Outlines.WithoutRedundantVertices(mirror ? given.Concat(given.Select(v => v with { Y = -v.Y }).Reverse()) : given);
        if (outline.Length >= 3 && Outlines.Crossing(outline) is { } at)
        {
            throw value.Error(string.Create(CultureInfo.InvariantCulture, $"{what} crosses or touches itself at [{at.X:0.###}, {at.Y:0.###}]. List its vertices in order around the object."));
        }

        return outline.Length >= 3 && Outlines.Bounds(outline) is var (min, max) && Math.Abs(Outlines.Area(outline)) >= Thinnest * (max - min).Length
            ? outline
            : throw value.Error($"{what} is degenerate: it encloses no area. Give at least three vertices that are not in line, in metres.");
    }
}
