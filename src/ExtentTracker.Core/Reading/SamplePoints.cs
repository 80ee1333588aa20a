using System.Numerics;
using System.Runtime.CompilerServices;
using ExtentTracker.Core.Numerics;
using ExtentTracker.Core.Segmentation;

namespace ExtentTracker.Core.Reading;

/// <summary>A sample's points, in columns of whole vectors. The last point is repeated to fill them, which changes no extreme.</summary>
internal sealed class SamplePoints
{
    /// <summary>Room is made in advance for so many: one from each cell of a long hedge.</summary>
    public const int Typical = 8192;

    private float[] _x = new float[Typical], _y = new float[Typical], _z = new float[Typical], _time = new float[Typical];

    public int Length { get; private set; }

    public Span<Vector<float>> X => Vectors(_x);

    public Span<Vector<float>> Y => Vectors(_y);

    public Span<Vector<float>> Z => Vectors(_z);

    public ObstaclePoint this[int i]
    {
        [MethodImpl(Compile.Inline)]
        get => new(_x[i], _y[i], _z[i], _time[i]);
    }

    /// <summary>A point as seen from above.</summary>
    [MethodImpl(Compile.Inline)]
    public Vector2 PlanOf(int i) => new(_x[i], _y[i]);

    /// <summary>Takes some of a scan's points. They lie all over it, and in loops with no branch many are fetched at once.</summary>
    /// <param name="all">The scan's.</param>
    /// <param name="chosen">At least one index among those, each with the height that its point is cut down to.</param>
    /// <param name="drift">The velocity to take out of them.</param>
    [MethodImpl(Compile.AtStart)]
    public void Take(CellPoints all, ReadOnlySpan<(int Index, float Top)> chosen, Vector2 drift)
    {
        Length = chosen.Length;
        var whole = Vectorised.Whole(Length);
        if (_x.Length < whole)
        {
            (_x, _y, _z, _time) = (new float[2 * whole], new float[2 * whole], new float[2 * whole], new float[2 * whole]);
        }

        Span<float> x = _x.AsSpan(0, whole), y = _y.AsSpan(0, whole), z = _z.AsSpan(0, whole), time = _time.AsSpan(0, whole);
        for (var i = 0; i < whole; i++)
        {
            var (index, top) = chosen[Math.Min(i, chosen.Length - 1)];
            var point = all[index];
            (x[i], y[i], z[i], time[i]) = (point.X - drift.X * point.Time, point.Y - drift.Y * point.Time, float.MinNative(point.Z, top), point.Time);
        }
    }

    /// <summary>How many points lie farther than some reach in a direction.</summary>
    [MethodImpl(Compile.AtStart)]
    public int CountBeyond(Vector2 direction, float reach)
    {
        Span<Vector<float>> xs = X, ys = Y;
        var count = 0;
        for (var i = 0; i < xs.Length; i++)
        {
            count += BitOperations.PopCount(((xs[i] * direction.X + ys[i] * direction.Y).Above(reach) & IsPoint(i)).Bits());
        }

        return count;
    }

    /// <summary>The lanes of one vector that hold a point and no repeat.</summary>
    [MethodImpl(Compile.Inline)]
    public Vector<int> IsPoint(int vector) => Vector.LessThan(Vector<int>.Indices, new(Length - vector * Vector<float>.Count));

    /// <summary>The index of the last point that lies farther than some reach in a direction.</summary>
    [MethodImpl(Compile.AtStart)]
    public int LastBeyond(Vector2 direction, float reach)
    {
        Span<Vector<float>> xs = X, ys = Y;
        var last = 0;
        for (var i = 0; i < xs.Length; i++)
        {
            var lanes = (xs[i] * direction.X + ys[i] * direction.Y).Above(reach).Bits();
            last = Math.Max(last, (i * Vector<float>.Count + BitOperations.Log2(lanes)) * (lanes != 0 ? 1 : 0));
        }

        return Math.Min(last, Length - 1);
    }

    [MethodImpl(Compile.Inline)]
    private Span<Vector<float>> Vectors(float[] column) => column.Vectors(0, Vectorised.Whole(Length));
}
