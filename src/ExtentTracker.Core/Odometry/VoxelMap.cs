using System.Numerics;
using System.Runtime.CompilerServices;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Numerics;

namespace ExtentTracker.Core.Odometry;

/// <summary>
/// Thinned points of what stands still, in voxels of several sizes, each twice the last. The index of each size wraps around,
/// so it rolls along with the sensor, and voxels come from one pool in which a new one replaces the oldest. Points are given
/// about <see cref="Origin"/>.
/// </summary>
internal sealed class VoxelMap
{
    public const int Levels = 7;

    /// <summary>The search radius of level 0: several times a lidar's range noise, m. A voxel is two radii wide.</summary>
    public const float FinestRadius = 0.125f;

    /// <summary>A few scans' worth of a leafy street.</summary>
    private const int Capacity = 8192;

    /// <summary>The index of a level spans so many voxels along x and y, and half as many along z.</summary>
    private const int Span = 64;

    /// <summary>A voxel is emptied when it is this old, so that the map follows a place that changes, s.</summary>
    private const double Lifetime = 20;

    private const int Stride = 3 * MatchKernels.Column;

    private readonly ushort[] _index = Prefaulted.Array<ushort>(Levels * Span * Span * Span / 2);
    private readonly Voxel[] _voxels = Prefaulted.Array<Voxel>(Capacity);
    private readonly float[] _columns = Prefaulted.Array<float>(Capacity * Stride);
    private readonly (int X, int Y, int Z)[] _originVoxel = new (int, int, int)[Levels];
    private int _oldest;
    private double _time;

    /// <summary>A corner of the largest voxels, near the sensor.</summary>
    public Vec3 Origin { get; private set; }

    public static float RadiusOf(int level) => FinestRadius * (1 << level);

    /// <summary>The highest level whose radius is no more than this. One level is left above it.</summary>
    [MethodImpl(Compile.Inline)]
    public static int LevelWithin(float radius) => Math.Clamp((BitConverter.SingleToInt32Bits(radius / FinestRadius) >> 23) - 127, 0, Levels - 2);

    public void Clear()
    {
        _voxels.AsSpan().Clear();
        _oldest = 0;
    }

    /// <summary>Moves the origin near to the sensor, and sets the time of the points to come.</summary>
    public void Focus(Vec3 sensor, double time)
    {
        var largest = 2.0 * RadiusOf(Levels - 1);
        var (x, y, z) = (Math.Round(sensor.X / largest), Math.Round(sensor.Y / largest), Math.Round(sensor.Z / largest));
        (Origin, _time) = (new Vec3(x, y, z) * largest, time);
        for (var level = 0; level < Levels; level++)
        {
            var shift = Levels - 1 - level;
            _originVoxel[level] = ((int)(long)x << shift, (int)(long)y << shift, (int)(long)z << shift);
        }
    }

    /// <summary>Keeps the point if it is the first in its cell, of which a voxel has 4 x 4 x 4. Returns whether it was.</summary>
    [MethodImpl(Compile.AtStart)]
    public bool Add(Vector3 point, int level)
    {
        var cell = RadiusOf(level) / 2;
        var scaled = point * (1 / cell);
        int x = Floor(scaled.X), y = Floor(scaled.Y), z = Floor(scaled.Z);
        var key = KeyOf(x >> 2, y >> 2, z >> 2, level, out var slot);
        int at = _index[slot];
        if (_voxels[at].Key != key)
        {
            (at, _oldest) = (_oldest, (_oldest + 1) % Capacity);
            _index[slot] = (ushort)at;
            Renew(at, key);
        }
        else if (_time - _voxels[at].Born > Lifetime)
        {
            Renew(at, key);
        }

        ref var voxel = ref _voxels[at];
        var bit = 1UL << ((x & 3) | (y & 3) << 2 | (z & 3) << 4);
        if ((voxel.Cells & bit) != 0 || voxel.Count == MatchKernels.Column)
        {
            return false;
        }

        var place = at * Stride + voxel.Count;
        (voxel.Cells, voxel.Count) = (voxel.Cells | bit, voxel.Count + 1);
        _columns[place] = point.X - (x & ~3) * cell;
        _columns[place + MatchKernels.Column] = point.Y - (y & ~3) * cell;
        _columns[place + 2 * MatchKernels.Column] = point.Z - (z & ~3) * cell;
        return true;
    }

    /// <summary>The points within the level's radius, which all lie in the eight voxels around the nearest corner.</summary>
    [MethodImpl(Compile.AtStart)]
    public Neighbourhood Around(Vector3 query, int level)
    {
        var size = 2 * RadiusOf(level);
        var scaled = query * (1 / size) - new Vector3(0.5f);
        int lowX = Floor(scaled.X), lowY = Floor(scaled.Y), lowZ = Floor(scaled.Z);
        Span<VoxelRun> runs = stackalloc VoxelRun[8];
        var found = 0;
        for (var corner = 0; corner < 8; corner++)
        {
            int x = lowX + (corner & 1), y = lowY + (corner >> 1 & 1), z = lowZ + (corner >> 2);
            var key = KeyOf(x, y, z, level, out var slot);
            int at = _index[slot];
            runs[found] = new(at * Stride, _voxels[at].Count, query - new Vector3(x, y, z) * size);
            found += _voxels[at].Key == key ? 1 : 0;
        }

        return found == 0 ? default : MatchKernels.Gather(_columns, runs[..found], size / 2);
    }

    [MethodImpl(Compile.Inline)]
    private static int Floor(float value) => float.ConvertToIntegerNative<int>(MathF.Floor(value));

    /// <summary>Never zero, which is the key of an unused voxel.</summary>
    [MethodImpl(Compile.Inline)]
    private long KeyOf(int x, int y, int z, int level, out int slot)
    {
        const long Mask = (1 << 20) - 1;
        var origin = _originVoxel[level];
        (x, y, z) = (x + origin.X, y + origin.Y, z + origin.Z);
        slot = ((level * (Span / 2) + (z & (Span / 2 - 1))) * Span + (y & (Span - 1))) * Span + (x & (Span - 1));
        return (level + 1L) << 60 | (z & Mask) << 40 | (y & Mask) << 20 | (x & Mask);
    }

    private void Renew(int at, long key)
    {
        _voxels[at] = new() { Key = key, Born = _time };
        _columns.AsSpan(at * Stride, MatchKernels.Column).Fill(MatchKernels.Vacant);
    }

    private struct Voxel
    {
        public long Key;
        public ulong Cells;
        public double Born;
        public int Count;
    }
}
