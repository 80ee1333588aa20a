using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;

namespace ExtentTracker.Ros.Hosting;

/// <summary>The levels that have been set, by logger name; the empty name is the root. Thread-safe.</summary>
internal sealed class LoggerLevels(string ownName)
{
    private readonly ConcurrentDictionary<string, LogLevel> _levels = new() { [""] = LogLevel.Information };

    /// <summary>The level of the node's logger, or else of its nearest ancestor that has one.</summary>
    public LogLevel Effective
    {
        get
        {
            for (var name = ownName; ; name = name[..Math.Max(name.LastIndexOf('.'), 0)])
            {
                if (_levels.TryGetValue(name, out var level))
                {
                    return level;
                }
            }
        }
    }

    /// <summary>Whether a level set for this logger can reach the node's.</summary>
    public bool Concerns(string logger) => logger == "" || (ownName + ".").StartsWith(logger + ".", StringComparison.Ordinal);

    public LogLevel? Get(string logger) => _levels.TryGetValue(logger, out var level) ? level : null;

    /// <summary>With no level the logger follows its ancestors again.</summary>
    public void Set(string logger, LogLevel? level)
    {
        if (level is null && logger != "")
        {
            _levels.TryRemove(logger, out _);
        }
        else
        {
            _levels[logger] = level ?? LogLevel.Information;
        }
    }
}
