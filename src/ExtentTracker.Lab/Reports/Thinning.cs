namespace ExtentTracker.Lab.Reports;

internal static class Thinning
{
    /// <summary>At most so many of the items, evenly spread and in their order.</summary>
    public static T[] Evenly<T>(T[] items, int most) =>
        items.Length <= most ? items : [.. Enumerable.Range(0, most).Select(i => items[(long)i * items.Length / most])];
}
