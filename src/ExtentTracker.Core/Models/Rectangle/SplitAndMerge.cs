using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Models.Rectangle;

/// <summary>A straight run of returns. Its offset and direction say all that the returns say about the side that they lie on.</summary>
/// <param name="Centroid">The returns' mean.</param>
/// <param name="Normal">The unit normal, on the right of the returns' order.</param>
/// <param name="Length">Between the outermost returns, had they been evenly spread, m.</param>
/// <param name="OffsetVariance">Of the centroid along the normal.</param>
/// <param name="AngleVariance">Of the normal's direction.</param>
internal readonly record struct Line(Vec2 Centroid, Vec2 Normal, double Length, double OffsetVariance, double AngleVariance);

/// <summary>Section IV-E: cuts an ordered scan into lines, and drops those too vague to be a side.</summary>
internal static class SplitAndMerge
{
    private const int FewestPoints = 3;

    // A line whose direction is less certain than this, rad, is clutter.
    private const double VaguestAngle = 0.15;

    // A body panel bulges by up to this much, m, and is still one line.
    private const double Bulge = 0.03;

    /// <summary>Writes the lines of <paramref name="scan"/> and returns how many. <paramref name="lines"/> needs a place for each point.</summary>
    public static int Extract(ReadOnlySpan<Vec2> scan, double noise, Span<Line> lines)
    {
        if (scan.Length < FewestPoints)
        {
            return 0;
        }

        var tolerance = 3 * noise + Bulge;
        Span<bool> breaks = stackalloc bool[scan.Length];
        Split(scan, tolerance, breaks);
        breaks[^1] = true;

        var (count, start, end) = (0, 0, breaks.IndexOf(true));
        for (var next = end + 1; next <= scan.Length; next++)
        {
            if (next < scan.Length && !breaks[next])
            {
                continue;
            }

            // Merge: a break stays only if one line cannot serve both its neighbours.
            if (next == scan.Length || Farthest(scan[start..(next + 1)]).Distance > tolerance)
            {
                if (end - start + 1 >= FewestPoints && Fit(scan[start..(end + 1)], noise) is { AngleVariance: < VaguestAngle * VaguestAngle } line)
                {
                    lines[count++] = line;
                }

                start = end;
            }

            end = next;
        }

        return count;
    }

    /// <summary>Orthogonal regression. Its variances scale with the reference variance (11), where that exceeds the sensor's.</summary>
    public static Line Fit(ReadOnlySpan<Vec2> points, double noise)
    {
        var (sum, squares) = (default(Vec2), default(Sym2));
        foreach (var point in points)
        {
            sum += point - points[0];
            squares += Sym2.Outer(point - points[0]);
        }

        var mean = sum / points.Length;
        var (direction, along, across) = (squares + Sym2.Outer(mean) * -points.Length).Eigen();
        var variance = Math.Max(noise * noise, across / (points.Length - 2));
        var normal = direction.Dot(points[^1] - points[0]) > 0 ? -direction.Left : direction.Left;
        along = Math.Max(along, 1e-12);
        return new(points[0] + mean, normal, EvenSpread.Length(along / points.Length), variance / points.Length, variance / along);
    }

    private static void Split(ReadOnlySpan<Vec2> points, double tolerance, Span<bool> breaks)
    {
        if (Farthest(points) is var (index, distance) && distance > tolerance)
        {
            breaks[index] = true;
            Split(points[..(index + 1)], tolerance, breaks[..(index + 1)]);
            Split(points[index..], tolerance, breaks[index..]);
        }
    }

    // The point farthest from the chord between the first and the last.
    private static (int Index, double Distance) Farthest(ReadOnlySpan<Vec2> points)
    {
        var (chord, length, index, farthest) = ((points[^1] - points[0]).Unit, (points[^1] - points[0]).Length, 0, 0.0);
        for (var i = 1; i < points.Length - 1; i++)
        {
            var (along, across) = (points[i] - points[0]).Into(chord);
            var distance = Math.Max(Math.Abs(across), Math.Max(-along, along - length));
            if (distance > farthest)
            {
                (index, farthest) = (i, distance);
            }
        }

        return (index, farthest);
    }
}
