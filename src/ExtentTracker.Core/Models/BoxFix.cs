using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Models;

/// <summary>
/// A cluster read as a box: anchored on the sides and ends that were really seen, and completed behind them to the size
/// that the track's history and class suggest. Unlike a centroid, it stays put when the visible part changes.
/// </summary>
internal readonly record struct BoxFix
{
    /// <summary>At the time that the model is predicted to.</summary>
    public required Vec3 Centre { get; init; }

    /// <summary>Huge along an axis on which neither end was seen.</summary>
    public required Sym2 CentreCovariance { get; init; }

    /// <summary>Of the length axis, on the branch nearest the model's own yaw.</summary>
    public required double Yaw { get; init; }

    /// <summary>Huge when the cluster shows no direction.</summary>
    public required double YawVariance { get; init; }

    /// <summary>Full length, width and height from all scans so far; not independent from one scan to the next.</summary>
    public required Vec3 Size { get; init; }

    public Vec2 SizeVariance { get; init; }

    /// <summary>How far the centre moved because <see cref="Size"/> was revised. A model that follows the centre moves its position by this first, so that it is not taken for motion.</summary>
    public Vec2 Shift { get; init; }
}
