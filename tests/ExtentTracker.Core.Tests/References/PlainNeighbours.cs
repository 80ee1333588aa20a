using System.Numerics;
using System.Runtime.CompilerServices;
using ExtentTracker.Core.Odometry;

namespace ExtentTracker.Core.Tests.References;

/// <summary>The searches of registration and of the map, one point at a time.</summary>
internal static class PlainNeighbours
{
    public static int Nearest(ReadOnlySpan<Vector3> points, Vector3 query)
    {
        var (found, least) = (0, float.MaxValue);
        for (var i = 0; i < points.Length; i++)
        {
            var (x, y, z) = (points[i].X - query.X, points[i].Y - query.Y, points[i].Z - query.Z);
            var squared = x * x + y * y + z * z;
            (found, least) = squared < least ? (i, squared) : (found, least);
        }

        return found;
    }

    /// <summary>The sums that a plane is fitted to.</summary>
    public static Neighbourhood Around(ReadOnlySpan<Vector3> points, Vector3 query, float radius)
    {
        var sums = default(Sums);
        foreach (var point in points)
        {
            sums.Add(point.X - query.X, point.Y - query.Y, point.Z - query.Z, radius);
        }

        return sums.Result();
    }

    public static Neighbourhood Gather(ReadOnlySpan<float> columns, ReadOnlySpan<VoxelRun> runs, float radius)
    {
        var sums = default(Sums);
        foreach (var (start, count, query) in runs)
        {
            for (var i = start; i < start + count; i++)
            {
                sums.Add(columns[i] - query.X, columns[i + MatchKernels.Column] - query.Y, columns[i + 2 * MatchKernels.Column] - query.Z, radius);
            }
        }

        return sums.Result();
    }

    private struct Sums
    {
        private int _count;
        private float _total, _most, _x, _y, _z, _xx, _xy, _xz, _yy, _yz, _zz;
        private Vector3 _nearest;

        [MethodImpl(Compile.Inline)]
        public void Add(float x, float y, float z, float radius)
        {
            var weight = radius * radius - x * x - y * y - z * z;
            if (weight > 0)
            {
                (_nearest, _most) = weight > _most ? (new(x, y, z), weight) : (_nearest, _most);
                (_count, _total, _x, _y, _z) = (_count + 1, _total + weight, _x + weight * x, _y + weight * y, _z + weight * z);
                (_xx, _xy, _xz) = (_xx + weight * x * x, _xy + weight * x * y, _xz + weight * x * z);
                (_yy, _yz, _zz) = (_yy + weight * y * y, _yz + weight * y * z, _zz + weight * z * z);
            }
        }

        public readonly Neighbourhood Result()
        {
            var mean = new Vector3(_x, _y, _z) / _total;
            var squares = new Sym3(_xx / _total, _xy / _total, _xz / _total, _yy / _total, _yz / _total, _zz / _total);
            return _count == 0 ? default : new(_count, mean, squares + Sym3.Outer(new(mean.X, mean.Y, mean.Z), -1), _nearest);
        }
    }
}
