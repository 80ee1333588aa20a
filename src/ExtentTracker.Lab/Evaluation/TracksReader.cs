using System.Text;
using System.Text.Json;
using ExtentTracker.Core;
using ExtentTracker.Core.Dictionaries;

namespace ExtentTracker.Lab.Evaluation;

/// <summary>Reads the JSON Lines of a tracks or truth file. Keys that it does not know are ignored.</summary>
internal static class TracksReader
{
    /// <summary>Far above a line with the largest number of tracks that the tracker follows.</summary>
    private const int MaxLineLength = 64 << 20;

    /// <summary>Larger than any coordinate on Earth, and small enough for squares and areas.</summary>
    private const double MaxMagnitude = 1e10;

    /// <summary>A last line that is cut off, as a killed replay leaves it, is reported to <paramref name="warn"/> and left out.</summary>
    public static List<ObjectFrame> Read(string path, Action<string> warn, LabelNames? names = null)
    {
        names ??= new();
        if (!File.Exists(path))
        {
            throw new InputException($"{path} is not a file. Give a JSON Lines file, such as `replay --tracks` writes.");
        }

        using var reader = new StreamReader(path);
        var frames = new List<ObjectFrame>();
        var line = new StringBuilder();
        for (int number = 1, next = 0; next >= 0; number++, line.Clear())
        {
            while ((next = reader.Read()) is >= 0 and not '\n')
            {
                if (line.Append((char)next).Length > MaxLineLength)
                {
                    throw new InputException($"{path}, line {number}: longer than {MaxLineLength >> 20} MB. Give a JSON Lines file with one scan on each line.");
                }
            }

            try
            {
                if (line.ToString() is var text && !string.IsNullOrWhiteSpace(text))
                {
                    using var json = JsonDocument.Parse(text);
                    frames.Add(Frame(json.RootElement, names));
                }
            }
            catch (JsonException) when (next < 0 && frames.Count > 0)
            {
                warn($"{path}, line {number}: cut off, and left out.");
            }
            catch (Exception e) when (e is JsonException or FormatException or InvalidOperationException)
            {
                var reason = e is FormatException ? e.Message : WhyNoJson(path, line.ToString(), (e as JsonException)?.BytePositionInLine);
                throw new InputException($"{path}, line {number}: {reason}. Each line is one scan, as `replay --tracks` writes it.", e);
            }
        }

        return frames;
    }

    private static string WhyNoJson(string path, string line, long? position)
    {
        const int ShownBytes = 20;
        if (path.EndsWith(".csv", StringComparison.OrdinalIgnoreCase))
        {
            return "CSV, not JSON; give the tracks a name that ends in .jsonl";
        }

        var there = Encoding.UTF8.GetString([.. Encoding.UTF8.GetBytes(line).Skip((int)(position ?? 0)).Take(ShownBytes)]).Trim();
        return there switch
        {
            "" => "not valid JSON by itself; do not spread a scan over lines, or wrap the scans in a list",
            ['N', 'a', 'N', ..] or ['I', 'n', 'f', ..] => $"not valid JSON at {Spelling.Quote(there)}; JSON has no NaN or infinity, so write a number or leave the object out",
            _ => $"not valid JSON at {Spelling.Quote(there)}",
        };
    }

    private static ObjectFrame Frame(JsonElement line, LabelNames names)
    {
        var objects = Get(line, "objects", JsonValueKind.Array, "a list").EnumerateArray().Select(box => Box(box, names)).ToList();
        if (objects.CountBy(box => box.Id).FirstOrDefault(id => id.Value > 1) is { Value: > 1 } repeated)
        {
            var twin = line.GetProperty("objects")[objects.FindIndex(box => box.Id == repeated.Key)];
            throw new FormatException($"two objects have the id {twin.GetProperty("id")}");
        }

        var area = !line.TryGetProperty("ego", out var ego) ? null : new LabelledArea(
            new(Number(ego, "x"), Number(ego, "y")),
            Number(ego, "yaw"),
            Optional(line, "labelled_fov_deg") ?? 360,
            Optional(line, "labelled_left_m") ?? double.PositiveInfinity);
        var frame = line.TryGetProperty("frame_id", out var name) && name.ValueKind == JsonValueKind.String ? name.GetString()!.TrimStart('/') : "";
        var isTracked = line.GetProperty("objects").EnumerateArray().Any(box => box.TryGetProperty("existence", out _));
        return new(Number(line, "stamp"), objects, area) { Frame = frame.Length > 0 ? frame : null, IsTracked = isTracked };
    }

    private static long Id(JsonElement box, LabelNames names) =>
        box.ValueKind == JsonValueKind.Object && box.TryGetProperty("id", out var id) && id.ValueKind == JsonValueKind.String
            ? names.IdOf(id.GetString()!)
            : LabelNames.WholeNumber(Get(box, "id", JsonValueKind.Number, "a whole number or text").GetRawText()) ?? throw new FormatException("'id' must be a whole number or text");

    private static ObjectBox Box(JsonElement box, LabelNames names) => new(
        Id(box, names),
        names.ClassOf(Get(box, "class", JsonValueKind.String, "text").GetString()!),
        new(Number(box, "x"), Number(box, "y"), Optional(box, "z") ?? 0),
        Number(box, "yaw"),
        new(Extent(box, "length"), Extent(box, "width"), Optional(box, "height") ?? 0),
        new(Number(box, "vx"), Number(box, "vy")),
        (int?)Optional(box, "points"));

    private static JsonElement Get(JsonElement owner, string key, JsonValueKind kind, string kindName) =>
        owner.ValueKind == JsonValueKind.Object && owner.TryGetProperty(key, out var value) && value.ValueKind == kind
            ? value
            : throw new FormatException($"'{key}' is missing, or is not {kindName}");

    private static double Number(JsonElement owner, string key) =>
        Get(owner, key, JsonValueKind.Number, "a number").GetDouble() is >= -MaxMagnitude and <= MaxMagnitude and var value
            ? value
            : throw new FormatException($"'{key}' is out of range; units are seconds, metres and radians");

    private static double Extent(JsonElement box, string key) => Number(box, key) is >= 0 and var value ? value : throw new FormatException($"'{key}' is negative");

    private static double? Optional(JsonElement owner, string key) =>
        owner.TryGetProperty(key, out var value) && value.ValueKind != JsonValueKind.Null ? Number(owner, key) : null;
}
