using ExtentTracker.Ros.Clouds;
using ExtentTracker.Ros.Messages;

namespace ExtentTracker.Bags.PointFiles;

/// <summary>The header of the Point Cloud Library's format, versions 0.5 to 0.7.</summary>
internal static class PcdHeader
{
    public static bool StartsSo(ReadOnlySpan<byte> start) => start.StartsWith("# .PCD"u8) || start.StartsWith("VERSION "u8) || start.StartsWith("FIELDS "u8);

    public static PointLayout Parse(ReadOnlySpan<byte> start)
    {
        var lines = new HeaderLines(start);
        var entries = new Dictionary<string, string[]>();
        while (!entries.ContainsKey("DATA"))
        {
            if (lines.Next() is [var key, .. var values])
            {
                entries[key] = values;
            }
        }

        var layout = new PointLayout("pcd") { DataOffset = lines.Position, Storage = StorageOf(entries["DATA"]) };
        var names = entries.GetValueOrDefault("FIELDS") ?? [];
        var (sizes, types, counts) = (ForEachField("SIZE", "4"), ForEachField("TYPE", "F"), ForEachField("COUNT", "1"));
        foreach (var (i, name) in names.Index())
        {
            layout.AddField(name, TypeOf(types[i] + sizes[i]), HeaderLines.Count(counts[i]));
        }

        layout.SetCount(Number("POINTS") ?? Number("WIDTH") * (Number("HEIGHT") ?? 1) ?? throw new InvalidDataException("its header does not say how many points it has"));
        return layout;

        long? Number(string key) => entries.GetValueOrDefault(key) is [var word] ? HeaderLines.Count(word) : null;

        string[] ForEachField(string key, string usual) => !entries.TryGetValue(key, out var words) ? [.. names.Select(_ => usual)]
            : words.Length == names.Length ? words
            : throw new InvalidDataException($"its header's {key} does not match its FIELDS");
    }

    private static PointStorage StorageOf(string[] data) => data switch
    {
        ["ascii"] => PointStorage.Text,
        ["binary"] => PointStorage.Rows,
        ["binary_compressed"] => PointStorage.CompressedColumns,
        _ => throw new InvalidDataException("its DATA is none of ascii, binary and binary_compressed"),
    };

    private static byte TypeOf(string kindAndSize) => kindAndSize switch
    {
        "I1" => PointFieldMsg.Int8,
        "U1" => PointFieldMsg.Uint8,
        "I2" => PointFieldMsg.Int16,
        "U2" => PointFieldMsg.Uint16,
        "I4" => PointFieldMsg.Int32,
        "U4" => PointFieldMsg.Uint32,
        "I8" => CloudField.Int64,
        "U8" => CloudField.Uint64,
        "F4" => PointFieldMsg.Float32,
        "F8" => PointFieldMsg.Float64,
        _ => throw new InvalidDataException("a field's TYPE and SIZE make no number"),
    };
}
