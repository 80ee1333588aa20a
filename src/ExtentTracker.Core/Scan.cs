using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core;

public enum SensorKind
{
    Lidar,

    /// <summary>A lidar with one scan plane, which sees no ground.</summary>
    PlanarLidar,

    Radar,
}

/// <summary>One cloud, and where its sensor and the ego were in the fixed frame (z up).</summary>
public readonly record struct Scan
{
    /// <summary>Seconds, on any clock that all sensors share.</summary>
    public required double Time { get; init; }

    public required PointBuffer Points { get; init; }

    /// <summary>At <see cref="Time"/>.</summary>
    public required Pose SensorPose { get; init; }

    /// <summary>The base frame at <see cref="Time"/>.</summary>
    public required Pose EgoPose { get; init; }

    /// <summary>The sensor's mean motion during the sweep, for deskewing and Doppler.</summary>
    public Twist SensorTwist { get; init; }

    public Twist EgoTwist { get; init; }

    public SensorKind Kind { get; init; }

    /// <summary>Tells sensors apart: 0, 1, 2 and so on.</summary>
    public int Sensor { get; init; }

    /// <summary>Standard deviation of a return's range, m; zero takes a value typical of the kind.</summary>
    public double RangeNoise { get; init; }

    /// <summary>Standard deviation of a radar return's bearing, rad; zero takes a typical value.</summary>
    public double BearingNoise { get; init; }

    /// <summary>Standard deviation of a radar return's range rate, m/s; zero takes a typical value.</summary>
    public double RangeRateNoise { get; init; }

    /// <summary>Range rates that differ by a multiple of this read the same, m/s; zero if they do not wrap around.</summary>
    internal double RangeRateSpan { get; init; }

    /// <summary>By how much more than is usual its pose may be off, m and rad: poor odometry, or stamps that jitter.</summary>
    internal (double Shift, double Turn) Waver { get; init; }

    /// <summary>Whether its poses come from odometry, and are to be checked against the scene.</summary>
    internal bool HasOdometry { get; init; }
}
