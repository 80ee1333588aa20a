using ExtentTracker.Core;
using ExtentTracker.Ros.Parameters;
using ExtentTracker.Ros.Transport;
using Microsoft.Extensions.Logging;

namespace ExtentTracker.Ros.Hosting;

/// <summary>A command line's <c>--ros-args</c> sections, each of which runs to the next <c>--</c>.</summary>
internal sealed class RosArguments
{
    public const string Flag = "--ros-args";

    private readonly List<string> _rest = [];
    private readonly List<RemapRule> _remaps = [];
    private readonly List<(bool IsFile, string Text)> _parameters = [];
    private readonly List<(string? Logger, LogLevel Level)> _levels = [];
    private string _enclave = "/";

    private RosArguments()
    {
    }

    /// <summary>The arguments outside those sections.</summary>
    public IReadOnlyList<string> Rest => _rest;

    public bool LogsToConsole { get; private set; } = true;

    public bool LogsToRosout { get; private set; } = true;

    public TransportOptions Transport => new(NodeName.Tracker) { Remaps = _remaps, Enclave = _enclave };

    /// <summary>The levels that the command line sets. Of two for one logger the later wins.</summary>
    public LoggerLevels CreateLoggerLevels()
    {
        var levels = new LoggerLevels(Transport.Node.LoggerName);
        _levels.ForEach(rule => levels.Set(rule.Logger ?? "", rule.Level));
        return levels;
    }

    public static RosArguments Parse(IEnumerable<string> commandLine)
    {
        var parsed = new RosArguments();
        var left = new Queue<string>(commandLine);
        var isInside = false;
        while (left.TryDequeue(out var argument))
        {
            if (argument == Flag || (isInside && argument == "--"))
            {
                isInside = argument == Flag;
            }
            else if (isInside)
            {
                parsed.Read(argument, () => left.TryDequeue(out var value) ? value : throw new InputException($"{argument} needs a value after it."));
            }
            else
            {
                parsed._rest.Add(argument);
            }
        }

        return parsed;
    }

    /// <summary>The defaults, changed by each file and each <c>-p</c> that is meant for this node, in the order given.</summary>
    public ParameterSet LoadParameters()
    {
        var node = Transport.Node;
        var parameters = new ParameterSet();
        foreach (var (isFile, text) in _parameters)
        {
            var colon = text.IndexOf(':', StringComparison.Ordinal);
            if (isFile)
            {
                parameters.LoadFile(text, node.FullName);
            }
            else if (text[colon + 1] == '=')
            {
                parameters.OverrideIfKnown(text);
            }
            else if (text[..colon] == node.Name)
            {
                parameters.Override(text[(colon + 1)..]);
            }
        }

        return parameters;
    }

    private static (string?, LogLevel) ParseLevel(string text)
    {
        var parts = text.Split(":=", 2);
        return (parts.Length == 2 ? parts[0] : null, parts[^1].ToUpperInvariant() switch
        {
            "DEBUG" => LogLevel.Debug,
            "INFO" or "UNSET" => LogLevel.Information,
            "WARN" => LogLevel.Warning,
            "ERROR" => LogLevel.Error,
            "FATAL" => LogLevel.Critical,
            _ => throw new InputException($"'{parts[^1]}' is not a log level; choose debug, info, warn, error or fatal."),
        });
    }

    private void Read(string option, Func<string> value)
    {
        switch (option)
        {
            case "-r" or "--remap":
                _remaps.Add(RemapRule.Parse(value()));
                break;
            case "-p" or "--param":
                var rule = value();
                _parameters.Add(rule.Contains(":=", StringComparison.Ordinal) ? (false, rule) : throw new InputException($"The parameter rule '{rule}' must have the form name:=value."));
                break;
            case "--params-file":
                _parameters.Add((true, value()));
                break;
            case "--log-level":
                _levels.Add(ParseLevel(value()));
                break;
            case "-e" or "--enclave":
                _enclave = value();
                break;
            case "--enable-stdout-logs" or "--disable-stdout-logs":
                LogsToConsole = option == "--enable-stdout-logs";
                break;
            case "--enable-rosout-logs" or "--disable-rosout-logs":
                LogsToRosout = option == "--enable-rosout-logs";
                break;

            // These concern rcl's log files, which this node does not write; launch files pass them to every node.
            case "--log-config-file" or "--log-file-name":
                value();
                break;
            case "--enable-external-lib-logs" or "--disable-external-lib-logs":
                break;
            default:
                throw new InputException($"Unknown ROS argument '{option}'. Remap with -r from:=to, set a parameter with -p name:=value, and end {Flag} with -- before other options.");
        }
    }
}
