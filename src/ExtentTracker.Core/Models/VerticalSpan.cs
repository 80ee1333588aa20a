using ExtentTracker.Core.Motion;

namespace ExtentTracker.Core.Models;

/// <summary>The middle and full height of an object whose model is otherwise planar, m.</summary>
internal readonly record struct VerticalSpan(double Middle, double Height)
{
    // The share of the way that it moves to the span of one scan's bare points.
    private const double Gain = 0.3;

    /// <summary>Follows bare points, where the sensor measures height.</summary>
    public VerticalSpan Towards(in PointMoments points, Coverage coverage) => coverage == Coverage.Scattered ? this : new(
        double.Lerp(Middle, (points.Top + points.Bottom) / 2, Gain),
        double.Lerp(Height, Math.Max(points.Top - points.Bottom, FreeBody.MinSize), Gain));

    /// <summary>How far a point lies above or below, in standard deviations, with the height known to a tenth.</summary>
    public double Score(double z, double noise) => (Math.Abs(z - Middle) - Height / 2) / Math.Sqrt(noise * noise + 0.01 * Height * Height);
}
