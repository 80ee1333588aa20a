namespace ExtentTracker.Core;

internal static class Tune
{
    private static readonly System.Collections.Concurrent.ConcurrentDictionary<string, double> Seen = new();

    public static double V(string name, double value) => Seen.GetOrAdd(name, static (n, v) => Environment.GetEnvironmentVariable("T_" + n) is { } text ? double.Parse(text, System.Globalization.CultureInfo.InvariantCulture) : v, value);
}
