using System.CommandLine;

namespace ExtentTracker.Cli;

/// <summary>One subcommand of the executable. Every implementation in this assembly is offered.</summary>
internal interface ICommandSource
{
    Command Create();
}
