using System.Numerics;
using ExtentTracker.Core.Association;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Segmentation;
using ExtentTracker.Core.Tracks;
using ExtentTracker.Core.Visibility;

namespace ExtentTracker.Core.Tracking;

/// <summary>
/// Decides whether a track's cluster is worth reading. Most of a scene stands, and looks as it did a moment ago. Whatever
/// moves, might move, or is close to the ego or in its way is read in every scan.
/// </summary>
internal readonly struct Revisits(Clusters clusters, double tolerance)
{
    /// <summary>
    /// The longest that a track goes unread, s: far structure whose cluster is as it was; a far road user, or nearer structure,
    /// whose cluster is; and what has changed, but is far structure or still in its place.
    /// </summary>
    private const double Long = 1.2, Middling = 0.4, Short = 0.3;

    /// <summary>A turn begins this early, s, so that the rounding of a stamp does not decide it.</summary>
    private const double Early = 0.01;

    /// <summary>Tracks that were born together would all be due together, so they take so many turns.</summary>
    private const int Turns = 4;

    /// <summary>The mean of a long outline wanders by this share of its length as its ends come and go.</summary>
    private const double Wander = 0.05;

    /// <summary>A view with this many times the most returns so far shows something new.</summary>
    private const double Fuller = 1.25;

    public bool IsDue(Track track, ReadOnlySpan<int> parts, in Scan scan, RangeImage image)
    {
        if (!(track.IsResting || track.IsIdle) || !track.Motion.IsAtRest || track.Attention.Wanted == TrackMode.Personal)
        {
            return true;
        }

        var isFarStructure = track.IsResting && track.Attention.Wanted == TrackMode.Vista;
        var interval = IsUnchanged(track, parts, scan) ? (isFarStructure ? Long : Middling) : isFarStructure || IsInPlace(track, parts, image) ? Short : 0;
        var start = track.Existence.SeenAt - track.Existence.Age - interval * Math.Floor(Turns * track.Phase) / Turns - Early;
        return interval == 0 || Math.Floor((scan.Time - start) / interval) > Math.Floor((track.Snapshots.Latest.Time - start) / interval);
    }

    /// <summary>Whether the beams still meet its last outline. Its cluster has then changed only with the point of view, unless it is so small that it may be a slow walker.</summary>
    private bool IsInPlace(Track track, ReadOnlySpan<int> parts, RangeImage image) =>
        clusters[parts[0]].Diagonal > Figure.WithBicycle && clusters[parts[0]].Points < Fuller * track.MostReturns
        && track.Snapshots.Latest.Ask(image, tolerance, default, wasInRange: false) is { Passed: 0 } tally && 2 * tally.Hit > tally.Asked;

    private bool IsUnchanged(Track track, ReadOnlySpan<int> parts, in Scan scan)
    {
        var (sum, cells) = (Vector2.Zero, 0);
        foreach (var part in parts)
        {
            (sum, cells) = (sum + clusters[part].Mean * clusters[part].Count, cells + clusters[part].Count);
        }

        var (moved, diagonal) = ((scan.SensorPose.Position.Xy + (sum / cells).Widen() - track.SeenCentre).Length, clusters[parts[0]].Diagonal);
        return moved < tolerance / 2 + (track.IsResting ? Wander * diagonal : 0)
            && Math.Abs(cells - track.Cells) <= Cluster.EdgeCells + (Fuller - 1) * track.Cells;
    }
}
