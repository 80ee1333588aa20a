namespace ExtentTracker.Ros.Hosting;

internal static class WallClock
{
    /// <summary>Nanoseconds since 1970.</summary>
    public static long Now => ToNanoseconds(DateTimeOffset.UtcNow);

    public static long ToNanoseconds(DateTimeOffset time) => (time - DateTimeOffset.UnixEpoch).Ticks * TimeSpan.NanosecondsPerTick;
}
