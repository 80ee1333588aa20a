using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Lab.Simulation;

/// <summary>A simulated sensor on the ego.</summary>
internal abstract record Sensor
{
    /// <summary>In the ego's base frame.</summary>
    public required Pose Mount { get; init; }

    /// <summary>Scans a second.</summary>
    public required double Rate { get; init; }

    /// <summary>The time of the first scan, s.</summary>
    public double Phase { get; init; }

    public double MaxRange { get; init; } = 120;

    /// <summary>Standard deviation, m.</summary>
    public required double RangeNoise { get; init; }

    /// <summary>The full horizontal angle about the sensor's x axis, rad.</summary>
    public double FieldOfView { get; init; } = Math.Tau;

    public abstract SensorKind Kind { get; }

    /// <summary>How long one scan takes from its stamp, s.</summary>
    public virtual double Duration => 0;

    public static Pose At(double x, double y, double z, double yaw = 0) => new(new(x, y, z), Quat.FromYaw(yaw));

    /// <summary>Records the sensor's returns in the sweep.</summary>
    public abstract void Measure(Sweep sweep, Random random);
}
