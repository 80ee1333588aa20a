using System.Numerics;
using ExtentTracker.Core.Extent;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Reading;
using ExtentTracker.Core.Visibility;

namespace ExtentTracker.Core.Evidence;

/// <summary>
/// The log-likelihood ratio of "it moves" to "it stands" for one lidar view. The visible part of a standing object changes all
/// the time, so only two things count: how far its surface and its seen ends were measured to have gone, and the space that it
/// has entered and vacated.
/// </summary>
/// <param name="sample">The object now.</param>
/// <param name="history">That lidar's scans.</param>
/// <param name="scale">How small the scene is against a road's.</param>
/// <param name="showsLegs">Whether it may be a walker's legs alone, of which one stands while the other swings.</param>
/// <param name="standsFree">Whether there is open space to both sides of it.</param>
internal readonly ref struct MotionEvidence(ClusterSample sample, ScanHistory history, double scale, bool showsLegs, bool standsFree)
{
    /// <summary>How far a beam must pass beyond a point, for range noise and the error of a pose: m, and m for each metre of range.</summary>
    private const double Margin = 0.17, PoseError = 0.003;

    /// <summary>The width of one column of the range image, rad.</summary>
    private const double Column = 0.006;

    /// <summary>The share of a solid's outline that is seen through all the same, at windows and edges, and how many points that belief is worth.</summary>
    private const double SolidLeak = 0.03, LeakWeight = 8;

    /// <summary>The same share for leaves and wire, whose returns come and go with the range.</summary>
    private const double PorousLeak = 0.15;

    /// <summary>The share of the places that an object has left or entered which are in view.</summary>
    private const double InView = 0.7;

    /// <summary>Neighbouring points and successive scans err together, so each counts for this share of an independent one.</summary>
    private const double Independence = 0.35;

    /// <summary>With this many returns, a cluster is as likely to be the same thing as the last as to be another; and one that stands upright by itself.</summary>
    private const double Recognisable = 25, RecognisableAlone = 8;

    /// <summary>How far apart two specks may be and yet be taken for one that has moved, m.</summary>
    private const float Mistakable = 1;

    /// <summary>Within this time the range to an object changes too little for it to have come into view, s.</summary>
    private const double Lately = 0.3;

    /// <summary>The most that free space says in one scan, either way.</summary>
    private const double Decisive = 4;

    private double Leak => sample.IsEmbedded ? PorousLeak : SolidLeak;

    private double Clearance => Margin * scale + PoseError * sample.Range + history.Current.WaverAt(sample.Range);

    /// <param name="now">This view.</param>
    /// <param name="before">The earlier ones; not empty.</param>
    /// <param name="velocity">The filter's.</param>
    /// <param name="wheels">The axis along which alone it could move, if it is a vehicle.</param>
    /// <param name="trust">The most that a measured displacement says for motion: minus the log of how often such an object is misregistered.</param>
    /// <param name="belief">So far.</param>
    public MotionCue Weigh(in Snapshot now, in Snapshots before, Vec2 velocity, Vec2? wheels, double trust, in MotionBelief belief)
    {
        var measured = Displacement.OfBody(now, before);
        var rival = belief.HasStood || !belief.HasMoved ? Displacement.OfEnds(now, before, sample.Range) : measured;
        var sinceOldest = AskStill(now, before.Oldest, history.Earlier);

        // The ends of a wall keep pace with the sensor where it fades out of range. Only a beam that went through can tell it from a lorry alongside.
        if (belief.HasStood && sinceOldest.Passed == 0 && KeepsPace(rival.Velocity))
        {
            return default;
        }

        // For something that is believed to stand, a glance at the older scan will do if that finds nothing.
        var slowly = FreeSpace(sinceOldest, now, before.Oldest, history.Earlier, measured.Velocity);
        var lately = belief.IsSettled && sinceOldest.Contradicted == 0 ? slowly
            : FreeSpace(AskStill(now, before.Latest, history.Previous), now, before.Latest, history.Previous, velocity);
        var (total, isNews) = (Total(measured, slowly, lately, wheels, trust), false);

        // A filter that is held still cannot say how the object would be moving if it were. Its ends can.
        if (belief.HasStood && (rival.Shift - measured.Shift).Length > ExtentBelief.EndNoise)
        {
            var rivalTotal = Total(rival, FreeSpace(sinceOldest, now, before.Oldest, history.Earlier, rival.Velocity), lately, wheels, trust);
            var gain = rivalTotal - Math.Max(total, 0);
            (measured, total, velocity) = gain > 0 ? (rival, rivalTotal, rival.Velocity) : (measured, total, velocity);
            isNews = gain > 1;
        }

        // As a lidar drives past, its rings slide over a bonnet and draw the registration along. Until a beam confirms the shift, it is checked.
        if (!belief.HasStood && !belief.HasMoved && sinceOldest.Passed == 0)
        {
            var hasJerked = belief.IsMoving && wheels is not null && !measured.IsGoingOn;
            total += total > 0 ? Math.Clamp(rival.LogRatioOf(measured), -Decisive, 0) : 0;
            total = hasJerked ? Math.Min(total, -Decisive / 2) : total;
        }

        // A speck may be another speck than the last, and then neither says anything of motion.
        var isAlone = history.Current.IsPlanar && IsAlone();
        var recognisable = standsFree && (isAlone || sample.Top - sample.Bottom > Snapshot.SeveralBeams) ? RecognisableAlone : Recognisable;
        total = total <= 0 ? total : IsBeamsOwn(velocity) ? 0 : total * sample.Returns / (sample.Returns + recognisable);
        return new(total, measured.Seconds, measured.Velocity) { IsNews = isNews, IsAlone = isAlone };
    }

    /// <summary>Whether nothing stands near it that it could be mistaken for, as one leg of a chair is for the next.</summary>
    private bool IsAlone()
    {
        var own = (float)(Math.Sqrt(3 * Math.Max(sample.Spread.Trace, 0)) + sample.Pitch);
        var (reach, drift) = (new Vector2(own + Mistakable), sample.Velocity.Narrow());
        foreach (ref readonly var cell in sample.CellsWithin(sample.Mean - reach, sample.Mean + reach))
        {
            var distance = Vector2.Distance(cell.Position - drift * cell.Time, sample.Mean);
            if (!cell.IsRoadUser && distance > own && distance < own + Mistakable)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Of the free space over the longer and the shorter time, and of the measured shift.</summary>
    private double Total(in Displacement measured, double slowly, double lately, Vec2? wheels, double trust)
    {
        // A slow mover shows only over the longer time, and one that was hidden only over the shorter.
        var freeSpace = Math.Max(slowly, lately) > 0 ? Math.Max(slowly, lately) + Math.Min(Math.Min(slowly, lately), 0) : Math.Min(slowly, lately);
        var shift = measured.LogRatio(wheels, history.Current.WaverAt(sample.Range));
        return Math.Clamp(freeSpace, -Decisive, Decisive) + Math.Clamp(shift, -Decisive / 2, measured.IsGoingOn ? trust : 0);
    }

    /// <summary>Whether a scan is so little older than a view of the object that it would have had returns from it too.</summary>
    private static bool WasInRange(in Snapshot earlier, RangeImage then) => then.Time >= earlier.Time - Lately;

    private static Vec2 TravelSince(in Snapshot now, in Snapshot earlier, RangeImage then, Vec2 velocity) =>
        velocity * (now.Time - (double.IsNaN(then.Time) ? earlier.Time : then.Time));

    /// <summary>On a wall that is seen at a grazing angle each firing is a cluster of its own, and slides along with the sensor.</summary>
    private bool IsBeamsOwn(Vec2 velocity) => 12 * sample.Spread.Along(sample.Mean.Widen().Unit.Left) < (Column * sample.Range).Squared() && KeepsPace(velocity);

    private bool KeepsPace(Vec2 velocity)
    {
        var (now, before) = (history.Current, history.Previous);
        var sensor = (now.Origin - before.Origin).Xy / (now.Time - before.Time);
        return (velocity - sensor).Length < sensor.Length / 4;
    }

    /// <summary>Puts the outline now to an earlier scan, and an earlier outline to this scan.</summary>
    private Tally AskStill(in Snapshot now, in Snapshot earlier, RangeImage then) =>
        now.Ask(then, Clearance, default, WasInRange(earlier, then)) + earlier.Ask(history.Current, Clearance, default, true);

    /// <summary>Weighs those answers against what a mover at this velocity would have given.</summary>
    private double FreeSpace(Tally still, in Snapshot now, in Snapshot earlier, RangeImage then, Vec2 velocity)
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
        return LogRatio(still, displaced, leak) + Independence * unexplained * Math.Log(Leak);
    }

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
        var length = Math.Sqrt(12 * Math.Max(major, 0)) + Margin;
        var depth = Math.Max(1, length * Math.Abs(sight.Dot(axis))) / 3;
        var lengthwise = (travel.Length - blur) / length;
        var crosswise = (Math.Abs(travel.Cross(axis)) - blur) / depth;
        return Math.Clamp(Math.Max(lengthwise, crosswise), 0, 1);
    }
}
