using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Reading;
using ExtentTracker.Core.Segmentation;
using ExtentTracker.Core.Tracks;

namespace ExtentTracker.Core.Association;

/// <summary>
/// Minus twice the log-likelihood that a cluster is a track's object, and so in squared deviations. It is the sum over its
/// place, its size, its height and the track's prior. The weights were tuned on the recordings of docs/accuracy.md:
/// the odds beside them are what they imply, and were not counted.
/// </summary>
internal readonly struct PairingCost(Clusters clusters, double tolerance)
{
    /// <summary>What it costs to leave a track without a cluster.</summary>
    public const float Miss = 12;

    /// <summary>The most that one cell costs, so that a few strays do not rule a cluster out.</summary>
    private const float Stray = 1.6f * Miss;

    /// <summary>The weight of a gate's log area. A normal density's would be 2.</summary>
    private const float Vagueness = 0.7f;

    /// <summary>Each factor e in the number of cells makes a pair a third as likely.</summary>
    private const float Growth = 2.2f;

    /// <summary>A head that showed in one view and not in the next, or the reverse: about half as likely as no change.</summary>
    private const float LostHead = 1.5f;

    /// <summary>By how much a bound on the height may be wrong, m; the cost of each metre beyond that; and the most, since it may stand under a branch.</summary>
    private const float HeightError = 0.3f, Rise = 2, Overhung = 3;

    /// <summary>What is no higher than the first is a tuft of grass, and what is higher than the second has a trunk or a cabin, m.</summary>
    private const double Tuft = EndFinder.Sill + 0.1, Tall = 1.2;

    /// <summary>That all of something tall is hidden but its foot: about one view in twelve.</summary>
    private const float Shrinking = 5;

    /// <summary>That something hidden shows again in one particular scan: about one in seven.</summary>
    private const float Reappearance = 4;

    /// <summary>A track that is not yet confirmed is real about three times in five, and a road user twice as likely to show again as structure.</summary>
    private const float Tentative = 1, RoadUser = -1.5f;

    /// <summary>How much longer and taller than a walker's box their cluster may be, in tolerances: with a bicycle, and with an umbrella.</summary>
    private const double Pushed = 5, Raised = 3;

    /// <summary>Beyond so many cells, a pair's weight grows only with their logarithm.</summary>
    private const float Speck = 3;

    /// <summary><see cref="Miss"/> or more if they cannot be a pair.</summary>
    public float Of(Track track, in Gate gate, int index)
    {
        ref readonly var cluster = ref clusters[index];
        return MixesWalkerAndWall(track, gate, cluster) ? Miss : OfPlace(track, gate, index) + OfSize(track, cluster) + OfHeight(track, cluster) + Prior(track);
    }

    /// <summary>A pair gains on a miss in proportion to the evidence behind it, so that a speck cannot outbid a car.</summary>
    public float Weighted(float cost, Track track, int index) => Miss + (cost - Miss) * (MathF.Log(1 + Math.Min(track.Cells, clusters[index].Count) / Speck) + 0.5f);

    private static float OfSize(Track track, in Cluster cluster) =>
        Growth * MathF.Abs(MathF.Log((cluster.Count + Cluster.EdgeCells) / (track.Cells + Cluster.EdgeCells))) + (cluster.IsFigure == track.IsFigure ? 0 : LostHead);

    private static float OfHeight(Track track, in Cluster cluster)
    {
        var height = track.Extent.Height;
        var excess = Math.Max(0, cluster.Top - (float)height.Most - HeightError);
        return Math.Min(Rise * excess, Overhung) + (cluster.Top < Tuft && height.Least > Tall ? Shrinking : 0);
    }

    private static float Prior(Track track)
    {
        var isHiddenMover = track.Motion.IsMoving && track.Existence.JudgedAt > track.Existence.SeenAt;
        return (isHiddenMover ? Reappearance : 0) + (track.IsConfirmed ? 0 : Tentative) + (track.IsRoadUser ? RoadUser : 0);
    }

    /// <summary>What has been seen once may have any speed, but most things stand or walk. The likelier of the two accounts counts.</summary>
    private float OfPlace(Track track, in Gate gate, int index) =>
        track.Existence.Hits > 1 ? OfPlace(gate, index) : Math.Min(OfPlace(gate, index), OfPlace(gate.Narrowed((float)tolerance), index));

    /// <summary>An uncertain track explains any one place less well than a certain one does.</summary>
    private float OfPlace(in Gate gate, int index) =>
        gate.Misfit(clusters, index, Stray) + Vagueness * MathF.Log(gate.Deviation.X * gate.Deviation.Y / (float)(tolerance * tolerance / 2));

    /// <summary>A walker does not turn into the wall beside them, nor a wall into the walker.</summary>
    private bool MixesWalkerAndWall(Track track, in Gate gate, in Cluster cluster)
    {
        var radius = gate.Half.Length();
        var isLonger = cluster.Diagonal > 2 * radius + Pushed * tolerance;
        var isTaller = track.Motion.IsMoving && cluster.Top > track.Box.Size.Z + Raised * tolerance;
        var isWall = !track.Class.IsVehicle && radius > RoadUserSizes.Stride;
        return (track.IsSmallRoadUser && (isLonger || isTaller)) || (isWall && cluster.IsFigure);
    }
}
