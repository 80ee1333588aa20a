using System.Numerics;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Segmentation;
using ExtentTracker.Core.Tracks;

namespace ExtentTracker.Core.Tracking;

/// <summary>
/// Decides whether a track's cluster is worth reading. Most of a scene stands, and looks as it did a moment ago. Whatever
/// moves, might move, or is close to the ego or in its way is read in every scan.
/// </summary>
internal readonly struct Revisits(Clusters clusters, double tolerance)
{
    /// <summary>
    /// The longest that a track goes unread, s: structure whose cluster is as it was, a harmless road user whose cluster is, and
    /// structure whose cluster has changed. Each lies between two periods of a 10 Hz lidar.
    /// </summary>
    private const double Structure = 1.15, RoadUser = 0.45, ChangedStructure = 0.25;

    /// <summary>The mean of a long outline wanders by this share of its length as its ends come and go.</summary>
    private const double Wander = 0.05;

    public bool IsDue(Track track, ReadOnlySpan<int> parts, in Scan scan)
    {
        if (!track.IsResting && !track.IsIdle)
        {
            return true;
        }

        var interval = IsUnchanged(track, parts, scan) ? (track.IsResting ? Structure : RoadUser)
            : track is { IsResting: true, Motion.IsAtRest: true } ? ChangedStructure : 0;

        // Tracks that were born together would all be due together, so they take turns by their ids.
        return interval == 0 || scan.Time - track.Snapshots.Latest.Time > interval * (track.Views < 5 ? (track.Id % 4 + 1) / 4.0 : 1);
    }

    private bool IsUnchanged(Track track, ReadOnlySpan<int> parts, in Scan scan)
    {
        var (sum, cells) = (Vector2.Zero, 0);
        foreach (var part in parts)
        {
            (sum, cells) = (sum + clusters[part].Mean * clusters[part].Count, cells + clusters[part].Count);
        }

        var moved = (scan.SensorPose.Position.Xy + (sum / cells).Widen() - track.SeenCentre).Length;
        return moved < tolerance / 2 + (track.IsResting ? Wander * clusters[parts[0]].Diagonal : 0) && Math.Abs(cells - track.Cells) <= 2 + track.Cells / 4;
    }
}
