using Microsoft.Extensions.Logging;

namespace ExtentTracker.Ros.Health;

/// <summary>Counts warnings, and logs each at once and then ever more rarely. Thread-safe.</summary>
internal sealed class WarningLog(ILogger logger)
{
    private const double FirstInterval = 10;
    private const double LongestInterval = 600;

    /// <summary>A warning counts as current for this many seconds: two periods of the diagnostics.</summary>
    private const double Currency = 2;

    private const int Capacity = 1000;

    private readonly List<RaisedWarning> _raised = [];
    private readonly Lock _raising = new();

    /// <summary>Seconds on a clock that never runs back.</summary>
    public double Time { get; set; }

    /// <summary>In order of first occurrence.</summary>
    public IReadOnlyList<RaisedWarning> Raised
    {
        get
        {
            lock (_raising)
            {
                return [.. _raised];
            }
        }
    }

    /// <param name="warning">The kind of trouble.</param>
    /// <param name="subject">The topic, file or part of the node that it concerns.</param>
    /// <param name="detail">The particulars, as a clause; may be empty.</param>
    public void Raise(Warning warning, string subject, string detail = "")
    {
        lock (_raising)
        {
            var raised = Find(warning, subject);
            if (raised is null)
            {
                if (_raised.Count == Capacity)
                {
                    return;
                }

                _raised.Add(raised = new(warning, subject, detail));
            }

            raised.Count++;
            raised.Time = Time;
            if (Time >= raised.NextLogTime)
            {
                raised.LogInterval = Math.Clamp(2 * raised.LogInterval, FirstInterval, LongestInterval);
                raised.NextLogTime = warning.IsNotice ? double.PositiveInfinity : Time + raised.LogInterval;
                var tag = raised.Count > 1 ? $"{warning.Id}, {raised.Count} times" : warning.Id;
                logger.LogWarning("{Subject:l}: {Cause:l} {Cure:l} [{Tag:l}]", subject, warning.CauseWith(detail), warning.Cure, tag);
            }
        }
    }

    /// <summary>The latest trouble with a subject, if it has just occurred. Notices do not count.</summary>
    public Warning? Current(string subject)
    {
        lock (_raising)
        {
            RaisedWarning? latest = null;
            foreach (var raised in _raised)
            {
                if (raised.Subject == subject && !raised.Warning.IsNotice && raised.Time >= (latest?.Time ?? Time - Currency))
                {
                    latest = raised;
                }
            }

            return latest?.Warning;
        }
    }

    private RaisedWarning? Find(Warning warning, string subject)
    {
        foreach (var raised in _raised)
        {
            if (raised.Warning.Id == warning.Id && raised.Subject == subject)
            {
                return raised;
            }
        }

        return null;
    }
}
