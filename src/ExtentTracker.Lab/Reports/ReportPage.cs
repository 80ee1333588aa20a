using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

namespace ExtentTracker.Lab.Reports;

/// <summary>Puts the page's markup, style, scripts and data into one file. Its policy lets it load nothing, and run no script but its own.</summary>
internal static class ReportPage
{
    private static readonly string[] Scripts =
    [
        "vectors.js", "unpack.js", "recording.js", "canvas.js", "camera.js", "sketch.js", "flat.js", "webgl.js", "viewer.js", "scene.js", "framing.js",
        "charts.js", "summary.js", "detail.js", "player.js", "page.js",
    ];

    /// <summary>The data is JSON in which '&lt;' is always escaped, so no text in it can end its element.</summary>
    public static void Write(Stream stream, byte[] summary, Dictionary<string, IEnumerable<byte[]>> lists)
    {
        var script = string.Concat(Scripts.Select(Resource));
        var hash = Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script)));
        var halves = Resource("report.html").Replace("{{hash}}", hash).Replace("{{style}}", Resource("report.css")).Replace("{{script}}", script).Split("{{data}}");
        stream.Write(Encoding.UTF8.GetBytes(halves[0]));
        WriteData(stream, summary, lists);
        stream.Write(Encoding.UTF8.GetBytes(halves[1]));
    }

    private static void WriteData(Stream stream, byte[] summary, Dictionary<string, IEnumerable<byte[]>> lists)
    {
        using var json = new Utf8JsonWriter(stream);
        json.WriteStartObject();
        json.WritePropertyName("summary");
        json.WriteRawValue(summary, skipInputValidation: true);
        foreach (var (name, items) in lists)
        {
            json.WriteStartArray(name);
            foreach (var item in items)
            {
                json.WriteRawValue(item, skipInputValidation: true);
                json.Flush();
            }

            json.WriteEndArray();
        }

        json.WriteEndObject();
    }

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream($"report/{name}")!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }
}
