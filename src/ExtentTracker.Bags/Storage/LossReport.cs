using System.Globalization;

namespace ExtentTracker.Bags.Storage;

/// <summary>Warns of what one file has lost: each loss once, however often it is met, and only the first few.</summary>
internal sealed class LossReport(string path, Action<string> warn)
{
    private const int MostShown = 10;
    private readonly HashSet<string> _shown = [];

    public static string Seconds(long nanoseconds) => string.Create(CultureInfo.InvariantCulture, $"{nanoseconds / 1e9m:0.000} s");

    public void Add(string loss)
    {
        if (_shown.Count <= MostShown && _shown.Add(loss))
        {
            warn(_shown.Count <= MostShown
                ? $"{path}: {loss}. What can be read is used; copy or record the bag again for the rest."
                : $"{path}: there is more damage, which is not listed.");
        }
    }
}
