using ExtentTracker.Core.Extent;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models;
using ExtentTracker.Core.Segmentation;
using ExtentTracker.Core.Visibility;

namespace ExtentTracker.Core.Tracking;

/// <summary>Updates one track at a time from its lidar clusters. It writes to nothing but that track, so each thread can have one.</summary>
internal sealed class TrackUpdater(TrackerOptions options, Clusters clusters, StreetDirections streets)
{
    /// <summary>Typical of automotive lidars, m.</summary>
    private const double RangeNoise = 0.03;

    /// <summary>Structure that has not changed is read afresh once in so many scans.</summary>
    private const int RestScans = 4;

    private readonly double _scale = options.Segmentation.Scale;
    private readonly View _view = new(clusters);
    private readonly BoxReader _reader = new(new(options.LinearSpline.GetDictionary()), options.Segmentation.Scale);

    public void Update(Track track, ReadOnlySpan<int> parts, in Scan scan, SightHistory sights)
    {
        if (parts.IsEmpty)
        {
            Miss(track, scan.Time, sights.Current);
        }
        else if (IsUnchanged(track, parts, scan))
        {
            track.Existence.HitByLidar(scan.Time, clusters[parts[0]].Points);
        }
        else
        {
            Correct(track, parts, scan, sights);
        }
    }

    private bool IsUnchanged(Track track, ReadOnlySpan<int> parts, in Scan scan)
    {
        if (!track.IsResting || parts.Length > 1 || (track.Existence.Hits + track.Id) % RestScans == 0)
        {
            return false;
        }

        // The mean of a long outline wanders as its ends come and go.
        ref readonly var cluster = ref clusters[parts[0]];
        var moved = (scan.SensorPose.Position.Xy + cluster.Mean.Widen() - track.SeenCentre).Length;
        return moved < 0.15 * _scale + 0.05 * cluster.Diagonal && Math.Abs(cluster.Count - track.Cells) <= 2 + track.Cells / 4;
    }

    private void Correct(Track track, ReadOnlySpan<int> parts, in Scan scan, SightHistory sights)
    {
        var seconds = scan.Time - track.Existence.SeenAt;
        track.Wake();
        _view.Gather(parts, scan.SensorPose.Position, track.SweepVelocity);
        var (fix, afresh) = _reader.Read(track, _view, sights, streets.At(track.Box.Position));
        (track.Cells, track.SeenCentre) = (_view.Cells, _view.Origin.Xy + _view.Mean.Widen());
        track.Existence.HitByLidar(scan.Time, _view.Returns);
        track.Follow(fix, _view.Time, _view.Velocity);
        if (!track.Extent.IsOversize && track.Motion.Observe(_view, sights, fix, track.Box.Velocity) is { } velocity)
        {
            track.LetGo(fix, velocity);
        }

        track.Decide(seconds);
        track.IsOnEgo = RidesOnEgo(track, scan);
        if (track.IsTraced = !track.IsRoadUser && (fix.Size.X > 1.5 * _scale || track.Class.HasPrior))
        {
            StructureOutline.Trace(_view, track.Object.Outline);
        }

        if (track.Shape.Kind is { } kind)
        {
            var observation = new Observation
            {
                Points = _view.Sample(kind.Points),
                Sensor = sights.Current.OriginFor(fix.Centre.Xy),
                Noise = scan.RangeNoise > 0 ? scan.RangeNoise : RangeNoise,
                Coverage = Coverage.Facing,
                Box = ForModel(track, fix),
            };
            track.Attention.SetPoints(observation.Points);
            track.Attention.SetInnovation(track.Shape.Update(observation, track.Estimate, track.Motion.IsMoving, afresh));
        }
    }

    /// <summary>The fix with the velocity as it now stands. When a standing object's box has moved, that is a better view and not motion.</summary>
    private BoxFix ForModel(Track track, in BoxFix fix)
    {
        var centre = fix.Centre + ((_view.Velocity - track.SweepVelocity) * _view.Time).WithZ(0);
        var revision = track.Motion.IsMoving || track.Shape.Model is null ? default : track.Box.Position - track.Shape.Model.Estimate.Centre.Xy - fix.Shift;
        return fix with { Centre = centre, Shift = fix.Shift + (revision.Length > options.Segmentation.Tolerance / 3 ? revision : default) };
    }

    /// <summary>A mirror or an aerial: small, off the ground, right beside the footprint, and keeping pace with the ego.</summary>
    private bool RidesOnEgo(Track track, in Scan scan)
    {
        var (ego, reach) = (options.Ego, 0.7 * _scale);
        if (_view.Range > ego.Front + ego.Rear + ego.Width || _view.Bottom < Ends.Sill || 12 * _view.Spread.Trace > reach * reach)
        {
            return false;
        }

        var at = scan.EgoPose.Inverse.Apply(_view.Summit);
        var velocity = scan.EgoTwist.Linear.Xy;
        return Math.Abs(at.Y) < ego.Width / 2 + reach && at.X < ego.Front + reach && at.X > -ego.Rear - reach
            && (track.Box.Velocity - velocity).Length < (track.IsOnEgo ? 1 : 0) + 0.2 * velocity.Length - 0.4;
    }

    private void Miss(Track track, double time, RangeImage image)
    {
        var margin = options.Segmentation.Tolerance + Math.Sqrt(track.Motion.IsMoving ? track.Box.PositionCovariance.Trace : 0);
        track.Existence.Miss(time, track.Motion.Look(image, track.SweepVelocity, margin), track.Patience);
        track.Coast();
    }
}
