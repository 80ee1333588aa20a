using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Ros.Messages;

namespace ExtentTracker.Ros.Clouds;

/// <summary>One decoded sensor message, in its own frame and its own order of points. Reused.</summary>
internal sealed class Sweep
{
    public PointBuffer Points { get; } = new();

    public HeaderMsg Header { get; set; }

    /// <summary>What was subtracted from the points to fit them into floats; zero unless they came as large doubles.</summary>
    public Vec3 Offset { get; set; }

    /// <summary>The range of the points' times and zero, in seconds after the stamp.</summary>
    public (float Start, float End) Span { get; set; }

    /// <summary>Whether it is planar by its message type.</summary>
    public bool IsLaserScan { get; set; }

    /// <summary>Whether the range rates are over ground, and not relative to the sensor.</summary>
    public bool IsCompensated { get; set; }
}
