using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Dictionaries;

/// <summary>Geometry of closed polygons that need not be convex.</summary>
internal static class Outlines
{
    /// <summary>Vertices this close count as touching, m.</summary>
    private const double Touching = 1e-6;

    /// <summary>Positive for an anticlockwise outline.</summary>
    public static double Area(ReadOnlySpan<Vec2> outline)
    {
        var twice = 0.0;
        for (var i = 2; i < outline.Length; i++)
        {
            twice += (outline[i - 1] - outline[0]).Cross(outline[i] - outline[0]);
        }

        return twice / 2;
    }

    public static (Vec2 Min, Vec2 Max) Bounds(ReadOnlySpan<Vec2> points)
    {
        var (min, max) = (points[0], points[0]);
        foreach (var (x, y) in points)
        {
            (min, max) = (new(Math.Min(min.X, x), Math.Min(min.Y, y)), new(Math.Max(max.X, x), Math.Max(max.Y, y)));
        }

        return (min, max);
    }

    /// <summary>The point of the segment from a to b that is nearest to <paramref name="point"/>.</summary>
    public static Vec2 Foot(Vec2 point, Vec2 a, Vec2 b) =>
        a + (b - a) * Math.Clamp((point - a).Dot(b - a) / Math.Max((b - a).LengthSquared, 1e-24), 0, 1);

    /// <summary>The distance to the outline, negative inside it.</summary>
    public static double SignedDistance(ReadOnlySpan<Vec2> outline, Vec2 point)
    {
        var (nearest, sign, a) = (double.MaxValue, 1, outline[^1]);
        foreach (var b in outline)
        {
            nearest = Math.Min(nearest, (point - Foot(point, a, b)).LengthSquared);
            if (a.Y > point.Y != b.Y > point.Y && (b - a).Cross(point - a) > 0 == b.Y > a.Y)
            {
                sign = -sign;
            }

            a = b;
        }

        return sign * Math.Sqrt(nearest);
    }

    /// <summary>Drops vertices that repeat the one before, or lie on the way from it to the next.</summary>
    public static Vec2[] WithoutRedundantVertices(IEnumerable<Vec2> outline)
    {
        var kept = outline.ToList();
        for (var i = kept.Count - 1; i >= 0 && kept.Count > 2; i--)
        {
            if (Touches(kept[i], kept[(i + kept.Count - 1) % kept.Count], kept[(i + 1) % kept.Count]))
            {
                kept.RemoveAt(i);
            }
        }

        return [.. kept];
    }

    /// <summary>A place where the outline crosses, touches or doubles back on itself; null for a simple outline.</summary>
    public static Vec2? Crossing(ReadOnlySpan<Vec2> outline)
    {
        for (var i = 0; i < outline.Length; i++)
        {
            var (a, b) = (outline[i], outline[(i + 1) % outline.Length]);
            for (var j = i + 2; j < i + outline.Length; j++)
            {
                var (c, d) = (outline[j % outline.Length], outline[(j + 1) % outline.Length]);
                if (Touches(c, a, b))
                {
                    return c;
                }

                // Two stretches of one straight side lie on either side of each other by rounding alone.
                var (sideC, sideD) = ((b - a).Cross(c - a), (b - a).Cross(d - a));
                if (sideC * sideD < 0 && Math.Abs(sideC - sideD) > Touching * (b - a).Length && (d - c).Cross(a - c) * (d - c).Cross(b - c) < 0)
                {
                    return c + (d - c) * (sideC / (sideC - sideD));
                }
            }
        }

        return null;
    }

    /// <summary>Ear clipping of an anticlockwise outline: writes n - 2 index triples, which tile it if it is simple.</summary>
    public static void Triangulate(ReadOnlySpan<Vec2> outline, Span<int> triangles)
    {
        Span<int> ring = stackalloc int[outline.Length];
        for (var i = 0; i < ring.Length; i++)
        {
            ring[i] = i;
        }

        for (var tip = 0; ring.Length > 2; ring = ring[..^1], triangles = triangles[3..])
        {
            tip %= ring.Length;
            for (var tried = 0; tried < ring.Length && !IsEar(outline, ring, tip); tried++)
            {
                tip = (tip + 1) % ring.Length;
            }

            (triangles[0], triangles[1], triangles[2]) = Corner(ring, tip);
            ring[(tip + 1)..].CopyTo(ring[tip..]);
        }
    }

    /// <summary>Douglas and Peucker's decimation: no vertex is left farther than <paramref name="tolerance"/> from the result.</summary>
    public static Vec2[] Decimate(Vec2[] outline, double tolerance)
    {
        var first = Array.IndexOf(outline, outline.MaxBy(vertex => vertex.X));
        var kept = new List<Vec2>();
        Split([.. outline[first..], .. outline[..(first + 1)]]);
        return [.. kept];

        void Split(Vec2[] chain)
        {
            var distances = Array.ConvertAll(chain, vertex => (vertex - Foot(vertex, chain[0], chain[^1])).Length);
            var farthest = Array.IndexOf(distances, distances.Max());
            if (distances[farthest] <= Math.Max(tolerance, Touching))
            {
                kept.Add(chain[0]);
                return;
            }

            Split(chain[..(farthest + 1)]);
            Split(chain[farthest..]);
        }
    }

    private static bool Touches(Vec2 point, Vec2 a, Vec2 b) => (point - Foot(point, a, b)).Length < Touching;

    private static (int Before, int Tip, int After) Corner(ReadOnlySpan<int> ring, int tip) =>
        (ring[tip == 0 ? ring.Length - 1 : tip - 1], ring[tip], ring[tip == ring.Length - 1 ? 0 : tip + 1]);

    private static bool IsEar(ReadOnlySpan<Vec2> outline, ReadOnlySpan<int> ring, int tip)
    {
        var (i, j, k) = Corner(ring, tip);
        var (a, b, c) = (outline[i], outline[j], outline[k]);
        if ((b - a).Cross(c - b) <= 0)
        {
            return false;
        }

        foreach (var other in ring)
        {
            var p = outline[other];
            if ((a - c).Cross(p - c) >= -1e-12 && (b - a).Cross(p - a) >= 0 && (c - b).Cross(p - b) >= 0 && other != i && other != j && other != k)
            {
                return false;
            }
        }

        return true;
    }
}
