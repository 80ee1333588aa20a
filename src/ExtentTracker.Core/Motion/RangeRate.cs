using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Motion;

/// <summary>
/// The speed over ground (m/s) of the body at <paramref name="Point"/> along the unit <paramref name="Direction"/>:
/// a Doppler measurement with the sensor's own motion removed and outliers already rejected.
/// </summary>
internal readonly record struct RangeRate(Vec3 Point, Vec3 Direction, double Value, double Variance);
