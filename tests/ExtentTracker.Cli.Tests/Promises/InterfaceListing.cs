using System.CommandLine;
using System.CommandLine.Completions;
using System.Globalization;
using ExtentTracker.Cli.Tests.Replay;
using ExtentTracker.Core;
using ExtentTracker.Lab.Experiments;
using ExtentTracker.Ros.Hosting;
using ExtentTracker.Ros.Parameters;
using ExtentTracker.Ros.Serialization;
using ExtentTracker.Tests;
using Microsoft.Extensions.Logging.Abstractions;

namespace ExtentTracker.Cli.Tests.Promises;

/// <summary>All that a user can rely on, as one fact a line. An addition makes new lines; only a change that breaks someone loses a line.</summary>
internal static class InterfaceListing
{
    public static IEnumerable<string> Commands() => CommandLine.CreateRoot().Subcommands.SelectMany(command => Describe(command, command.Name)).Concat(
        from type in typeof(IExperiment).Assembly.GetTypes()
        where type.IsAssignableTo(typeof(IExperiment)) && !type.IsAbstract && type.GetConstructor([]) is not null
        select $"experiment {((IExperiment)Activator.CreateInstance(type)).Name}");

    public static IEnumerable<string> Parameters() => ParameterTable.All
        .Select(parameter => $"{parameter.Name} {parameter.Kind} {parameter.Unit}".TrimEnd())
        .Concat(ParameterTable.All.Where(parameter => parameter.IsLive).Select(parameter => $"{parameter.Name} is live"));

    /// <summary>Each choice, and each end of a range, as <c>-p</c> takes it. These are to be tried, not compared, because a range may widen.</summary>
    public static IEnumerable<string> Settings() =>
        from parameter in ParameterTable.All
        from value in new[] { parameter.Min, parameter.Max }.Where(double.IsFinite).Select(end => end.ToString(CultureInfo.InvariantCulture)).Concat(parameter.Choices)
        select $"{parameter.Name}:={value}";

    /// <summary>The live node's topics and services with all of them turned on, and their messages.</summary>
    public static IEnumerable<string> Graph()
    {
        using var transport = new ListeningTransport();
        foreach (var egoMotion in new[] { "odometry", "radar" })
        {
            var parameters = new ParameterSet();
            var outputs = ParameterTable.All.Where(parameter => parameter.Kind == ParameterKind.Bool && parameter.Name.StartsWith("publish.", StringComparison.Ordinal));
            string[] settings = [$"ego_motion:={egoMotion}", "use_sim_time:=true", "laser_scan_topics:=[scan]", "radar_scan_topics:=[echoes]", .. outputs.Select(output => $"{output.Name}:=true")];
            Array.ForEach(settings, parameters.Override);
            _ = new TrackerNode(transport, parameters, new Tracker(parameters.Options.Tracker), NullLogger.Instance);
        }

        new Rosout().PublishOn(transport);
        return transport.Endpoints.Concat(transport.Types.SelectMany(Describe));
    }

    public static IEnumerable<string> LaunchArguments()
    {
        using var python = new Launched("python3", ["-B", Path.Combine(TestData.Checkout, "tests", "peers", "launch_arguments.py"), TestData.Checkout]);
        return python.Finish().Succeeded().Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);
    }

    /// <summary>The build fails unless these files agree with the code.</summary>
    public static IEnumerable<string> PublicApi()
    {
        const string Removed = "*REMOVED*";
        var lines = Directory.GetFiles(Path.Combine(TestData.Checkout, "src"), "PublicAPI.*.txt", SearchOption.AllDirectories).SelectMany(File.ReadLines).ToHashSet();
        return lines.Where(line => line is not ("" or ['#' or '*', ..]) && !lines.Contains(Removed + line));
    }

    // What is needed stands in one line, so that needing more is a change.
    private static IEnumerable<string> Describe(Command command, string path) =>
    [
        string.Join(' ', [$"{path} needs {command.Arguments.Sum(argument => argument.Arity.MinimumNumberOfValues)} argument(s)", .. command.Options.Where(option => option.Required).Select(option => option.Name)]),
        .. command.Arguments.Select((argument, i) => $"{path} takes {(argument.Arity.MaximumNumberOfValues > 1 ? "several " : "")}{argument.Name} in place {i + 1}"),
        .. command.Options.SelectMany(option => option.Aliases.Prepend(option.Name), (option, name) => $"{path} {name} {UseOf(option)}"),
        .. command.Options.Where(option => option.ValueType == typeof(string))
            .SelectMany(option => option.GetCompletions(CompletionContext.Empty), (option, choice) => $"{path} {option.Name} {choice.Label}"),
        .. command.Subcommands.SelectMany(child => Describe(child, $"{path} {child.Name}")),
    ];

    private static string UseOf(Option option) => option.Arity.MinimumNumberOfValues == 0 && option.ValueType == typeof(bool) ? "is a flag"
        : option.Arity.MaximumNumberOfValues > 1 ? "may be repeated"
        : "takes a value";

    // The fields stand in one line, because one more changes the wire format and the type's hash. A constant changes neither.
    private static IEnumerable<string> Describe(MessageType type) => type.Definition.Split('\n', StringSplitOptions.RemoveEmptyEntries)
        .SkipLast(type.Fields.Count)
        .Select(constant => $"{type.Name} has {constant}")
        .Prepend($"{type.Name} is {string.Join(", ", type.Fields)}");
}
