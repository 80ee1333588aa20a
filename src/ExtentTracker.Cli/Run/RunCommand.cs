using System.CommandLine;
using ExtentTracker.Core;
using ExtentTracker.Ros.Hosting;
using ExtentTracker.Transports;
using ExtentTracker.Transports.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace ExtentTracker.Cli.Run;

/// <summary><c>extent-tracker run</c>: the live node.</summary>
internal sealed class RunCommand : ICommandSource
{
    public Command Create()
    {
        var rosArguments = new Argument<string[]>("--ros-args")
        {
            Description = "ROS 2's own arguments, up to the next --: -r from:=to, -r __node:=name, -r __ns:=/space, -p name:=value, --params-file FILE, --log-level LEVEL.",
        };
        var command = new Command("run", "Run as a ROS 2 node, until SIGINT or SIGTERM.") { CreateTransportOption(), rosArguments };
        command.SetAction((parsed, stop) => RunAsync([.. parsed.Tokens.Skip(1).Select(token => token.Value)], stop));
        return command;
    }

    private static Option<string> CreateTransportOption() => new Option<string>("--transport")
    {
        Description = "How to reach ROS 2; auto is rcl where an install with our messages is sourced, else cyclone.",
        DefaultValueFactory = _ => TransportFactory.Auto,
    }.AcceptOnlyFromAmong(TransportFactory.Names);

    private static async Task<int> RunAsync(string[] commandLine, CancellationToken stop)
    {
        var (transport, arguments) = Parse(commandLine);
        using var service = new TrackerService(arguments, (options, log) => TransportFactory.Open(transport, options, log), Console.Error);
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Services.AddSingleton<IHostedService>(service);
        try
        {
            await builder.Build().RunAsync(stop);

            // The host stops on a failure of the node, but does not pass it on.
            await (service.ExecuteTask ?? Task.CompletedTask);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // A signal during start-up is a clean end too.
        }

        return CommandLine.Done;
    }

    /// <summary>ROS's sections come out first, because our own option may stand before or after them.</summary>
    private static (string Transport, RosArguments Arguments) Parse(string[] commandLine)
    {
        try
        {
            var arguments = RosArguments.Parse(commandLine);
            var transport = CreateTransportOption();
            var own = new Command("run") { transport }.Parse(arguments.Rest, new ParserConfiguration { ResponseFileTokenReplacer = null });
            return own.Errors is [var error, ..] ? throw new InputException(error.Message) : (own.GetRequiredValue(transport), arguments);
        }
        catch (InputException misuse)
        {
            throw new UsageException($"{misuse.Message} See 'extent-tracker run --help'.");
        }
    }
}
