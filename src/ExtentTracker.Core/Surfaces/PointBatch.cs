using System.Numerics;
using System.Runtime.CompilerServices;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Views;

namespace ExtentTracker.Core.Surfaces;

/// <summary>A few of a view's points in the body's frame, in columns on the caller's stack. The last one is repeated to fill the vectors.</summary>
internal readonly ref struct PointBatch
{
    /// <summary>This many points register nearly as well as two hundred do.</summary>
    public const int Capacity = 32;

    public const int Room = 3 * Capacity;

    private readonly Span<float> _columns;

    public PointBatch(Span<float> room) => _columns = room[..Room];

    public int Count { get; private init; }

    /// <summary>The points' mean time, s.</summary>
    public double Time { get; private init; }

    public Vector3 this[int i]
    {
        get => new(_columns[i], _columns[Capacity + i], _columns[2 * Capacity + i]);
        set => (_columns[i], _columns[Capacity + i], _columns[2 * Capacity + i]) = (value.X, value.Y, value.Z);
    }

    /// <summary>One of the interleaved subsets into which the points fall when they are dealt into batches, each spread over the whole view.</summary>
    [MethodImpl(Compile.AtStart)]
    public static PointBatch Of(scoped ReadOnlySpan<SurfacePoint> points, scoped in BodyFrame frame, int subset, Span<float> room)
    {
        var batch = new PointBatch(room);
        var (subsets, count, time) = (Subsets(points.Length), Math.Min(points.Length, Capacity), 0.0);
        for (var i = 0; i < count; i++)
        {
            var point = points[(i * subsets + subset % subsets) * points.Length / (count * subsets)];
            var local = frame.Local(point.Position, point.Time);
            batch[i] = new((float)local.X, (float)local.Y, (float)local.Z);
            time += point.Time;
        }

        for (var i = count; i < Capacity; i++)
        {
            batch[i] = batch[count - 1];
        }

        return batch with { Count = count, Time = time / count };
    }

    public static int Subsets(int points) => (points + Capacity - 1) / Capacity;

    /// <summary>The vector of points from <paramref name="first"/> on.</summary>
    [MethodImpl(Compile.Inline)]
    public PointLanes Lanes(int first) => new(new(_columns[first..]), new(_columns[(Capacity + first)..]), new(_columns[(2 * Capacity + first)..]));

    public Vector3 Mean()
    {
        var sum = Vector3.Zero;
        for (var i = 0; i < Count; i++)
        {
            sum += this[i];
        }

        return sum / Count;
    }
}
