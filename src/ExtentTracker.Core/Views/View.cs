using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Motion;

namespace ExtentTracker.Core.Views;

/// <summary>A return in the fixed frame, measured <paramref name="Time"/> seconds after the time that the body is predicted to.</summary>
internal readonly record struct SurfacePoint(Vec3 Position, double Time = 0);

/// <summary>Where on an object a sensor's returns come from.</summary>
internal enum Coverage
{
    /// <summary>Only the surface that faces the sensor, and perhaps not all of that: lidar.</summary>
    Facing,

    /// <summary>The whole surface or contour, evenly, as in the papers' simulations.</summary>
    Surrounding,

    /// <summary>A few noisy reflections from anywhere on or in the body, with no reliable height: radar.</summary>
    Scattered,
}

/// <summary>The direction of a body's length, up to half a turn, rad.</summary>
internal readonly record struct Direction(double Yaw, double Variance)
{
    /// <summary>With an independent measurement on the same branch.</summary>
    public Direction Joined(Direction other)
    {
        var share = Variance / (Variance + other.Variance);
        return new(double.Lerp(Yaw, other.Yaw, share), other.Variance * share);
    }
}

/// <summary>What one scan shows of one object. Real scans and the papers' simulated ones both come to a body in this form.</summary>
internal readonly ref struct View
{
    /// <summary>A bounded, evenly spread subset of the object's returns.</summary>
    public required ReadOnlySpan<SurfacePoint> Points { get; init; }

    public required Vec3 Sensor { get; init; }

    /// <summary>Standard deviation of a return on each axis, m.</summary>
    public required double Noise { get; init; }

    public required Coverage Coverage { get; init; }

    /// <summary>Where beams went past it, along the body's axes; absent for a sensor that reports no free space.</summary>
    public Ends? Ends { get; init; }

    /// <summary>Which way its sides run; absent when they show no direction.</summary>
    public Direction? Direction { get; init; }

    /// <summary>Doppler, with outliers already rejected.</summary>
    public ReadOnlySpan<RangeRate> RangeRates { get; init; }

    /// <summary>The same view with no more points than fit into <paramref name="room"/>, which it may use.</summary>
    public View Thinned(Span<SurfacePoint> room)
    {
        if (Points.Length <= room.Length)
        {
            return this;
        }

        for (var i = 0; i < room.Length; i++)
        {
            room[i] = Points[(2 * i + 1) * Points.Length / (2 * room.Length)];
        }

        return this with { Points = room };
    }
}
