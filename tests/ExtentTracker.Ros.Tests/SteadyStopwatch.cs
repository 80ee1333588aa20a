namespace ExtentTracker.Ros.Tests;

/// <summary>Advances by the same step at each reading, so that what a live pipeline skips does not depend on how busy the machine is.</summary>
internal sealed class SteadyStopwatch(double milliseconds = 0.1) : TimeProvider
{
    private long _microseconds;

    public override long TimestampFrequency => 1_000_000;

    public override long GetTimestamp() => _microseconds += (long)(milliseconds * 1000);
}
