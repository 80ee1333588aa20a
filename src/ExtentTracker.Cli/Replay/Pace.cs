using System.Diagnostics;

namespace ExtentTracker.Cli.Replay;

/// <summary>Holds a bag's log time to the wall clock, at so many times its speed.</summary>
internal sealed class Pace(double speed, CancellationToken cancel)
{
    // A longer silence is a paused recording or a step of its clock, and is not sat out. In ns.
    private const long LongestGap = 5_000_000_000;

    // When tracking has fallen further behind than this, the bag goes on from there and does not race to catch up.
    private static readonly TimeSpan LongestLag = TimeSpan.FromSeconds(0.5);

    private (long LogTime, long Timestamp) _origin;
    private long? _previous;

    /// <summary>Returns when the log time is due, or at once on cancellation.</summary>
    public void WaitFor(long logTime)
    {
        var early = TimeSpan.FromTicks((logTime - _origin.LogTime) / TimeSpan.NanosecondsPerTick) / speed - Stopwatch.GetElapsedTime(_origin.Timestamp);
        if (logTime - _previous is null or < 0 or > LongestGap || early < -LongestLag)
        {
            _origin = (logTime, Stopwatch.GetTimestamp());
        }
        else if (early > TimeSpan.Zero)
        {
            cancel.WaitHandle.WaitOne(early);
        }

        _previous = logTime;
    }
}
