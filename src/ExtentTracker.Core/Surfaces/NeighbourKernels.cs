using System.Numerics;
using System.Runtime.CompilerServices;
using static ExtentTracker.Core.Numerics.Vectorised;

namespace ExtentTracker.Core.Surfaces;

/// <summary>One point in each lane.</summary>
internal readonly record struct PointLanes(Vector<float> X, Vector<float> Y, Vector<float> Z)
{
    [MethodImpl(Compile.Inline)]
    public Vector<float> Dot(in PointLanes other) => X * other.X + Y * other.Y + Z * other.Z;
}

/// <summary>The plane through a neighbourhood, in each lane.</summary>
/// <param name="Normal">A unit vector.</param>
/// <param name="Roughness">The points' variance along it, m^2.</param>
/// <param name="Flatness">From 0, for points that show no plane, to 1.</param>
internal readonly record struct PlaneLanes(PointLanes Normal, Vector<float> Roughness, Vector<float> Flatness);

/// <summary>Searches a few hundred points exhaustively, for a vector of queries at a time. That is faster than any tree, and needs none built.</summary>
internal static class NeighbourKernels
{
    /// <summary>Range noise, as the least spread of a neighbourhood in any direction, m^2.</summary>
    private const float Grain = 0.015f * 0.015f;

    /// <summary>One ring of returns lies in many planes. So much spread is added upwards, which makes it the upright one, m^2.</summary>
    private const float Upright = 0.05f * 0.05f;

    /// <summary>The index of the point nearest to each query, and its squared distance.</summary>
    [MethodImpl(Compile.AtStart)]
    public static Vector<int> Nearest(ReadOnlySpan<Vector3> points, in PointLanes queries, out Vector<float> squaredDistance)
    {
        var (x, y, z) = queries;
        Vector<float> least = new(float.MaxValue);
        Vector<int> found = default, index = default;
        foreach (ref readonly var point in points)
        {
            Vector<float> dx = new Vector<float>(point.X) - x, dy = new Vector<float>(point.Y) - y, dz = new Vector<float>(point.Z) - z;
            var squared = MultiplyAdd(dx, dx, MultiplyAdd(dy, dy, dz * dz));
            found = Vector.ConditionalSelect(Vector.LessThan(squared, least), index, found);
            least = Vector.MinNative(squared, least);
            index += Vector<int>.One;
        }

        squaredDistance = least;
        return found;
    }

    /// <summary>Fits a plane to the points within a radius of each centre, the nearer counting more. Normals start from <paramref name="towards"/>, which must not lie in the plane.</summary>
    [MethodImpl(Compile.AtStart)]
    public static PlaneLanes Planes(ReadOnlySpan<Vector3> points, in PointLanes centres, float radius, in PointLanes towards)
    {
        Vector<float> reach = new(radius * radius), total = default, sx = default, sy = default, sz = default;
        Vector<float> xx = default, xy = default, xz = default, yy = default, yz = default, zz = default;
        foreach (ref readonly var point in points)
        {
            Vector<float> dx = new Vector<float>(point.X) - centres.X, dy = new Vector<float>(point.Y) - centres.Y, dz = new Vector<float>(point.Z) - centres.Z;
            var weight = Vector.MaxNative(reach - MultiplyAdd(dx, dx, MultiplyAdd(dy, dy, dz * dz)), Vector<float>.Zero);
            total += weight;

            // One product at a time, so that every sum stays in a register.
            var wx = weight * dx;
            (sx, xx, xy, xz) = (sx + wx, MultiplyAdd(wx, dx, xx), MultiplyAdd(wx, dy, xy), MultiplyAdd(wx, dz, xz));
            var wy = weight * dy;
            (sy, yy, yz) = (sy + wy, MultiplyAdd(wy, dy, yy), MultiplyAdd(wy, dz, yz));
            var wz = weight * dz;
            (sz, zz) = (sz + wz, MultiplyAdd(wz, dz, zz));
        }

        var share = Vector<float>.One / total;
        (sx, sy, sz) = (sx * share, sy * share, sz * share);
        Vector<float> grain = new(Grain), upright = new(Upright);
        var spread = new Symmetric(
            xx * share - sx * sx + grain, xy * share - sx * sy, xz * share - sx * sz,
            yy * share - sy * sy + grain, yz * share - sy * sz, zz * share - sz * sz + upright);
        return Flattest(spread, towards);
    }

    /// <summary>Inverse iteration. The adjugate's largest eigenvector is the spread's smallest, and its trace gives the next eigenvalue.</summary>
    [MethodImpl(Compile.AtStart)]
    private static PlaneLanes Flattest(in Symmetric spread, in PointLanes towards)
    {
        var adjugate = spread.Adjugate();
        var normal = towards;
        for (var i = 0; i < 4; i++)
        {
            normal = adjugate.Times(normal);
            var scale = Vector<float>.One / Vector.SquareRoot(normal.Dot(normal) + new Vector<float>(float.Epsilon));
            normal = new(normal.X * scale, normal.Y * scale, normal.Z * scale);
        }

        var least = spread.Times(normal).Dot(normal);
        var half = (spread.Xx + spread.Yy + spread.Zz - least) / 2;
        var product = adjugate.Xx + adjugate.Yy + adjugate.Zz - least * half * 2;
        var middle = half - Vector.SquareRoot(Vector.MaxNative(half * half - product, Vector<float>.Zero));
        var flatness = Vector<float>.One - least / Vector.MaxNative(middle, least);
        return new(normal, least - normal.Z * normal.Z * Upright, flatness);
    }

    private readonly record struct Symmetric(Vector<float> Xx, Vector<float> Xy, Vector<float> Xz, Vector<float> Yy, Vector<float> Yz, Vector<float> Zz)
    {
        [MethodImpl(Compile.Inline)]
        public Symmetric Adjugate() => new(Yy * Zz - Yz * Yz, Xz * Yz - Xy * Zz, Xy * Yz - Xz * Yy, Xx * Zz - Xz * Xz, Xy * Xz - Xx * Yz, Xx * Yy - Xy * Xy);

        [MethodImpl(Compile.Inline)]
        public PointLanes Times(in PointLanes v) => new(Xx * v.X + Xy * v.Y + Xz * v.Z, Xy * v.X + Yy * v.Y + Yz * v.Z, Xz * v.X + Yz * v.Y + Zz * v.Z);
    }
}
