using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using ExtentTracker.Core.Geometry;
using static ExtentTracker.Core.Numerics.Vectorised;

namespace ExtentTracker.Core.Odometry;

/// <summary>The map's points within a radius of a query, the nearer counting more. Offsets are from the query.</summary>
internal readonly record struct Neighbourhood(int Count, Vector3 Mean, Sym3 Spread, Vector3 Nearest);

/// <summary>A run of a voxel's points, and where the query lies from that voxel's corner.</summary>
internal readonly record struct VoxelRun(int Start, int Count, Vector3 Query);

/// <summary>The two loops in which matching spends its time.</summary>
internal static class MatchKernels
{
    /// <summary>The most points in a voxel: a whole number of vectors at any width. Its x, y and z follow each other in columns this long.</summary>
    public const int Column = 32;

    /// <summary>The x of a place in a column that holds no point, m.</summary>
    public const float Vacant = 1e6f;

    /// <summary>Sums up the points of some voxels. Each point weighs the square of the radius less that of its distance.</summary>
    [MethodImpl(Compile.AtStart)]
    public static Neighbourhood Gather(ReadOnlySpan<float> columns, ReadOnlySpan<VoxelRun> runs, float radius)
    {
        Vector<float> reach = new(radius * radius), total = default, sx = default, sy = default, sz = default;
        Vector<float> xx = default, xy = default, xz = default, yy = default, yz = default, zz = default;

        // The nearest point is kept as its run and place, in one number: three coordinates would not fit in 16 registers.
        var (most, nearest, found) = (Vector<float>.Zero, Vector<int>.Zero, 0);
        for (var r = 0; r < runs.Length; r++)
        {
            ref readonly var run = ref runs[r];
            Vector<float> queryX = new(run.Query.X), queryY = new(run.Query.Y), queryZ = new(run.Query.Z);

            // This slice is the bounds check that the loads rely on.
            ref var voxel = ref MemoryMarshal.GetReference(columns.Slice(run.Start, 3 * Column));
            for (nuint i = 0, count = (nuint)Math.Min(run.Count, Column); i < count; i += (nuint)Vector<float>.Count)
            {
                var x = Vector.LoadUnsafe(ref voxel, i) - queryX;
                var y = Vector.LoadUnsafe(ref voxel, i + Column) - queryY;
                var z = Vector.LoadUnsafe(ref voxel, i + 2 * Column) - queryZ;
                var weight = Vector.MaxNative(reach - MultiplyAdd(x, x, MultiplyAdd(y, y, z * z)), Vector<float>.Zero);
                nearest = Vector.ConditionalSelect(Vector.GreaterThan(weight, most), new(r * Column + (int)i), nearest);
                most = Vector.MaxNative(weight, most);
                found += BitOperations.PopCount(Vector.GreaterThan(weight, Vector<float>.Zero).Bits());
                total += weight;

                var wx = weight * x;
                (sx, xx, xy, xz) = (sx + wx, MultiplyAdd(wx, x, xx), MultiplyAdd(wx, y, xy), MultiplyAdd(wx, z, xz));
                var wy = weight * y;
                (sy, yy, yz) = (sy + wy, MultiplyAdd(wy, y, yy), MultiplyAdd(wy, z, yz));
                var wz = weight * z;
                (sz, zz) = (sz + wz, MultiplyAdd(wz, z, zz));
            }
        }

        if (found == 0)
        {
            return default;
        }

        // No lane is equal if one is NaN, and then the first will do.
        var lane = BitOperations.TrailingZeroCount(Vector.Equals(most, new(most.Highest())).Bits()) % Vector<float>.Count;
        var (of, place) = Math.DivRem((uint)(nearest[lane] + lane), Column);
        var at = runs[(int)of].Start + (int)place;
        var offset = new Vector3(columns[at], columns[at + Column], columns[at + 2 * Column]) - runs[(int)of].Query;
        var first = Sums(sx, sy, sz, total);
        var share = 1 / first.W;
        Vector4 second = Sums(xx, xy, xz, yy) * share, third = Sums(yz, zz, default, default) * share;
        var (mean, squares) = (first.AsVector3() * share, new Sym3(second.X, second.Y, second.Z, second.W, third.X, third.Y));
        return new(found, mean, squares + Sym3.Outer(new Vec3(mean.X, mean.Y, mean.Z), -1), offset);
    }

    /// <summary>The dot product of two columns, whose length is a whole number of vectors.</summary>
    [MethodImpl(Compile.AtStart)]
    public static float Dot(ReadOnlySpan<float> a, ReadOnlySpan<float> b)
    {
        ReadOnlySpan<Vector<float>> left = MemoryMarshal.Cast<float, Vector<float>>(a), right = MemoryMarshal.Cast<float, Vector<float>>(b);
        Vector<float> sum = default;
        for (var i = 0; i < left.Length; i++)
        {
            sum += left[i] * right[i];
        }

        return Vector.Sum(sum);
    }

    /// <summary>The sums of four vectors' lanes, with far fewer shuffles than one at a time.</summary>
    [MethodImpl(Compile.Inline)]
    private static Vector4 Sums(Vector<float> a, Vector<float> b, Vector<float> c, Vector<float> d)
    {
        var columns = Matrix4x4.Transpose(Matrix4x4.Create(Folded(a), Folded(b), Folded(c), Folded(d)));
        return columns.X + columns.Y + columns.Z + columns.W;
    }

    [MethodImpl(Compile.Inline)]
    private static Vector4 Folded(Vector<float> lanes)
    {
        var eight = Vector<float>.Count > 8 ? lanes.AsVector512().GetLower() + lanes.AsVector512().GetUpper() : lanes.AsVector256();
        return (Vector<float>.Count > 4 ? eight.GetLower() + eight.GetUpper() : lanes.AsVector128()).AsVector4();
    }
}
