using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Parsing;

namespace ExtentTracker.Cli;

/// <summary>Finds what is wrong with a command line, also where the parser takes an option for a value, and says it in one line.</summary>
internal static class Usage
{
    /// <exception cref="UsageException">The command line makes no sense.</exception>
    public static void Check(ParseResult parsed)
    {
        var fault = parsed.Action is HelpAction ? null : parsed.CommandResult.Children.Select(Misread).FirstOrDefault(found => found is not null) ?? Refused(parsed);
        if (fault is not null)
        {
            throw new UsageException($"{fault} See '{PathOf(parsed.CommandResult)} --help'.");
        }
    }

    private static string? Misread(SymbolResult result) => result switch
    {
        OptionResult { Tokens: [{ Value: "-" }] } option => $"{option.Option.Name} does not take '-'. For standard output give /dev/stdout.",
        OptionResult { Tokens: [{ Value: ['-', not (>= '0' and <= '9' or '.'), ..] next }, ..] } option => $"{option.Option.Name} needs a value, not '{next}'.",

        // An argument that is named like an option collects another program's options.
        ArgumentResult { Argument.Name: not ['-', ..] } argument => argument.Tokens.Select(token => token.Value switch
        {
            "" => $"{argument.Argument.Name} is empty.",
            ['-', _, ..] when !Path.Exists(token.Value) => $"Unknown option '{token.Value}'.",
            _ => null,
        }).FirstOrDefault(found => found is not null),
        _ => null,
    };

    private static string? Refused(ParseResult parsed)
    {
        var commands = parsed.CommandResult.Command.Subcommands.Select(command => command.Name).ToList();
        return parsed.Errors.Count == 0 ? null
            : commands.Count > 0 && parsed.UnmatchedTokens is [not ['-', ..] and var word, ..] ? $"There is no command '{word}'. Choose one of: {string.Join(", ", commands)}."
            : parsed.UnmatchedTokens.FirstOrDefault(token => token.StartsWith('-')) is { } option ? $"Unknown option '{option}'."
            : commands.Count > 0 ? $"Give a command: {string.Join(", ", commands)}."
            : parsed.Errors[^1].Message.Replace("\n\t", " ", StringComparison.Ordinal).TrimEnd('.') + ".";
    }

    private static string PathOf(CommandResult result) => result.Parent is CommandResult parent ? $"{PathOf(parent)} {result.Command.Name}" : "extent-tracker";
}
