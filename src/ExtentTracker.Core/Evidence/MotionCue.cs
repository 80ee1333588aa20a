using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Evidence;

/// <summary>What one scan says of whether an object moves.</summary>
/// <param name="LogRatio">The log-likelihood ratio of "it moves" to "it stands".</param>
/// <param name="Seconds">How far back it was compared; zero if it names no velocity.</param>
/// <param name="Velocity">The mean over that time, if it moves.</param>
internal readonly record struct MotionCue(double LogRatio, double Seconds = 0, Vec2 Velocity = default)
{
    /// <summary>Whether that velocity comes from the view's ends alone, and explains the scan clearly better than the filter's.</summary>
    public bool IsNews { get; init; }

    /// <summary>The mean square of the velocities that the measured shift leaves possible, m^2/s^2; null if none was measured.</summary>
    public Sym2? Possible { get; init; }

    /// <summary>Whether a planar lidar, which meets no ground, shows nothing else near it. A few returns then are no strays.</summary>
    public bool IsAlone { get; init; }

    /// <summary>Whether it reaches down to the ground, with open space to both sides.</summary>
    public bool IsFreestanding { get; init; }
}
