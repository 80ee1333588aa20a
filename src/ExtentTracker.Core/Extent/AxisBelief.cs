using System.Numerics;
using System.Numerics.Tensors;
using ExtentTracker.Core.Geometry;
using static ExtentTracker.Core.Extent.AlignmentKernel;

namespace ExtentTracker.Core.Extent;

/// <summary>The direction of an object's sides, up to a quarter turn. A standing object keeps the evidence of earlier scans.</summary>
internal sealed class AxisBelief
{
    /// <summary>The share of the evidence that is carried over from scan to scan.</summary>
    private const float Memory = 0.88f;

    /// <summary>Most vehicles stand along or across the ego's road. This breaks ties, and gives way to any clear outline.</summary>
    private const float RoadBonus = 0.5f, RoadSpread = 0.12f;

    private readonly float[] _standing = new float[Directions];

    public void Clear() => _standing.AsSpan().Clear();

    /// <summary>For a standing object: the best direction over all scans, on the branch nearest <paramref name="yaw"/>.</summary>
    public (double Yaw, double Variance) Accumulate(View view, double yaw, double roadYaw)
    {
        var scores = ScoreView(view, stackalloc float[Directions]);
        var offset = (float)Angles.Wrap(-roadYaw, Math.PI / 2);
        for (var d = 0; d < Directions; d++, offset = Next(offset))
        {
            _standing[d] = Memory * _standing[d] + scores[d] + RoadBonus / (1 + offset * offset / (RoadSpread * RoadSpread));
        }

        var peak = Peak(_standing, _standing, yaw);
        return (peak, Variance(scores, peak));
    }

    /// <summary>For a moving object: the best direction in this scan alone, near the one predicted.</summary>
    public (double Yaw, double Variance) Measure(View view, double yaw, double yawVariance)
    {
        var scores = ScoreView(view, stackalloc float[Directions]);
        Span<float> posterior = stackalloc float[Directions];
        var offset = (float)Angles.Wrap(-yaw, Math.PI / 2);
        for (var d = 0; d < Directions; d++, offset = Next(offset))
        {
            posterior[d] = scores[d] - offset * offset / (float)(2 * (yawVariance + 0.02));
            _standing[d] = -Math.Min(offset * offset / 0.002f, 10);
        }

        var peak = Peak(posterior, scores, yaw);
        return (peak, Variance(scores, peak));
    }

    private static float Next(float offset) => offset + (float)Step - (offset + Step > Math.PI / 4 ? MathF.PI / 2 : 0);

    private static Span<float> ScoreView(View view, Span<float> scores)
    {
        Span<Vector2> outline = stackalloc Vector2[view.Contour.Length];
        for (var i = 0; i < outline.Length; i++)
        {
            outline[i] = new Vector2(view.Points[view.Contour[i]].X, view.Points[view.Contour[i]].Y) - view.Mean;
        }

        Score(outline, 0.13f + 0.001f * (float)view.Range, scores);
        return scores;
    }

    private static double Peak(ReadOnlySpan<float> choose, ReadOnlySpan<float> refine, double near)
    {
        var best = TensorPrimitives.IndexOfMax(choose);
        float before = At(refine, best - 1), after = At(refine, best + 1), bend = before + after - 2 * refine[best];
        var fraction = bend < 0 ? Math.Clamp((before - after) / (2 * bend), -1, 1) : 0;
        return near + Angles.Wrap((best + fraction) * Step - near, Math.PI / 2);
    }

    /// <summary>The spread of the scores about a direction, read as a log-likelihood, plus a degree for sides that are not straight.</summary>
    private static double Variance(ReadOnlySpan<float> scores, double yaw)
    {
        var centre = (int)Math.Round(Angles.Wrap(yaw, Math.PI / 2) / Step) + Directions;
        var top = TensorPrimitives.Max(scores);
        float total = 0, moment = 0;
        for (var d = -Directions / 2; d < Directions / 2; d++)
        {
            var weight = 1 / (1 + (top - At(scores, centre + d)) * 0.4f);
            weight *= weight;
            weight *= weight * weight * weight;
            (total, moment) = (total + weight, moment + weight * d * d);
        }

        return moment / total * Step * Step + 3e-4;
    }

    private static float At(ReadOnlySpan<float> scores, int index) => scores[(int)((uint)(index + Directions) % Directions)];
}
