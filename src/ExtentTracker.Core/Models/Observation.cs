using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Models;

/// <summary>A return in the fixed frame, measured <paramref name="Time"/> seconds after the time that the model is predicted to.</summary>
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

/// <summary>What one scan shows of one object.</summary>
internal readonly ref struct Observation
{
    /// <summary>A bounded, evenly spread subset of the object's returns.</summary>
    public required ReadOnlySpan<SurfacePoint> Points { get; init; }

    public required Vec3 Sensor { get; init; }

    /// <summary>Standard deviation of a return on each axis, m.</summary>
    public required double Noise { get; init; }

    public required Coverage Coverage { get; init; }

    /// <summary>The tracker's reading of the whole cluster. Absent when a model is run on bare points.</summary>
    public BoxFix? Box { get; init; }
}
