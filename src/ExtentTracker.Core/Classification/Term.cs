using System.Runtime.CompilerServices;

namespace ExtentTracker.Core.Classification;

/// <summary>Where a value lies among a curve's knots: a share of the way from one to the next.</summary>
internal readonly record struct Place(int Knot, float Share)
{
    /// <summary>Beyond the outer knots a curve is level.</summary>
    [MethodImpl(Compile.Inline)]
    public static Place Of(float value, ReadOnlySpan<float> knots)
    {
        var knot = 0;
        for (var i = 1; i < knots.Length - 1; i++)
        {
            knot += value >= knots[i] ? 1 : 0;
        }

        return new(knot, float.ClampNative((value - knots[knot]) / (knots[knot + 1] - knots[knot]), 0, 1));
    }
}

/// <summary>What one feature adds to the log odds of each class: a piecewise-linear curve, and nothing where it was not measured.</summary>
/// <param name="Feature">Which one.</param>
/// <param name="Knots">At least two, rising.</param>
/// <param name="Adds">For each class of the model, the value at each knot.</param>
internal sealed record Term(Feature Feature, float[] Knots, float[][] Adds)
{
    public float At(float value, int row) => Place.Of(value, Knots) is var (knot, share) && !float.IsNaN(value) ? float.Lerp(Adds[row][knot], Adds[row][knot + 1], share) : 0;
}
