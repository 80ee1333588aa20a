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

    /// <summary>For a walker, the height in the fixed frame below which the returns are of swinging limbs; absent for a rigid body.</summary>
    public double? Hips { get; init; }

    /// <summary>How far the outline as a whole strays from where the body is, m: a walker's opens and closes with each step.</summary>
    public double Sway => Hips is null ? 0 : 0.1;

    /// <summary>Doppler, with outliers already rejected.</summary>
    public ReadOnlySpan<RangeRate> RangeRates { get; init; }

    /// <summary>
    /// The same view with only the points that move rigidly with the body, which it may put in <paramref name="room"/>. Limbs swing.
    /// A ring on a vehicle's roof stays with the sensor, and cannot be told from one on a side.
    /// </summary>
    /// <param name="length">Of the body, m.</param>
    /// <param name="room">For all of the points.</param>
    public View Rigid(double length, Span<SurfacePoint> room)
    {
        // How far a roof curves down, m; and the share of the points that must be left to show the sides.
        const double Camber = 0.1, Sides = 1.0 / 3;
        if (Hips is { } hips)
        {
            return Between(hips, double.PositiveInfinity, room);
        }

        // The highest ring is likely on the roof only if that is a larger target than the windows under it.
        if (length > RoadUserSizes.ShortestCar && Ends?.Ground + Ends?.Top is { } roof
            && length * (Sensor.Z - roof) / (Points[0].Position - Sensor).Length > RoadUserSizes.WindowHeight)
        {
            var below = Between(double.NegativeInfinity, roof - Camber, room);
            return below.Points.Length > Sides * Points.Length ? below : this;
        }

        return this;
    }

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

    private View Between(double bottom, double top, Span<SurfacePoint> room)
    {
        var count = 0;
        foreach (var point in Points)
        {
            room[count] = point;
            count += point.Position.Z > bottom & point.Position.Z < top ? 1 : 0;
        }

        return this with { Points = room[..count] };
    }
}
