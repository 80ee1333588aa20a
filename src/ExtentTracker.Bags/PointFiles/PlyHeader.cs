using ExtentTracker.Ros.Messages;

namespace ExtentTracker.Bags.PointFiles;

/// <summary>The header of a PLY file, as text or binary in either byte order. The vertices are the points; faces and other elements are passed over.</summary>
internal static class PlyHeader
{
    public static bool StartsSo(ReadOnlySpan<byte> start) => start.StartsWith("ply"u8) && start[3..].TrimStart(" \t\r"u8) is [(byte)'\n', ..];

    public static PointLayout Parse(ReadOnlySpan<byte> start)
    {
        var lines = new HeaderLines(start);
        var elements = new List<Element>();
        var format = "";
        while (lines.Next() is not ["end_header"] and var words)
        {
            switch (words)
            {
                case ["format", var name, ..]:
                    format = name;
                    break;
                case ["element", var name, var count]:
                    elements.Add(new(name, HeaderLines.Count(count), []));
                    break;
                case ["property", var type, .., var name] when elements.Count > 0:
                    elements[^1].Properties.Add((type, name));
                    break;
            }
        }

        var vertices = elements.Find(element => element.Name == "vertex") ?? throw new InvalidDataException("it has no vertices");
        var layout = LayoutOf(format, lines.Position, elements.TakeWhile(element => element.Name != vertices.Name));
        vertices.Properties.ForEach(property => layout.AddField(property.Name, TypeOf(property.Type)));
        layout.SetCount(vertices.Count);
        return layout;
    }

    private static PointLayout LayoutOf(string format, int headerBytes, IEnumerable<Element> earlier) => format switch
    {
        "ascii" => new("ply") { Storage = PointStorage.Text, DataOffset = headerBytes, SkippedLines = earlier.Sum(element => element.Count) },
        "binary_little_endian" or "binary_big_endian" => new("ply")
        {
            Storage = PointStorage.Rows,
            IsBigEndian = format == "binary_big_endian",
            DataOffset = headerBytes + earlier.Sum(element => element.Count * element.Properties.Sum(property => PointLayout.SizeOf(TypeOf(property.Type)))),
        },
        _ => throw new InvalidDataException("its format is none of ascii, binary_little_endian and binary_big_endian"),
    };

    private static byte TypeOf(string type) => type switch
    {
        "char" or "int8" => PointFieldMsg.Int8,
        "uchar" or "uint8" => PointFieldMsg.Uint8,
        "short" or "int16" => PointFieldMsg.Int16,
        "ushort" or "uint16" => PointFieldMsg.Uint16,
        "int" or "int32" => PointFieldMsg.Int32,
        "uint" or "uint32" => PointFieldMsg.Uint32,
        "float" or "float32" => PointFieldMsg.Float32,
        "double" or "float64" => PointFieldMsg.Float64,
        _ => throw new InvalidDataException("a property in or before its vertices is a list, or of no known type"),
    };

    private sealed record Element(string Name, long Count, List<(string Type, string Name)> Properties);
}
