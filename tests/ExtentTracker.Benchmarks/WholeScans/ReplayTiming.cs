using System.Diagnostics;
using System.Text.Json;

namespace ExtentTracker.Benchmarks.WholeScans;

/// <summary>What <c>replay --stats</c> measured, in a process of its own with the product's runtime settings. Times are in ms.</summary>
internal sealed record ReplayTiming(double Segmentation, double Tracking, double Total, double TotalP99, double First, Dictionary<string, double> Objects, long Allocated, long Resident)
{
    /// <summary>With vectors of at most <paramref name="bits"/>, or as wide as the runtime chooses.</summary>
    public static ReplayTiming Measure(string tool, string bag, string scratch, int? bits = null, params string[] parameters)
    {
        var path = Path.Combine(scratch, "stats.json");
        var start = new ProcessStartInfo("dotnet", [tool, "replay", bag, "--stats", path, "--overwrite", .. parameters.SelectMany(parameter => new[] { "-p", parameter })]) { RedirectStandardError = true };
        if (bits is not null)
        {
            start.Environment["DOTNET_MaxVectorTBitWidth"] = start.Environment["DOTNET_PreferredVectorBitWidth"] = $"{bits}";
        }

        using var process = Process.Start(start);
        var log = process.StandardError.ReadToEnd();
        process.WaitForExit();
        using var json = process.ExitCode == 0 ? JsonDocument.Parse(File.ReadAllBytes(path)) : throw new InvalidOperationException($"replay failed: {log}");
        var stats = json.RootElement;
        return new(
            Latency("segmentation", "p50"),
            Latency("tracking", "p50"),
            Latency("total", "p50"),
            Latency("total", "p99"),
            stats.GetProperty("first_scan_ms").GetDouble(),
            stats.GetProperty("objects_per_scan").EnumerateObject().ToDictionary(model => model.Name, model => model.Value.GetDouble()),
            stats.GetProperty("allocated_bytes_per_scan").GetInt64(),
            stats.GetProperty("peak_resident_bytes").GetInt64());

        double Latency(string stage, string figure) => stats.GetProperty("latency_ms").GetProperty(stage).GetProperty(figure).GetDouble();
    }
}
