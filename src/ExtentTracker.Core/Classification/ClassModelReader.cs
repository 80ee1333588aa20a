using ExtentTracker.Core.Dictionaries;

namespace ExtentTracker.Core.Classification;

/// <summary>Reads and checks a class model file, as docs/classes.md describes it.</summary>
internal static class ClassModelReader
{
    public const int Version = 1;

    /// <summary>The most log odds that one term may add or take, and the largest knot: far beyond any fit, and safe to sum.</summary>
    private const double MostAdded = 100, LargestKnot = 1e6;

    private const int MostKnots = 64;

    /// <summary>The keys of the tables, in the order of <see cref="SensorKind"/>.</summary>
    public static IReadOnlyList<string> TableNames { get; } = ["lidar", "planar_lidar", "radar"];

    public static ClassModel Read(ReadOnlySpan<byte> bytes, string source)
    {
        var file = YamlReader.Read(bytes, source);
        if (file["version"] is { } version && version.AsNumber("version") != Version)
        {
            throw version.Error($"this release reads class models of version {Version}, not {Spelling.Quote(version.Text)}. Upgrade Extent Tracker, or fit the model again.");
        }

        _ = Required(file.AsMap("a class model", ["version", "classes", .. TableNames]), "version", "the class model");
        var classes = ReadClasses(Required(file, "classes", "the class model"));
        string[] names = [.. classes.Select(fitted => fitted.Name)];
        return new(classes, [.. TableNames.Select((table, sensor) => ReadTable(Required(file, table, "the class model"), (SensorKind)sensor, names))]);
    }

    private static YamlValue Required(YamlValue map, string key, string what) =>
        map[key] ?? throw map.Error($"{what} has no '{key}'. Add it, or write a whole model with `extent-tracker fit-classes`.");

    private static FittedClass[] ReadClasses(YamlValue value)
    {
        if (value.Entries.Count is 0 or > DictionaryFormat.MaxShapes)
        {
            throw value.Error($"classes must be a map of 1 to {DictionaryFormat.MaxShapes} names, each with its [length, width, height].");
        }

        return
        [
            .. from entry in value.AsMap("classes", [.. value.Entries.Select(entry => entry.Key.Text)]).Entries
               let size = ReadNumbers(entry.Value, $"the size of {Spelling.Quote(entry.Key.Text)}", 3, 0.001, 1000)
               select new FittedClass(entry.Key.Text.ToLowerInvariant(), new(size[0], size[1], size[2])),
        ];
    }

    private static TermTable ReadTable(YamlValue table, SensorKind sensor, string[] classes)
    {
        var (name, features) = (TableNames[(int)sensor], FeatureInfo.MeasuredBy(sensor).ToList());
        var bias = Required(table.AsMap(name, ["bias", .. features.Select(info => info.Name)]), "bias", name).AsMap($"the bias of {name}", classes);
        return new(
            [.. classes.Select(of => (float)Required(bias, of, $"the bias of {name}").AsNumber($"the bias of {Spelling.Quote(of)}", -MostAdded, MostAdded))],
            [.. features.Where(info => table[info.Name] is not null).Select(info => ReadTerm(table[info.Name]!, info, classes))]);
    }

    private static Term ReadTerm(YamlValue term, FeatureInfo info, string[] classes)
    {
        var at = Required(term.AsMap(info.Name, ["at", "adds"]), "at", info.Name);
        var knots = ReadNumbers(at, $"'at' of {info.Name}", at.AsList($"'at' of {info.Name}").Count, -LargestKnot, LargestKnot);
        if (knots.Length is < 2 or > MostKnots || knots.Zip(knots.Skip(1)).Any(pair => pair.First >= pair.Second))
        {
            throw at.Error($"'at' of {info.Name} must have 2 to {MostKnots} numbers, each larger than the one before.");
        }

        var adds = Required(term, "adds", info.Name).AsMap($"'adds' of {info.Name}", classes);
        return new(info.Feature, knots, Array.ConvertAll(classes, of =>
            adds[of] is { } row ? ReadNumbers(row, $"what {info.Name} adds to {Spelling.Quote(of)}", knots.Length, -MostAdded, MostAdded) : new float[knots.Length]));
    }

    private static float[] ReadNumbers(YamlValue value, string what, int count, double min, double max) => value.AsList(what).Count == count
        ? [.. value.Items.Select(item => (float)item.AsNumber(what, min, max))]
        : throw value.Error($"{what} must have {count} numbers, with decimal points, but has {value.Items.Count}.");
}
