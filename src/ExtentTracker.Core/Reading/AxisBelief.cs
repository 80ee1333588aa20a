using System.Numerics;
using System.Runtime.CompilerServices;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Views;
using static ExtentTracker.Core.Reading.AlignmentKernel;

namespace ExtentTracker.Core.Reading;

/// <summary>The direction of an object's sides, up to a quarter turn. A standing object keeps the evidence of earlier scans.</summary>
internal sealed class AxisBelief
{
    /// <summary>The share of the evidence that is carried over from scan to scan.</summary>
    private const float Memory = 0.88f;

    /// <summary>What standing along the street counts for, and within what angle. It gives way to any clear outline.</summary>
    private const float StreetBonus = 2f, StreetSpread = 0.12f;

    /// <summary>How nearly vehicles lie parallel to their neighbours, if they do at all, rad.</summary>
    private const double Parallel = 0.05;

    /// <summary>The share of a footprint's mean direction that is carried over from scan to scan.</summary>
    private const double FitMemory = 0.8;

    /// <summary>What each square metre of the points' box counts against a direction.</summary>
    private const float AreaCost = 1.3f;

    /// <summary>How far a side strays from a line: m, and m for each metre of range.</summary>
    private const float Straightness = 0.13f, RangeBlur = 0.001f;

    /// <summary>So its direction is known to a degree at best, rad^2.</summary>
    private const double Unstraight = 3e-4;

    /// <summary>A cabin's glass curves, so a view that misses the body under it counts for only this share.</summary>
    private const float CabinWeight = 0.4f;

    /// <summary>A score that is lower by one over this is 256 times less likely.</summary>
    private const float Sharpness = 0.4f;

    /// <summary>How far a mover may have turned from its predicted direction, rad^2; and the most that this counts against a clear outline.</summary>
    private const float Swerve = 0.02f, MostSurprise = 1.5f;

    /// <summary>A mover that stops keeps its direction to 2 degrees: twice that variance, rad^2, and the most that it counts against another.</summary>
    private const float Stopped = 0.002f, MostStopped = 10;

    /// <summary>So many points show that box well enough.</summary>
    private const int MostSpread = 64;

    private readonly float[] _standing = new float[Directions];

    /// <summary>What its footprint has shown while it stood, without what its neighbours suggest.</summary>
    private Direction? _fitted;

    public void Clear()
    {
        _standing.AsSpan().Clear();
        _fitted = null;
    }

    /// <summary>For a standing car: the mean of its footprint's fits, drawn towards the street's direction as far as they leave room.</summary>
    /// <param name="fit">Of the latest view, which may be the same view over again, and so adds no certainty.</param>
    /// <param name="street">How its neighbours lie.</param>
    public Direction Refine(Direction fit, StreetDirection street)
    {
        if (_fitted is { } before)
        {
            var yaw = fit.Yaw + Angles.Wrap(before.Yaw - fit.Yaw, Math.PI / 2);
            fit = new Direction(yaw, before.Variance / FitMemory).Joined(fit with { Variance = fit.Variance / (1 - FitMemory) });
        }

        _fitted = fit;
        var offset = Angles.Wrap(street.Yaw - fit.Yaw, Math.PI / 2);
        var askew = Math.Exp(offset * offset / (2 * StreetSpread * StreetSpread));
        return fit.Joined(new(fit.Yaw + offset, Parallel * Parallel / street.Confidence * askew));
    }

    /// <summary>For a standing object: the best direction over all scans, on the branch nearest <paramref name="yaw"/>.</summary>
    [MethodImpl(Compile.AtStart)]
    public Direction Accumulate(ClusterSample sample, double yaw, StreetDirection street)
    {
        var scores = ScoreSample(sample, stackalloc float[Directions]);
        var offset = (float)Angles.Wrap(-street.Yaw, Math.PI / 2);
        for (var d = 0; d < Directions; d++, offset = Next(offset))
        {
            _standing[d] = Memory * _standing[d] + scores[d] + StreetBonus * (float)street.Confidence / (1 + offset * offset / (StreetSpread * StreetSpread));
        }

        var peak = Peak(_standing, _standing, yaw);
        return new(peak, Variance(scores, peak));
    }

