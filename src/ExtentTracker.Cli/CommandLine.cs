using System.CommandLine;
using ExtentTracker.Core;
using Microsoft.Extensions.Logging;

namespace ExtentTracker.Cli;

/// <summary>Runs a command, and turns however it ends into an exit code and at most one message.</summary>
internal static class CommandLine
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int BadUsage = 2;

    private const string VersionOption = "--version";
    private const string DebugVariable = "EXTENT_TRACKER_DEBUG";

    public static async Task<int> RunAsync(string[] args)
    {
        try
        {
            // No response files: a path or a value may start with @.
            var parsed = CreateRoot().Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
            if (parsed.Tokens.Any(token => token.Value == VersionOption))
            {
                parsed = CreateRoot().Parse([VersionOption]);
            }

            Usage.Check(parsed);
            var invocation = new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null };
            return await parsed.InvokeAsync(invocation, Interruption.Token);
        }
        catch (Exception failure)
        {
            var cause = failure is AggregateException { InnerException: { } first } ? first : failure;
            ConsoleLog.Logger.LogError("{Message}", Explain(cause));
            if (Environment.GetEnvironmentVariable(DebugVariable) == "1")
            {
                Console.Error.WriteLine(failure);
            }

            return cause is UsageException ? BadUsage : Failed;
        }
    }

    public static RootCommand CreateRoot()
    {
        var root = new RootCommand("Tracks objects and learns their shapes from lidar and radar clouds.");
        var sources = typeof(ICommandSource).Assembly.GetTypes().Where(type => type.IsClass && type.IsAssignableTo(typeof(ICommandSource)));
        foreach (var command in sources.Select(type => ((ICommandSource)Activator.CreateInstance(type)!).Create()).OrderBy(command => command.Name, StringComparer.Ordinal))
        {
            root.Subcommands.Add(command);
        }

        return root;
    }

    private static string Explain(Exception failure) => failure switch
    {
        InputException or UsageException or IOException or UnauthorizedAccessException => failure.Message,
        OperationCanceledException => "Interrupted.",
        OutOfMemoryException => "Out of memory. Raise the process's memory limit.",
        _ => $"Internal error ({failure.GetType().Name}): {failure.Message} Please report it, with the stack trace that {DebugVariable}=1 prints.",
    };
}
