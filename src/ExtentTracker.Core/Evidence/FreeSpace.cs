using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Reading;
using ExtentTracker.Core.Visibility;

namespace ExtentTracker.Core.Evidence;

/// <summary>What the space that an object has entered and vacated says of whether it moves.</summary>
/// <param name="sample">The object now.</param>
/// <param name="history">That lidar's scans.</param>
/// <param name="scale">How small the scene is against a road's.</param>
/// <param name="showsLegs">Whether it may be a walker's legs alone, of which one stands while the other swings.</param>
internal readonly struct FreeSpace(ClusterSample sample, ScanHistory history, double scale, bool showsLegs)
{
    /// <summary>How far a beam must pass beyond a point, for range noise and the error of a pose: m, and m for each metre of range.</summary>
    private const double Margin = 0.17, PoseError = 0.003;

    /// <summary>The width of one column of the range image, rad.</summary>
    public const double Column = 0.006;

    /// <summary>The share of a solid's outline that is seen through all the same, at windows and edges, and how many points that belief is worth.</summary>
    private const double SolidLeak = 0.03, LeakWeight = 8;

    /// <summary>The same share for leaves and wire, whose returns come and go with the range.</summary>
    private const double PorousLeak = 0.15;

    /// <summary>The share of the places that an object has left or entered which are in view.</summary>
    private const double InView = 0.7;

    /// <summary>Neighbouring points and successive scans err together, so each counts for this share of an independent one.</summary>
    private const double Independence = 0.35;

    /// <summary>Within this time the range to an object changes too little for it to have come into view, s.</summary>
    private const double Lately = 0.3;

    private double Leak => sample.IsEmbedded ? PorousLeak : SolidLeak;

    private double Clearance => Margin * scale + PoseError * sample.Range + history.Current.WaverAt(sample.Range);

    /// <summary>Puts the outline now to an earlier scan, and an earlier outline to this scan.</summary>
    public Tally AskStill(in Snapshot now, in Snapshot earlier, RangeImage then) =>
        now.Ask(then, Clearance, default, WasInRange(earlier, then)) + earlier.Ask(history.Current, Clearance, default, true);

    /// <summary>Weighs those answers against what a mover at this velocity would have given.</summary>
    public double Weigh(Tally still, in Snapshot now, in Snapshot earlier, RangeImage then, Vec2 velocity)
    {
        var displaced = ShareDisplaced(TravelSince(now, earlier, then, velocity));
        if (still.Contradicted == 0)
        {
            // Where one ring alone meets it, the next beam below ends short of it, and no place that it has left can show as free.
            var mayHaveLeft = sample.Top - sample.Bottom < Snapshot.SeveralBeams && still.Hit < still.Asked && displaced > 0;
            return mayHaveLeft && AskMoved(now, earlier, then, velocity).Hit > still.Hit ? 0 : LogRatio(still, displaced, Leak);
        }

        // A fence or a bush is seen through wherever it is put.
        var moved = AskMoved(now, earlier, then, velocity);
        var leak = showsLegs ? Leak : (moved.Contradicted + Leak * LeakWeight) / (moved.Contradicted + moved.Hit + LeakWeight);

        // A young track's velocity is too rough to say where it was long before it was first seen.
        var isExtrapolated = now.Time - then.Time > 2 * (now.Time - earlier.Time);
        var unexplained = showsLegs || isExtrapolated ? 0 : Math.Max(moved.Contradicted - still.Contradicted, 0);
        var ratio = LogRatio(still, displaced, leak);
        var total = ratio + Independence * unexplained * Math.Log(Leak);

        // That a velocity is wrong does not make an object stand in a place that is mostly seen through.
        return still.Hit < still.Contradicted ? Math.Max(total, Math.Min(ratio, 0)) : total;
    }

    /// <summary>Whether a scan is so little older than a view of the object that it would have had returns from it too.</summary>
    private static bool WasInRange(in Snapshot earlier, RangeImage then) => then.Time >= earlier.Time - Lately;

    private static Vec2 TravelSince(in Snapshot now, in Snapshot earlier, RangeImage then, Vec2 velocity) =>
        velocity * (now.Time - (double.IsNaN(then.Time) ? earlier.Time : then.Time));

    private Tally AskMoved(in Snapshot now, in Snapshot earlier, RangeImage then, Vec2 velocity) =>
        now.Ask(then, Clearance, -TravelSince(now, earlier, then, velocity), WasInRange(earlier, then)) + earlier.Ask(history.Current, Clearance, velocity * (now.Time - earlier.Time), true);

    /// <summary>What the answers for outlines left in place say, if a mover would have left this share of them.</summary>
    private double LogRatio(Tally still, double displaced, double leak)
    {
        var expected = leak + (1 - leak) * InView * displaced * (showsLegs ? 0.5 : 1);
        return Independence * (still.Contradicted * Math.Log(expected / leak) + still.Hit * Math.Log((1 - expected) / (1 - leak)));
    }

    /// <summary>The share of the outline that a travel takes off its old place. Sliding along itself, it changes only at its ends.</summary>
    private double ShareDisplaced(Vec2 travel)
    {
        var (axis, major, _) = sample.Spread.Eigen();
        var (blur, sight) = (Clearance + Column * sample.Range, sample.Mean.Widen().Unit);
        var length = EvenSpread.Length(major) + Margin;

        // Going sideways, it has left the whole of its outline after about a third of its depth.
        var depth = Math.Max(1, length * Math.Abs(sight.Dot(axis))) / 3;
        var lengthwise = (travel.Length - blur) / length;
        var crosswise = (Math.Abs(travel.Cross(axis)) - blur) / depth;
        return Math.Clamp(Math.Max(lengthwise, crosswise), 0, 1);
    }
}
