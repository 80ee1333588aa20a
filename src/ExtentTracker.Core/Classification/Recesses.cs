using System.Numerics;
using System.Runtime.CompilerServices;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Numerics;
using ExtentTracker.Core.Reading;

namespace ExtentTracker.Core.Classification;

/// <summary>Below its bonnet a car is one convex shell. Beams reach far in between parked scooters, the legs of tables, and twigs.</summary>
internal static class Recesses
{
    /// <summary>Lower than any bonnet, and deeper than a wheel lies in its arch, m.</summary>
    private const float Low = 0.7f, Deep = 0.2f;

    /// <summary>Fewer points show no hull, and no share.</summary>
    private const int FewestOnContour = 5, FewestLow = 6;

    /// <summary>The share of the low returns that lie deep inside the convex hull of the contour; NaN if there are too few.</summary>
    [MethodImpl(Compile.AtStart)]
    public static double Share(ClusterSample sample)
    {
        if (sample.Contour.Length < FewestOnContour)
        {
            return double.NaN;
        }

        var edges = NearEdges(sample, stackalloc Plane[sample.Contour.Length]);
        var ceiling = (float)(sample.Ground - sample.Origin.Z) + Low;
        Span<Vector<float>> xs = sample.Points.X, ys = sample.Points.Y, zs = sample.Points.Z;
        var (low, deep) = (0, 0);
        for (var i = 0; i < xs.Length; i++)
        {
            var counts = sample.Points.IsPoint(i) & zs[i].Below(ceiling);
            low += BitOperations.PopCount(counts.Bits());
            foreach (var edge in edges)
            {
                counts &= (xs[i] * edge.Normal.X + ys[i] * edge.Normal.Y).Above(Deep - edge.D);
            }

            deep += BitOperations.PopCount(counts.Bits());
        }

        return low < FewestLow ? double.NaN : (double)deep / low;
    }

    /// <summary>The hull's edges that face the sensor, as upright planes whose normals point inwards. The contour is in order of bearing, so one pass finds them.</summary>
    [MethodImpl(Compile.AtStart)]
    private static Span<Plane> NearEdges(ClusterSample sample, Span<Plane> room)
    {
        Span<Vec2> corners = stackalloc Vec2[room.Length];
        var count = 0;
        for (var i = sample.Contour.Length - 1; i >= 0; i--)
        {
            ConvexHull.Push(corners, ref count, floor: 2, sample.Points.PlanOf(sample.Contour[i]).Widen());
        }

        for (var i = 1; i < count; i++)
        {
            var inwards = (corners[i] - corners[i - 1]).Unit.Left;
            room[i - 1] = new(inwards.WithZ(0).Narrow(), (float)-inwards.Dot(corners[i]));
        }

        return room[..(count - 1)];
    }
}
