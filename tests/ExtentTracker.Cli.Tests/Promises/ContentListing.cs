using System.Text.Json;
using ExtentTracker.Core.Dictionaries;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Ros.Parameters;

namespace ExtentTracker.Cli.Tests.Promises;

/// <summary>What the product reads from a folder of files, as one fact a line.</summary>
internal static class ContentListing
{
    public static IEnumerable<string> OfParameterFiles(string folder) => Directory.GetFiles(folder).SelectMany(file =>
    {
        var parameters = new ParameterSet();
        parameters.LoadFile(file, "/extent_tracker");
        Assert.Empty(parameters.Ignored);
        return ParameterTable.All
            .Where(parameter => parameters.IsSet(parameter.Name))
            .Select(parameter => $"{Path.GetFileName(file)} {parameter.Name} {JsonSerializer.Serialize(parameters.Get(parameter.Name))}");
    });

    public static IEnumerable<string> OfDictionaries(string folder) =>
        from file in Directory.GetFiles(folder)
        from shape in DictionaryFormat.Read(File.ReadAllBytes(file), file).Shapes
        select FormattableString.Invariant(
            $"{Path.GetFileName(file)} {shape.Name}: {shape.Class}, {shape.Outline.Length} vertices around {shape.Area:0.###} m2, size {TextOf(shape.Size)}, spread {TextOf(shape.Spread)}, top speed {shape.TopSpeed}, weight {shape.Weight}, reflectivity {shape.Reflectivity}");

    private static string TextOf(Vec3 value) => FormattableString.Invariant($"{value.X:0.###} {value.Y:0.###} {value.Z:0.###}");
}