    /// <summary>For a moving object: the best direction in this scan alone, near the one predicted.</summary>
    public Direction Measure(ClusterSample sample, double yaw, double yawVariance)
    {
        var scores = ScoreSample(sample, stackalloc float[Directions]);
        Span<float> posterior = stackalloc float[Directions];
        _fitted = null;
        var offset = (float)Angles.Wrap(-yaw, Math.PI / 2);
        for (var d = 0; d < Directions; d++, offset = Next(offset))
        {
            posterior[d] = scores[d] - Math.Min(offset * offset / (float)(2 * (yawVariance + Swerve)), MostSurprise);
            _standing[d] = -Math.Min(offset * offset / Stopped, MostStopped);
        }

        var peak = Peak(posterior, scores, yaw);
        return new(peak, Variance(scores, peak));
    }

    private static float Next(float offset) => offset + (float)Step - (offset + Step > Math.PI / 4 ? MathF.PI / 2 : 0);

    [MethodImpl(Compile.AtStart)]
    private static Span<float> ScoreSample(ClusterSample sample, Span<float> scores)
    {
        Span<Vector2> outline = stackalloc Vector2[sample.Contour.Length];
        for (var i = 0; i < outline.Length; i++)
        {
            outline[i] = sample.Points.PlanOf(sample.Contour[i]) - sample.Mean;
        }

        Score(outline, Straightness + RangeBlur * (float)sample.Range, scores);
        Span<Vector2> spread = stackalloc Vector2[Math.Min(sample.Points.Length, MostSpread)];
        for (var i = 0; i < spread.Length; i++)
        {
            spread[i] = sample.Points.PlanOf(i * sample.Points.Length / spread.Length) - sample.Mean;
        }

        PenaliseArea(spread, AreaCost, scores);

        foreach (ref var score in EndFinder.ShowsCabinOnly(sample) ? scores : [])
        {
            score *= CabinWeight;
        }

        return scores;
    }

    /// <summary>That of TensorPrimitives would add 20 ms of compiling to the start-up.</summary>
    private static int IndexOfMax(ReadOnlySpan<float> scores)
    {
        var (best, top) = (0, scores[0]);
        for (var d = 1; d < scores.Length; d++)
        {
            (best, top) = scores[d] > top ? (d, scores[d]) : (best, top);
        }

        return best;
    }

    private static double Peak(ReadOnlySpan<float> choose, ReadOnlySpan<float> refine, double near)
    {
        var best = IndexOfMax(choose);
        float before = At(refine, best - 1), after = At(refine, best + 1), bend = before + after - 2 * refine[best];
        var fraction = bend < 0 ? Math.Clamp((before - after) / (2 * bend), -1, 1) : 0;
        return near + Angles.Wrap((best + fraction) * Step - near, Math.PI / 2);
    }

    /// <summary>The spread of the scores about a direction, read as a log-likelihood.</summary>
    [MethodImpl(Compile.AtStart)]
    private static double Variance(ReadOnlySpan<float> scores, double yaw)
    {
        var centre = (int)Math.Round(Angles.Wrap(yaw, Math.PI / 2) / Step) + Directions;
        var top = scores[IndexOfMax(scores)];
        float total = 0, moment = 0;
        for (var d = -Directions / 2; d < Directions / 2; d++)
        {
            var weight = 1 / (1 + (top - At(scores, centre + d)) * Sharpness);
            weight *= weight;
            weight *= weight * weight * weight;
            (total, moment) = (total + weight, moment + weight * d * d);
        }

        return moment / total * Step * Step + Unstraight;
    }

    private static float At(ReadOnlySpan<float> scores, int index) => scores[(int)((uint)(index + Directions) % Directions)];
}
