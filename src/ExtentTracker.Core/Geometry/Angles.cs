namespace ExtentTracker.Core.Geometry;

internal static class Angles
{
    /// <summary>The equivalent angle nearest zero, for something that repeats every <paramref name="period"/>.</summary>
    public static double Wrap(double angle, double period = Math.Tau) => angle - period * Math.Round(angle / period);
}
