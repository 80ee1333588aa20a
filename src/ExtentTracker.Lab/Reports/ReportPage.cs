using System.Security.Cryptography;
using System.Text;

namespace ExtentTracker.Lab.Reports;

/// <summary>Puts the page's markup, style, scripts and data into one file. Its policy lets it load nothing, and run no script but its own.</summary>
internal static class ReportPage
{
    private static readonly string[] Scripts = ["canvas.js", "map.js", "shape.js", "charts.js", "page.js"];

    /// <summary>The data is JSON in which '&lt;' is always escaped, so no text in it can end its element.</summary>
    public static void Write(Stream stream, Action<Stream> writeData)
    {
        var script = string.Concat(Scripts.Select(Resource));
        var hash = Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script)));
        var halves = Resource("report.html").Replace("{{hash}}", hash).Replace("{{style}}", Resource("report.css")).Replace("{{script}}", script).Split("{{data}}");
        stream.Write(Encoding.UTF8.GetBytes(halves[0]));
        writeData(stream);
        stream.Write(Encoding.UTF8.GetBytes(halves[1]));
    }

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream($"report/{name}")!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }
}
