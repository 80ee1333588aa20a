using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Ros.Processing;

/// <summary>What became of a lidar scan's points, counted on a sample of them.</summary>
internal record struct ReturnShares
{
    /// <summary>Gives a share to within a few per cent.</summary>
    public const int Samples = 1000;

    /// <summary>The tracker's labels for what belongs to no object.</summary>
    private const long GroundLabel = -1, DroppedLabel = -2;

    public int Points { get; private set; }

    /// <summary>The points that are neither NaN nor zero. The counts below are parts of these.</summary>
    public int Returns { get; private set; }

    public int OnEgo { get; private set; }

    public int OutOfRange { get; private set; }

    public int Ground { get; private set; }

    public int OnObjects { get; private set; }

    /// <summary>A part of <see cref="OnObjects"/>.</summary>
    public int OnMovers { get; private set; }

    public readonly int Kept => Returns - OnEgo - OutOfRange;

    /// <summary>One point in so many is counted, which makes fewer than twice <see cref="Samples"/>. An odd stride does not fall on the same few rings of an organised cloud.</summary>
    public static int Stride(in Scan scan) => (scan.Points.Count / Samples) | 1;

    /// <param name="scan">The latest that the tracker took.</param>
    /// <param name="labels">The tracker's label for one point in each <see cref="Stride"/>.</param>
    /// <param name="ego">The ego's footprint.</param>
    /// <param name="movers">The ids of the objects that move.</param>
    public static ReturnShares Of(in Scan scan, ReadOnlySpan<long> labels, EgoOptions ego, HashSet<long> movers)
    {
        var (shares, points) = (default(ReturnShares), scan.Points);
        var mounting = scan.EgoPose.Inverse * scan.SensorPose;
        for (var i = 0; i < points.Count; i += Stride(scan))
        {
            var label = labels[shares.Points++];
            var point = new Vec3(points.X[i], points.Y[i], points.Z[i]);
            if (point.IsFinite && point != default)
            {
                shares.Add(label, IsOn(ego, mounting.Apply(point)), movers.Contains(label));
            }
        }

        return shares;
    }

    private static bool IsOn(EgoOptions ego, Vec3 point) => point.X <= ego.Front && point.X >= -ego.Rear && Math.Abs(point.Y) <= ego.Width / 2;

    private void Add(long label, bool isOnEgo, bool isOnMover)
    {
        Returns++;
        OnEgo += label == DroppedLabel && isOnEgo ? 1 : 0;
        OutOfRange += label == DroppedLabel && !isOnEgo ? 1 : 0;
        Ground += label == GroundLabel ? 1 : 0;
        OnObjects += label > 0 ? 1 : 0;
        OnMovers += isOnMover ? 1 : 0;
    }
}
