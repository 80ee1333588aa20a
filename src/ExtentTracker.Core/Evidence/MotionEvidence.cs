using System.Numerics;
using ExtentTracker.Core.Extent;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Numerics;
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
/// <param name="space">The same object's free space.</param>
/// <param name="standsFree">Whether there is open space to both sides of it.</param>
/// <param name="isWholeSlice">Whether it is a lone ring with two free ends.</param>
internal readonly ref struct MotionEvidence(ClusterSample sample, ScanHistory history, FreeSpace space, bool standsFree, bool isWholeSlice)
{
    /// <summary>With this many returns, a cluster is as likely to be the same thing as the last as to be another; and one that stands upright by itself.</summary>
    private const double Recognisable = 25, RecognisableAlone = 8;

    /// <summary>How far apart two specks may be and yet be taken for one that has moved, m.</summary>
    private const float Mistakable = 1;

    /// <summary>More than two steps of a usual lidar, s.</summary>
    private const double ShortestRun = 0.25;

    /// <summary>The most that free space says in one scan, either way.</summary>
    private const double Decisive = 4;

    private Vec2 SensorVelocity => (history.Current.Origin - history.Previous.Origin).Xy / (history.Current.Time - history.Previous.Time);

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
        var sinceOldest = space.AskStill(now, before.Oldest, history.Earlier);

        // A steady run takes two wrong measurements that agree, which is as much rarer again as one is. So does a shift that the ends bear out.
        var isRunning = !belief.HasStood && IsRunning(measured, sinceOldest);
        var isBorneOut = !belief.HasMoved && rival.BearsOut(measured, wheels);
        trust *= (isRunning || isBorneOut ? 2 : 1) * (belief.HasMoved ? 1 : SharedSight(sinceOldest));

        // The ends of a wall keep pace with the sensor where it fades out of range. Only a beam that went through can tell it from a lorry alongside.
        if (belief.HasStood && sinceOldest.Passed == 0 && KeepsPace(rival.Velocity))
        {
            return default;
        }

        // For something that is believed to stand, a glance at the older scan will do if that finds nothing.
        var slowly = WeighSpace(sinceOldest, now, before.Oldest, measured);
        var lately = belief.IsSettled && sinceOldest.Contradicted == 0 ? slowly
            : space.Weigh(space.AskStill(now, before.Latest, history.Previous), now, before.Latest, history.Previous, velocity);
        var (total, isNews) = (Total(measured, slowly, lately, wheels, trust, belief), false);

        // A filter that is held still cannot say how the object would be moving if it were. Its ends can.
        if (belief.HasStood && (rival.Shift - measured.Shift).Length > ExtentBelief.EndNoise)
        {
            var rivalTotal = Total(rival, space.Weigh(sinceOldest, now, before.Oldest, history.Earlier, rival.Velocity), lately, wheels, trust, belief);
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

        var isAlone = history.Current.IsPlanar && IsAlone();
        var isUnderWay = isRunning || (wheels is not null && sinceOldest.Passed > 0);
        total *= total <= 0 ? 1 : IsBeamsOwn(velocity) ? 0 : Sameness(isAlone, isUnderWay, RingSlide(measured, belief) != default);
        return new(total, measured.Seconds, measured.Velocity)
        {
            Possible = measured.Possible,
            IsNews = isNews,
            IsAlone = isAlone,
            IsFreestanding = standsFree && sample.Bottom < EndFinder.Waist,
        };
    }

    /// <summary>
    /// How far a shift is to be trusted, from 0 to 1. Through a gap, a passing sensor sees another piece of a wall or a fence in each
    /// scan. Two views with under half of their lines of sight in common may be two such pieces, unless a beam has gone through one.
    /// </summary>
    private static double SharedSight(in Tally still) => still.Passed > 0 ? 1 : Math.Min(2 * (1 - still.Hidden), 1);

    /// <summary>
    /// The free space since the oldest view. Where beams have gone through, something has changed, and the shift's own faults must
    /// not speak against that: a part that no view measured, or one wrong jump, after which the latest step is the better guess.
    /// </summary>
    private double WeighSpace(in Tally still, in Snapshot now, in Snapshot oldest, in Displacement measured)
    {
        var byMean = space.Weigh(still, now, oldest, history.Earlier, still.Contradicted > 0 ? measured.SeenVelocity : measured.Velocity);
        return still.Passed == 0 || measured.IsGoingOn ? byMean : Math.Max(byMean, space.Weigh(still, now, oldest, history.Earlier, measured.LastVelocity));
    }

    /// <summary>Whether it keeps a steady course faster than anyone runs. Matches from one post of a fence to the next do too, but leave each post in its place.</summary>
    private bool IsRunning(in Displacement measured, in Tally still) =>
        measured is { Seconds: > ShortestRun, IsSteady: true } && measured.Velocity.Length > RoadUserSpeeds.Running
        && !KeepsPace(measured.Velocity) && still.Hit <= still.Contradicted;

    /// <summary>The probability that this view is of the same thing as the earlier ones. A speck may be another speck than the last, and then neither says anything of motion.</summary>
    private double Sameness(bool isAlone, bool isUnderWay, bool ringsSlide)
    {
        var standsOut = standsFree && (isAlone || sample.Top - sample.Bottom > Snapshot.SeveralBeams);

        // A ring that is as wide as a car, and free at both ends, is no speck however few its returns are.
        var spansAVehicle = isWholeSlice && !ringsSlide && sample.IsLongerThan(RoadUserSizes.NarrowestCar);
        return sample.Returns / (sample.Returns + (standsOut || spansAVehicle || isUnderWay ? RecognisableAlone : Recognisable));
    }

    /// <summary>Whether nothing stands near it that it could be mistaken for, as one leg of a chair is for the next.</summary>
    private bool IsAlone()
    {
        var own = (float)EvenSpread.Length(sample.Spread.Trace) / 2 + sample.Grid.Pitch;
        var (reach, drift) = (new Vector2(own + Mistakable), sample.Velocity.Narrow());
        foreach (var run in sample.Grid.CellsWithin(sample.Mean - reach, sample.Mean + reach))
        {
            var cells = sample.Grid.Columns.From(run.First);
            var (x, y) = cells.OffsetFrom(sample.Mean, drift);
            var distance = Vector.SquareRoot(x * x + y * y);
            if ((run.IsInside & ~cells.IsRoadUser & distance.Above(own) & distance.Below(own + Mistakable)) != Vector<int>.Zero)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Of the free space over the longer and the shorter time, and of the measured shift.</summary>
    private double Total(in Displacement measured, double slowly, double lately, Vec2? wheels, double trust, in MotionBelief belief)
    {
        // A slow mover shows only over the longer time, and one that was hidden only over the shorter.
        var freeSpace = Math.Max(slowly, lately) > 0 ? Math.Max(slowly, lately) + Math.Min(Math.Min(slowly, lately), 0) : Math.Min(slowly, lately);
        var error = measured.Error + (wheels is null ? default : RingSlide(measured, belief));
        var shift = (measured with { Error = error }).LogRatio(wheels, history.Current.WaverAt(sample.Range));
        return Math.Clamp(freeSpace, -Decisive, Decisive) + Math.Clamp(shift, -Decisive / 2, measured.IsGoingOn ? trust : 0);
    }

    /// <summary>
    /// The covariance of a false shift. As a lidar closes in, each ring climbs a bonnet or a windscreen and so slides away.
    /// Rings that lie close together show the slope, and then the registration allows for it.
    /// </summary>
    private Sym2 RingSlide(in Displacement measured, in MotionBelief belief)
    {
        // Half of a windscreen's height, and the height of its foot, m.
        const double FarApart = 0.3, Scuttle = 1;

        // How far a ring slides for each metre that it climbs a bonnet. What has stood is held in place, and shows no more than a 45 degree slope gives.
        const double Run = 2.5;
        var sight = sample.Mean.Widen().Unit;
        var closing = SensorVelocity.Dot(sight) * measured.Seconds;
        var climb = closing * (sample.Origin.Z - sample.Ground - Scuttle) / sample.Range;
        var slide = belief.HasStood || belief.HasMoved ? climb : Run * climb;
        return history.Current.BeamGap * sample.Range > FarApart && closing * measured.Shift.Dot(sight) > 0 ? Sym2.Outer(sight * slide) : default;
    }

    /// <summary>On a wall that is seen at a grazing angle each firing is a cluster of its own, and slides along with the sensor.</summary>
    private bool IsBeamsOwn(Vec2 velocity) => EvenSpread.Length(sample.Spread.Along(sample.Mean.Widen().Unit.Left)) < FreeSpace.Column * sample.Range && KeepsPace(velocity);

    private bool KeepsPace(Vec2 velocity) => Displacement.AreAlike(velocity, SensorVelocity);
}
