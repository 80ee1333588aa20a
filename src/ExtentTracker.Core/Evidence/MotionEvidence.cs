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

    /// <summary>Within this time the range to an object changes too little for it to have come into view, s.</summary>
    private const double Lately = 0.3;

    /// <summary>The most that free space says in one scan, either way.</summary>
    private const double Decisive = 4;

    /// <summary>How fast the fixed frame slips under a standing object, m/s; and a mover's typical speed when there is any doubt, m/s.</summary>
    private const double Drift = 0.05, SlowMover = 0.8;

    /// <summary>The degrees of freedom of Student's t for a measured displacement, which now and then is far out, and for the speeds of movers.</summary>
    private const double ErrorTail = 6, SpeedTail = 1;

    private double Leak => sample.IsEmbedded ? PorousLeak : SolidLeak;

    private double Clearance => Margin * scale + PoseError * sample.Range + history.Current.WaverAt(sample.Range);

    /// <param name="now">This view.</param>
    /// <param name="before">The earlier ones; not empty.</param>
    /// <param name="velocity">The filter's.</param>
    /// <param name="wheels">The axis along which alone it could move, if it is a vehicle.</param>
    /// <param name="trust">The most that a measured displacement says for motion: minus the log of how often such an object is misregistered.</param>
    /// <param name="isSettled">Whether it is believed to stand, so that a glance at the older scan will do if that finds nothing.</param>
    public double Weigh(in Snapshot now, in Snapshots before, Vec2 velocity, Vec2? wheels, double trust, bool isSettled)
    {
        ref readonly var oldest = ref before.Oldest;
        var meanVelocity = (now.Position - oldest.Position) / Math.Max(now.Time - oldest.Time, 1e-3);
        var slowly = FreeSpace(now, oldest, history.Earlier, meanVelocity, out var isUndisturbed);
        var lately = isSettled && isUndisturbed ? slowly : FreeSpace(now, before.Latest, history.Previous, velocity, out _);

        // A slow mover shows only over the longer time, and one that was hidden only over the shorter.
        var freeSpace = Math.Max(slowly, lately) > 0 ? Math.Max(slowly, lately) + Math.Min(Math.Min(slowly, lately), 0) : Math.Min(slowly, lately);

        // One wrong jump lies in every displacement that spans it, and must not count again in each.
        var isGoingOn = (now.Position - before.Latest.Position).Dot(meanVelocity) > meanVelocity.LengthSquared * (now.Time - before.Latest.Time) / 2;
        var total = Math.Clamp(freeSpace, -Decisive, Decisive) + Math.Clamp(Displacement(now, oldest, wheels), -Decisive / 2, isGoingOn ? trust : 0);

        // A speck may be another speck than the last, and then neither says anything of motion.
        var recognisable = standsFree && sample.Top - sample.Bottom > Snapshot.SeveralBeams ? RecognisableAlone : Recognisable;
        return total <= 0 ? total : IsBeamsOwn(velocity) ? 0 : total * sample.Returns / (sample.Returns + recognisable);
    }

    /// <summary>In a direction that neither view constrains, as along a rail, both hypotheses explain any displacement equally.</summary>
    private double Displacement(in Snapshot now, in Snapshot then, Vec2? wheels)
    {
        var (displacement, seconds) = (now.Position - then.Position, now.Time - then.Time);
        var standing = now.Error + then.Error + Sym2.Isotropic((Drift * seconds).Squared() + history.Current.WaverAt(sample.Range).Squared());
        var moving = standing + Sym2.Isotropic((SlowMover * seconds).Squared());
        var axis = wheels ?? standing.Eigen().Axis;
        return Along(axis) + (wheels is null ? Along(axis.Left) : Math.Max(Along(axis.Left) - 1, 0));

        double Along(Vec2 u)
        {
            double still = standing.Along(u), moved = moving.Along(u), squared = displacement.Dot(u).Squared();

            // Where the error outweighs a mover's travel, the two have the same tails.
            var tail = double.Lerp(SpeedTail, ErrorTail, still / moved);
            return LogStudent(squared, moved, tail) - LogStudent(squared, still, ErrorTail);
        }
    }

    /// <summary>But for a constant; the factor that depends on the tail is taken to first order.</summary>
    private static double LogStudent(double squared, double variance, double tail) =>
        -(Math.Log(variance) + (tail + 1) * Math.Log(1 + squared / (tail * variance)) + 1 / (2 * tail)) / 2;

    /// <summary>Whether a scan is so little older than a view of the object that it would have had returns from it too.</summary>
    private static bool WasInRange(in Snapshot earlier, RangeImage then) => then.Time >= earlier.Time - Lately;

    private static Vec2 TravelSince(in Snapshot now, in Snapshot earlier, RangeImage then, Vec2 velocity) =>
        velocity * (now.Time - (double.IsNaN(then.Time) ? earlier.Time : then.Time));

    /// <summary>On a wall that is seen at a grazing angle each firing is a cluster of its own, and slides along with the sensor.</summary>
    private bool IsBeamsOwn(Vec2 velocity)
    {
        var (now, before) = (history.Current, history.Previous);
        var sensor = (now.Origin - before.Origin).Xy / (now.Time - before.Time);
        var isOneFiring = 12 * sample.Spread.Along(sample.Mean.Widen().Unit.Left) < (Column * sample.Range).Squared();
        return isOneFiring && (velocity - sensor).Length < sensor.Length / 4;
    }

    /// <summary>Puts the outline now to an earlier scan, and an earlier outline to this scan: as they were, and as moved by a velocity.</summary>
    private double FreeSpace(in Snapshot now, in Snapshot earlier, RangeImage then, Vec2 velocity, out bool isUndisturbed)
    {
        var still = now.Ask(then, Clearance, default, WasInRange(earlier, then)) + earlier.Ask(history.Current, Clearance, default, true);
        isUndisturbed = still.Contradicted == 0;
        var displaced = ShareDisplaced(TravelSince(now, earlier, then, velocity));
        if (isUndisturbed)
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
