using ExtentTracker.Bags.Replaying;
using ExtentTracker.Ros.Parameters;

namespace ExtentTracker.Cli.Replay;

/// <summary>What the command line asks of a replay. An output that is not wanted has no path.</summary>
internal sealed record ReplayRequest(string Bag, ParameterSet Parameters, IReadOnlyList<string> ParameterFiles)
{
    public required Excerpt Excerpt { get; init; }

    /// <summary>Of point files without stamps, Hz.</summary>
    public required double Rate { get; init; }

    public string? Tracks { get; init; }

    public string? Out { get; init; }

    public string? Stats { get; init; }

    public string? Report { get; init; }

    public string? Shapes { get; init; }

    /// <summary>Labels for the report.</summary>
    public string? Truth { get; init; }

    public bool Smooth { get; init; }

    public bool Publish { get; init; }

    /// <summary>Of publishing, as a multiple of real time.</summary>
    public double Speed { get; init; } = 1;

    public bool Overwrite { get; init; }
}
