using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ExtentTracker.Core.Numerics;
using Lanes = System.Numerics.Vector<float>;

namespace ExtentTracker.Core.Reading;

/// <summary>A sample's points by their bearing from the sensor. A bearing rises with the angle from the line of sight, from -2 to 2, and equals it when small.</summary>
internal sealed class Silhouette
{
    /// <summary>Stands for the nearest point of a bin that has none.</summary>
    public const long Empty = long.MaxValue;

    private float[] _bearings = new float[SamplePoints.Typical], _ranges = new float[SamplePoints.Typical];
    private int[] _bins = new int[SamplePoints.Typical];
    private Vector2 _sight;
    private int _count;

    public float Least { get; private set; }

    public float Most { get; private set; }

    /// <summary>By point.</summary>
    public ReadOnlySpan<float> Bearings => _bearings.AsSpan(0, _count);

    /// <summary>By point: the squares of their ranges in the ground plane.</summary>
    public ReadOnlySpan<float> SquaredRanges => _ranges.AsSpan(0, _count);

    /// <summary>By point, after <see cref="Deal"/>.</summary>
    public Span<int> Bins => _bins.AsSpan(0, _count);

    /// <summary>The point that an entry of <see cref="FindNearest"/> stands for.</summary>
    public static int PointOf(long nearest) => (int)nearest;

    [MethodImpl(Compile.AtStart)]
    public void Measure(SamplePoints points, Vector2 sight)
    {
        (_sight, _count) = (sight, points.Length);
        if (_bins.Length < Vectorised.Whole(_count))
        {
            (_bearings, _ranges, _bins) = (new float[2 * _count], new float[2 * _count], new int[2 * _count]);
        }

        Span<Lanes> xs = points.X, ys = points.Y, bearings = _bearings.AsSpan().Vectors(), ranges = _ranges.AsSpan().Vectors();
        Lanes least = new(float.MaxValue), most = new(float.MinValue);
        for (var i = 0; i < xs.Length; i++)
        {
            var bearing = bearings[i] = Bearing(xs[i], ys[i]);
            ranges[i] = xs[i] * xs[i] + ys[i] * ys[i];
            (least, most) = (Vector.MinNative(least, bearing), Vector.MaxNative(most, bearing));
        }

        (Least, Most) = (least.Lowest(), most.Highest());
    }

    /// <summary>Whether a place, about the sensor, lies between its outermost bearings.</summary>
    [MethodImpl(Compile.Inline)]
    public bool Covers(Vector2 place) => (Covers(new Vector4(place.X), new(place.Y)) & 1) != 0;

    /// <summary>The same for four places, a bit for each.</summary>
    [MethodImpl(Compile.Inline)]
    public uint Covers(Vector4 x, Vector4 y)
    {
        var bearings = Bearing(x.AsVector128().AsVector(), y.AsVector128().AsVector());
        return (bearings.Above(Least) & bearings.Below(Most)).AsVector128().ExtractMostSignificantBits();
    }

    /// <summary>Deals the points into bins of bearing, numbered from the first up to the last at most.</summary>
    [MethodImpl(Compile.AtStart)]
    public void Deal(float binsPerBearing, int first, int last)
    {
        var bearings = _bearings.Vectors(0, Vectorised.Whole(_count));
        var bins = _bins.AsSpan().Vectors();
        for (var i = 0; i < bearings.Length; i++)
        {
            bins[i] = Vector.ConvertToInt32Native(Vector.MinNative((bearings[i] - new Lanes(Least)) * binsPerBearing, new(last - first))) + new Vector<int>(first);
        }
    }

    /// <summary>For each bin, its nearest point: a squared range with the point's index below it. The bits of positive floats sort as they do, and the least needs no branch.</summary>
    [MethodImpl(Compile.AtStart)]
    public void FindNearest(Span<long> nearest)
    {
        nearest.Fill(Empty);
        var bins = Bins;
        var ranges = _ranges.AsSpan(0, bins.Length);
        for (var i = 0; i < bins.Length; i++)
        {
            ref var known = ref nearest[bins[i]];
            var excess = ((long)BitConverter.SingleToInt32Bits(ranges[i]) << 32) + i - known;
            known += excess & (excess >> 63);
        }
    }

    [MethodImpl(Compile.Inline)]
    private Lanes Bearing(Lanes x, Lanes y)
    {
        Lanes along = x * _sight.X + y * _sight.Y, across = y * _sight.X - x * _sight.Y;
        var share = across / (Vector.Abs(along) + Vector.Abs(across) + new Lanes(1e-6f));
        return Vector.ConditionalSelect(along.Below(0), Vector.CopySign(new Lanes(2), across) - share, share);
    }
}
