using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Reading;

/// <summary>
/// The outline of something that is no box, such as a bent wall or a hedge. Its near edge follows the returns nearest the
/// sensor and its far edge lies behind them on the same bearings, so it never crosses itself or covers the road in front.
/// </summary>
internal static class StructureOutline
{
    public const int MaxKnots = 26;

    private const int MaxBins = 160;

    /// <summary>How far the near edge may stray from the nearest returns, and how much of its length counts as straying too, m.</summary>
    private const float Tolerance = 0.2f, Sag = 0.04f;

    /// <summary>The least thickness and width, m.</summary>
    private const float Skin = 0.05f;

    [MethodImpl(Compile.AtStart)]
    public static void Trace(ClusterSample sample, List<Vec2> outline)
    {
        var (points, silhouette) = (sample.Points, sample.Silhouette);
        var bearings = silhouette.Bearings;
        var span = silhouette.Most - silhouette.Least;
        var bins = Math.Clamp((int)Math.Max(10 * Math.Sqrt(sample.Spread.Trace), span * 40), 1, Math.Min(MaxBins, points.Length / 2 + 1));
        silhouette.Deal((bins - 0.01f) / (span + 1e-6f), 1, bins);

        // The two outermost points have bins of their own.
        silhouette.Bins[IndexOf(bearings, silhouette.Most)] = bins + 1;
        silhouette.Bins[IndexOf(bearings, silhouette.Least)] = 0;
        Span<long> nearest = stackalloc long[bins + 2];
        silhouette.FindNearest(nearest);
        Span<Knot> knots = stackalloc Knot[bins + 2];
        for (var bin = 0; bin < knots.Length; bin++)
        {
            var i = Silhouette.PointOf(nearest[bin]);
            knots[bin] = nearest[bin] == Silhouette.Empty ? new(default, float.MaxValue, 0) : new(points.PlanOf(i), silhouette.SquaredRanges[i], bearings[i]);
        }

        Span<int> before = stackalloc int[bins + 2];
        var count = Simplify(knots, before);
        outline.Clear();
        if (count > 1)
        {
            var binOf = silhouette.Bins;
            for (var i = 0; i < bearings.Length; i++)
            {
                var k = before[binOf[i]];
                k = Math.Clamp(k - (bearings[i] < knots[k].Bearing ? 1 : 0), 0, count - 2);
                Enclose(points.PlanOf(i), ref knots[k], ref knots[k + 1]);
            }

            Write(knots[..count], sample.Origin.Xy, outline);
        }
    }

    /// <summary>By its bits, which the runtime searches for a vector at a time. The first will do for a NaN.</summary>
    private static int IndexOf(ReadOnlySpan<float> values, float value) =>
        Math.Max(MemoryMarshal.Cast<float, int>(values).IndexOf(BitConverter.SingleToInt32Bits(value)), 0);

    /// <summary>Moves the knots that matter to the front, and notes for each bin the last of them at or before it.</summary>
    private static int Simplify(Span<Knot> knots, Span<int> before)
    {
        Span<bool> kept = stackalloc bool[knots.Length];
        for (var tolerance = Tolerance; ; tolerance *= 1.6f)
        {
            kept.Clear();
            kept[0] = kept[^1] = true;
            if (2 + Keep(knots, kept, tolerance) <= MaxKnots)
            {
                break;
            }
        }

        var count = 0;
        for (var bin = 0; bin < knots.Length; bin++)
        {
            if (kept[bin] && knots[bin].IsFilled && (count == 0 || knots[bin].Bearing > knots[count - 1].Bearing + 1e-5f))
            {
                knots[count++] = knots[bin];
            }

            before[bin] = count - 1;
        }

        return count;
    }

    /// <summary>Douglas and Peucker's rule. Returns how many knots between the two ends it keeps.</summary>
    [MethodImpl(Compile.AtStart)]
    private static int Keep(ReadOnlySpan<Knot> knots, Span<bool> kept, float tolerance)
    {
        var (start, chord) = (knots[0].Position, knots[^1].Position - knots[0].Position);
        var (length, worst, most) = (chord.Length() + 1e-6f, 0, tolerance);
        for (var k = 1; k < knots.Length - 1; k++)
        {
            var offset = knots[k].Position - start;
            var along = (offset.X * chord.X + offset.Y * chord.Y) / length;
            var stray = MathF.Abs(offset.X * chord.Y - offset.Y * chord.X) / length + Sag * MathF.Abs(float.MinNative(along, length - along));
            (worst, most) = knots[k].IsFilled && stray > most ? (k, stray) : (worst, most);
        }

        if (worst == 0)
        {
            return 0;
        }

        kept[worst] = true;
        return 1 + Keep(knots[..(worst + 1)], kept, tolerance) + Keep(knots[worst..], kept[worst..], tolerance);
    }

    /// <summary>Scales the ranges of the two knots about a point so that the strip between them holds it.</summary>
    [MethodImpl(Compile.Inline)]
    private static void Enclose(Vector2 point, ref Knot from, ref Knot to)
    {
        var edge = to.Position - from.Position;
        var ratio = (point.X * edge.Y - point.Y * edge.X) / (from.Position.X * edge.Y - from.Position.Y * edge.X);
        ratio = ratio > 0 & ratio < 1e3f ? ratio * ratio : 1;
        from.Reach(ratio, point.LengthSquared());
        to.Reach(ratio, point.LengthSquared());
    }

    private static void Write(ReadOnlySpan<Knot> knots, Vec2 origin, List<Vec2> outline)
    {
        foreach (var knot in knots)
        {
            outline.Add(origin + knot.Position.Widen() * ((MathF.Sqrt(knot.FarSquared) + Skin) / MathF.Sqrt(knot.RangeSquared)));
        }

        for (var k = knots.Length - 1; k >= 0; k--)
        {
            outline.Add(origin + knots[k].Position.Widen() * MathF.Sqrt(knots[k].NearSquared / knots[k].RangeSquared));
        }
    }

    private record struct Knot(Vector2 Position, float RangeSquared, float Bearing)
    {
        public readonly bool IsFilled => RangeSquared < float.MaxValue;

        public float NearSquared { get; private set; } = RangeSquared;

        public float FarSquared { get; private set; } = RangeSquared;

        /// <summary>Never past the point's own range, which at a grazing angle would make a spike.</summary>
        [MethodImpl(Compile.Inline)]
        public void Reach(float ratioSquared, float pointSquared)
        {
            NearSquared = float.MinNative(NearSquared, float.MaxNative(RangeSquared * ratioSquared, pointSquared));
            FarSquared = float.MaxNative(FarSquared, float.MinNative(RangeSquared * ratioSquared, pointSquared));
        }
    }
}
