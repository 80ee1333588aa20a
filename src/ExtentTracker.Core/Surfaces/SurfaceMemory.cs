using System.Numerics;
using System.Runtime.CompilerServices;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Views;

namespace ExtentTracker.Core.Surfaces;

/// <summary>
/// A bounded, thinned set of a body's returns in its own frame. Views are registered to it, and it seeds each model that the
/// body is given. When it is full, the return that has gone longest unconfirmed makes room.
/// </summary>
internal sealed class SurfaceMemory
{
    public const int Capacity = 320;

    /// <summary>Points closer than this are one, however small the body: a few times a lidar's noise, m.</summary>
    private const double Finest = 0.06;

    /// <summary>The share of the way that a point moves towards a return that confirms it.</summary>
    private const float Averaging = 0.3f;

    private readonly Vector3[] _points = new Vector3[Capacity];
    private readonly bool[] _confirmed = new bool[Capacity];
    private int _count, _oldest;

    public ReadOnlySpan<Vector3> Points => _points.AsSpan(0, _count);

    /// <summary>How far apart its points lie, m.</summary>
    public float Spacing { get; private set; }

    /// <summary>The mean of the latest view.</summary>
    public Vector3 LatestMean { get; private set; }

    /// <summary>How many views it has been given.</summary>
    public int Views { get; private set; }

    public void Clear() => (_count, _oldest, Views) = (0, 0, 0);

    /// <summary>Takes all of a view while there is little to compare it with, and later a batch of it.</summary>
    /// <param name="points">At least one.</param>
    /// <param name="frame">Where the body was.</param>
    /// <param name="size">Of the body: the points are spaced so that its sides and top fit in.</param>
    [SkipLocalsInit]
    [MethodImpl(Compile.AtStart)]
    public void Add(ReadOnlySpan<SurfacePoint> points, in BodyFrame frame, Vec3 size)
    {
        var area = (size.X + size.Y) * size.Z * 2 + size.X * size.Y;
        Spacing = (float)Math.Max(Finest, Math.Sqrt(area / Capacity) / 2);
        Span<float> room = stackalloc float[PointBatch.Room];
        var batches = _count < points.Length && _count < Capacity / 2 ? PointBatch.Subsets(points.Length) : 1;
        for (var i = 0; i < batches; i++)
        {
            var batch = PointBatch.Of(points, frame, Views + i, room);
            LatestMean = batch.Mean();
            Merge(batch);
        }

        Views++;
    }

    /// <summary>For a frame that is now fixed on the body at another angle.</summary>
    [MethodImpl(Compile.AtStart)]
    public void Turn(double angle)
    {
        var turn = Matrix4x4.CreateRotationZ((float)-angle);
        foreach (ref var point in _points.AsSpan(0, _count))
        {
            point = Vector3.Transform(point, turn);
        }

        LatestMean = Vector3.Transform(LatestMean, turn);
    }

    [MethodImpl(Compile.AtStart)]
    private void Merge(in PointBatch batch)
    {
        // The whole batch is compared with what was there before it, so the result does not depend on the vectors' width.
        Span<int> nearest = stackalloc int[PointBatch.Capacity];
        Span<float> squared = stackalloc float[PointBatch.Capacity];
        for (var first = 0; first < batch.Count; first += Vector<float>.Count)
        {
            NeighbourKernels.Nearest(Points, batch.Lanes(first), out var distances).CopyTo(nearest[first..]);
            distances.CopyTo(squared[first..]);
        }

        for (var i = 0; i < batch.Count; i++)
        {
            if (squared[i] < Spacing * Spacing)
            {
                _points[nearest[i]] = Vector3.Lerp(_points[nearest[i]], batch[i], Averaging);
                _confirmed[nearest[i]] = true;
            }
        }

        for (var i = 0; i < batch.Count; i++)
        {
            if (squared[i] >= Spacing * Spacing)
            {
                var slot = _count < Capacity ? _count++ : Evict();
                (_points[slot], _confirmed[slot]) = (batch[i], false);
            }
        }
    }

    /// <summary>The clock algorithm: the next point in turn that was not confirmed since its last turn.</summary>
    private int Evict()
    {
        while (true)
        {
            var slot = _oldest;
            _oldest = (_oldest + 1) % Capacity;
            if (!_confirmed[slot])
            {
                return slot;
            }

            _confirmed[slot] = false;
        }
    }
}
