namespace ExtentTracker.Core.Geometry;

/// <summary>How far from its expected value a measurement may lie before it is taken for something else. Three in a thousand good ones lie farther.</summary>
internal static class Outlier
{
    public const int Deviations = 3, SquaredDeviations = Deviations * Deviations;
}
