using System.Runtime.CompilerServices;

namespace ExtentTracker.Core.Geometry;

/// <summary>Andrew's monotone chain, on the caller's buffers.</summary>
internal static class ConvexHull
{
    private static readonly Comparison<Vec2> ByXThenY = static (a, b) => a.X != b.X ? a.X.CompareTo(b.X) : a.Y.CompareTo(b.Y);

    /// <summary>Sorts the points and writes their hull anticlockwise. <paramref name="hull"/> needs twice their room.</summary>
    public static Span<Vec2> Of(Span<Vec2> points, Span<Vec2> hull)
    {
        points.Sort(ByXThenY);
        return OfSorted(points, hull);
    }

    /// <summary>As <see cref="Of"/>, for points already ordered by x and then y.</summary>
    public static Span<Vec2> OfSorted(ReadOnlySpan<Vec2> points, Span<Vec2> hull)
    {
        var count = 0;
        foreach (var point in points)
        {
            Push(hull, ref count, 2, point);
        }

        var floor = count + 1;
        for (var i = points.Length - 2; i >= 0; i--)
        {
            Push(hull, ref count, floor, points[i]);
        }

        return hull[..(count > 1 ? count - 1 : count)];
    }

    /// <summary>Adds a point to a chain that turns only left, in place of those that it hides.</summary>
    /// <param name="hull">Holds the chain.</param>
    /// <param name="count">Its length.</param>
    /// <param name="floor">A chain that is shorter than this loses no point.</param>
    /// <param name="point">The next one.</param>
    [MethodImpl(Compile.Inline)]
    public static void Push(Span<Vec2> hull, ref int count, int floor, Vec2 point)
    {
        while (count >= floor && (hull[count - 1] - hull[count - 2]).Cross(point - hull[count - 2]) <= 0)
        {
            count--;
        }

        hull[count++] = point;
    }
}
