using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Motion;

namespace ExtentTracker.Core.Models.BSpline;

/// <summary>An observation in the object's frame, in columns on the caller's stack.</summary>
internal readonly ref struct BodyPoints
{
    public const int Capacity = 128;
    public const int Room = 4 * Capacity;

    /// <summary>Takes an even subset if there are more points than <see cref="Capacity"/>.</summary>
    public BodyPoints(scoped in Observation observation, scoped in BodyFrame frame, double z, Span<float> room)
    {
        var total = observation.Points.Length;
        (Frame, Count, Coverage, Noise) = (frame, Math.Min(total, Capacity), observation.Coverage, observation.Noise);
        Sensor = frame.Local(observation.Sensor.Xy).WithZ(observation.Sensor.Z - z);
        X = room[..Capacity];
        Y = room.Slice(Capacity, Capacity);
        Z = room.Slice(2 * Capacity, Capacity);
        Time = room.Slice(3 * Capacity, Capacity);
        for (var i = 0; i < Count; i++)
        {
            var (position, time) = observation.Points[total == Count ? i : (int)((long)i * total / Count)];
            var local = frame.Local(position.Xy, time);
            (X[i], Y[i], Z[i], Time[i]) = ((float)local.X, (float)local.Y, (float)(position.Z - z), (float)time);
        }
    }

    public BodyFrame Frame { get; }

    public int Count { get; }

    public Vec3 Sensor { get; }

    public Coverage Coverage { get; }

    public double Noise { get; }

    public Span<float> X { get; }

    public Span<float> Y { get; }

    public Span<float> Z { get; }

    public Span<float> Time { get; }

    public Vec2 FromAbove(int i) => new(X[i], Y[i]);

    public Vec2 FromSide(int i) => new(X[i], Z[i]);

    /// <summary>Whether returns come from a face that lies <paramref name="reach"/> out along <paramref name="normal"/>: beams must meet it at 6 degrees or more.</summary>
    public bool Sees(Vec2 normal, double reach) => Coverage == Coverage.Surrounding || Sensor.Xy.Dot(normal) - reach > 0.1 * Sensor.Xy.Length;
}
