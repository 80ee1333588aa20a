using System.Runtime.CompilerServices;

namespace ExtentTracker.Core.Geometry;

/// <summary>Relates the variance of points that lie evenly along a line to the length of that line.</summary>
internal static class EvenSpread
{
    private const double SquaredLengthPerVariance = 12;

    [MethodImpl(Compile.Inline)]
    public static double Variance(double length) => length * length / SquaredLengthPerVariance;

    /// <summary>Rounding can leave a variance just below zero, which counts as zero.</summary>
    [MethodImpl(Compile.Inline)]
    public static double Length(double variance) => Math.Sqrt(SquaredLengthPerVariance * Math.Max(variance, 0));
}
