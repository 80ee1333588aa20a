using System.Numerics;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Views;

namespace ExtentTracker.Core.Models.BSpline;

/// <summary>A view's returns, or remembered ones, in the body's frame, in columns on the caller's stack.</summary>
internal readonly ref struct BodyPoints
{
    public const int Capacity = 128;
    public const int Room = 4 * Capacity;

    /// <summary>That of a lidar, which is all that a memory is fed by, m.</summary>
    private const double RememberedNoise = 0.03;

    /// <summary>Of a view with at most <see cref="Capacity"/> points.</summary>
    public BodyPoints(scoped in View view, scoped in BodyFrame frame, Span<float> room)
        : this(view.Points.Length, room)
    {
        (Frame, Sensor, Coverage, Noise) = (frame, frame.Local(view.Sensor), view.Coverage, view.Noise);
        for (var i = 0; i < Count; i++)
        {
            var (position, time) = view.Points[i];
            var local = frame.Local(position, time);
            (X[i], Y[i], Z[i], Time[i]) = ((float)local.X, (float)local.Y, (float)local.Z, (float)time);
        }
    }

    /// <summary>An even subset of remembered returns, which differs from one <paramref name="pass"/> to the next.</summary>
    public BodyPoints(scoped ReadOnlySpan<Vector3> remembered, int pass, Span<float> room)
        : this(Math.Min(remembered.Length, Capacity), room)
    {
        (IsRemembered, Coverage, Noise) = (true, Coverage.Facing, RememberedNoise);
        for (var i = 0; i < Count; i++)
        {
            var point = remembered[(i * remembered.Length / Count + pass) % remembered.Length];
            (X[i], Y[i], Z[i], Time[i]) = (point.X, point.Y, point.Z, 0);
        }
    }

    private BodyPoints(int count, Span<float> room)
    {
        Count = count;
        X = room[..Capacity];
        Y = room.Slice(Capacity, Capacity);
        Z = room.Slice(2 * Capacity, Capacity);
        Time = room.Slice(3 * Capacity, Capacity);
    }

    /// <summary>Remembered returns have no sensor, and say nothing of the body's pose.</summary>
    public bool IsRemembered { get; }

    /// <summary>Whether they may lie on any side.</summary>
    public bool IsFromAllRound => IsRemembered || Coverage == Coverage.Surrounding;

    public BodyFrame Frame { get; }

    public int Count { get; }

    public Vec3 Sensor { get; }

    public Coverage Coverage { get; }

    public double Noise { get; }

    public Span<float> X { get; }

    public Span<float> Y { get; }

    public Span<float> Z { get; }

    public Span<float> Time { get; }

    public SurfacePoint this[int i] => new(new(X[i], Y[i], Z[i]), Time[i]);

    public Vec2 FromSide(int i) => new(X[i], Z[i]);

    /// <summary>Whether returns come from a face that lies <paramref name="reach"/> out along <paramref name="normal"/>: beams must meet it at 6 degrees or more.</summary>
    public bool Sees(Vec2 normal, double reach) => IsFromAllRound || Sensor.Xy.Dot(normal) - reach > 0.1 * Sensor.Xy.Length;
}
