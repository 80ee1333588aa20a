namespace ExtentTracker.Core.Geometry;

internal static class Scalars
{
    /// <summary>The runtime does not turn a power of two into a product, and takes twenty times as long over it.</summary>
    public static double Squared(this double value) => value * value;
}
