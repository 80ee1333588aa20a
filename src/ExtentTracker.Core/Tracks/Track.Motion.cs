using ExtentTracker.Core.Evidence;
using ExtentTracker.Core.Extent;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Views;

namespace ExtentTracker.Core.Tracks;

/// <summary>How a track takes in the evidence that it moves, and what that changes in its filter.</summary>
internal sealed partial class Track
{
    /// <summary>How far the middle of a sparse view wanders on its body, m.</summary>
    private const double Ragged = 0.7;

    /// <summary>The returns of one ring that show a surface. Among ground and clutter, it takes two such rings to show an object.</summary>
    private const int FewestInRing = 4;

    /// <summary>More than one step of a usual lidar, s.</summary>
    private const double ShortestPath = 0.15;

    /// <summary>Views that follow each other sooner than the fastest lidar's are of two sensors, and show no velocity, s.</summary>
    private const double ShortestStep = 0.02;

    /// <summary>For so many views, the matches that gave it its velocity are as likely to be wrong as the next one.</summary>
    private const int Unproven = 7;

    /// <summary>Three rings across a car. With fewer returns, which part of it they meet changes its ends as much as motion does.</summary>
    private const int FewestForEnds = 25;

    /// <summary>How far its ends lay from its frame in the latest view, and when the two last agreed.</summary>
    private (Vec2 Offset, double Since) _lag;

    /// <summary>Decides whether it moves, and which way round, with one more scan's evidence.</summary>
    /// <param name="cue">That evidence.</param>
    /// <param name="seconds">Since the last decision.</param>
    /// <param name="speedSpread">As in <see cref="MoverPrior"/>.</param>
    public void Decide(in MotionCue cue, double seconds, double speedSpread = double.PositiveInfinity)
    {
        // A few stray returns can string themselves into a path.
        var isSpeck = MostReturns > 0 && MostReturns < (cue.IsAlone ? 1 : 2) * FewestInRing;
        var (wasHeld, roadUser) = (Motion.HasStood, isSpeck ? 0 : Resemblance);
        Motion = Motion.Updated(cue, Velocity, VelocityCovariance, new(roadUser, Class.IsVehicle ? roadUser : 0, _scale, speedSpread), seconds);
        if (Motion.IsMoving)
        {
            _front.Observe(Velocity.Dot(Axis), seconds);
        }

        if (wasHeld && cue is { LogRatio: > 0, Seconds: > 0 })
        {
            Release(cue);
        }
        else if (!wasHeld && Class.IsVehicle && cue.Seconds > ShortestPath)
        {
            Recover(cue, seconds);
        }
    }

    /// <summary>
    /// Before an update. Ends that contradict the prediction are mostly misread, and count for little. But in a young track's
    /// fullest view, or twice in a row, they put its velocity in doubt. Else the memory fills with misplaced views, which bear out the error.
    /// </summary>
    private void HeedEnds(in Ends ends, double time, int returns)
    {
        var isYoung = Views < Unproven;
        var mayRoll = (isYoung || !Motion.HasStood) && Extent.IsBounded && Box.Size.X > RoadUserSizes.ShortestBicycle;
        var offset = mayRoll && returns >= FewestForEnds ? BoxMeasurement.Lag(_body.Kinematics, Extent, ends) : default;
        var isBelieved = offset != default && ((isYoung && returns >= MostReturns) || offset.Dot(_lag.Offset) > 0);
        if (isBelieved && time - _lag.Since is > ShortestStep and var seconds)
        {
            _body.Release(_body.Kinematics.Velocity + offset / seconds, probability: 1, seconds);
            _snapshots.Blur(Sym2.Outer(offset));
        }

        _lag = offset == default || isBelieved ? (default, time) : (offset, _lag.Since);
    }

    /// <summary>Eases the hold on it, as far as the evidence now doubts that it stands.</summary>
    private void Release(in MotionCue cue)
    {
        _body.Release(cue.Velocity, Motion.Doubt, cue.Seconds / 2);
        if (cue.IsNews)
        {
            // A view whose ends are all in doubt places nothing, and would only draw the box out into a streak.
            _body.MeasureVelocity(cue.Velocity, (Ragged / cue.Seconds).Squared() / Motion.Doubt);
        }

        Changed();
    }

    /// <summary>
    /// After a wrong first match, the views keep pulling the body back onto its path, but a filter that is sure of its velocity
    /// takes that for braking. So where the velocity is at odds with the path, it is doubted by the difference.
    /// </summary>
    private void Recover(in MotionCue cue, double seconds)
    {
        var difference = cue.Velocity - (Velocity - _body.Kinematics.Acceleration * (cue.Seconds / 2));
        var covariance = VelocityCovariance + Sym2.Isotropic((ExtentBelief.EndNoise / cue.Seconds).Squared());
        if (covariance.Inverse.Along(difference) > Outlier.SquaredDeviations)
        {
            _body.Release(Velocity + difference, probability: 1, seconds);
            Changed();
        }
    }
}
