using System.CommandLine;
using ExtentTracker.Ros.Parameters;

namespace ExtentTracker.Cli;

/// <summary>The flags by which a command that replays bags is given parameters.</summary>
internal sealed class ParameterOptions
{
    public Option<string[]> Files { get; } = new("--params-file") { HelpName = "F.yaml", Description = "Read a ROS 2 parameter file. May be repeated." };

    public Option<string[]> Overrides { get; } = new("--param", "-p") { HelpName = "name:=value", Description = "Set a parameter, over any file. May be repeated." };

    /// <param name="parsed">The command line.</param>
    /// <param name="node">The live node as which the files are read, if one is named.</param>
    public ParameterSet Read(ParseResult parsed, string? node = null)
    {
        var overrides = parsed.GetValue(Overrides) ?? [];
        if (overrides.FirstOrDefault(assignment => !assignment.Contains(":=", StringComparison.Ordinal)) is { } malformed)
        {
            throw new UsageException($"-p takes name:=value, but '{malformed}' has no ':='.");
        }

        var parameters = new ParameterSet();
        Array.ForEach(parsed.GetValue(Files) ?? [], file => parameters.LoadFile(file, node));
        Array.ForEach(overrides, parameters.Override);
        return parameters;
    }
}
