using ExtentTracker.Core.Association;
using ExtentTracker.Core.Classification;
using ExtentTracker.Core.Extent;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models;
using ExtentTracker.Core.Segmentation;
using ExtentTracker.Core.Visibility;

namespace ExtentTracker.Core.Tracking;

/// <summary>Corrects the tracks with a lidar scan's clusters, and starts tracks on the clusters left over.</summary>
internal sealed class LidarCorrector(TrackerOptions options, Clusters clusters, Classifier classifier)
{
    private const int FewestReturns = 3;

    /// <summary>Typical of automotive lidars, m.</summary>
    private const double RangeNoise = 0.03;

    private readonly View _view = new(clusters);
    private readonly BoxReader _reader = new(classifier, options.Segmentation.Scale);
    private readonly StreetDirections _streets = new();
    private readonly List<(float Range, int Cluster)> _unclaimed = new(1024);
    private readonly List<Track?> _owners = new(2048);
    private Func<int, long>? _idOfCluster;

    /// <summary>The id of the track that owns a cluster of the latest scan; zero for none.</summary>
    public Func<int, long> IdOfCluster => _idOfCluster ??= cluster => _owners[cluster]?.Id ?? 0;

    public void Reset() => _streets.Clear();

    public void Correct(TrackList tracks, Matches matches, in Scan scan, SightHistory sights)
    {
        SurveyStreets(tracks.All, scan);
        _owners.Clear();
        _unclaimed.Clear();
        for (var c = 0; c < clusters.Count; c++)
        {
            _owners.Add(matches.OwnerOf(c) is >= 0 and var owner ? tracks.All[owner] : null);
            if (_owners[c] is { IsRoadUser: true })
            {
                foreach (var cell in clusters.CellsOf(c))
                {
                    clusters.Grid.Cells[cell].IsRoadUser = true;
                }
            }
            else if (_owners[c] is null && clusters[c].Points >= FewestReturns)
            {
                _unclaimed.Add((clusters[c].Mean.LengthSquared(), c));
            }
        }

        for (var t = 0; t < tracks.All.Length; t++)
        {
            if (matches.ItemsOf(t) is { IsEmpty: false } parts)
            {
                Correct(tracks.All[t], parts, scan, sights);
            }
            else
            {
                Miss(tracks.All[t], scan.Time, sights.Current);
            }
        }

        StartTracks(tracks, scan, sights);
    }

    private void SurveyStreets(ReadOnlySpan<Track> tracks, in Scan scan)
    {
        _streets.Begin(scan.Time, scan.EgoPose.Orientation.Yaw);
        foreach (var track in tracks)
        {
            // Longer than any vehicle is wide, so there is no doubt which way it lies.
            if (track is { Class: { IsVehicle: true, Best: > 0 }, Extent.Length.Least: > 3, Box.Estimate: { YawVariance: < 0.02 } box })
            {
                _streets.Add(box.Centre.Xy, box.Yaw);
            }
        }
    }

    /// <summary>A mirror or an aerial: small, off the ground, right beside the footprint, and keeping pace with the ego.</summary>
    private bool RidesOnEgo(Track track, in Scan scan)
    {
        var (ego, reach) = (options.Ego, 0.7 * options.Segmentation.Scale);
        if (_view.Range > ego.Front + ego.Rear + ego.Width || _view.Bottom < Ends.Sill || 12 * _view.Spread.Trace > reach * reach)
        {
            return false;
        }

        var at = scan.EgoPose.Inverse.Apply(_view.Summit);
        var velocity = scan.EgoTwist.Linear.Xy;
        return Math.Abs(at.Y) < ego.Width / 2 + reach && at.X < ego.Front + reach && at.X > -ego.Rear - reach
            && (track.Box.Velocity - velocity).Length < (track.IsOnEgo ? 1 : 0) + 0.2 * velocity.Length - 0.4;
    }

    private void StartTracks(TrackList tracks, in Scan scan, SightHistory sights)
    {
        if (_unclaimed.Count > tracks.Room)
        {
            _unclaimed.Sort();
        }

        foreach (var (_, c) in _unclaimed)
        {
            if ((_owners[c] = tracks.Add()) is { } track)
            {
                // Only what could be part of a vehicle is looked for a vehicle's travel away.
                var couldBeFast = (clusters[c].Points >= 5 || clusters[c].Mean.Length() > 50) && (clusters[c].Top > 0.6 || scan.Kind == SensorKind.PlanarLidar);
                var centre = scan.SensorPose.Position + clusters[c].Mean.Widen().WithZ(0);
                track.Start(scan.Time, centre, scan.EgoPose.Orientation.Yaw, (couldBeFast ? 15 : 2) * options.Segmentation.Scale);
                Correct(track, [c], scan, sights);
            }
        }
    }

    private void Correct(Track track, ReadOnlySpan<int> parts, in Scan scan, SightHistory sights)
    {
        var seconds = scan.Time - track.Existence.SeenAt;
        _view.Gather(parts, scan.SensorPose.Position, track.SweepVelocity);
        var (fix, afresh) = _reader.Read(track, _view, sights, _streets.At(track.Box.Position));
        track.Cells = _view.Cells;
        track.Existence.HitByLidar(scan.Time, _view.Returns);
        track.Follow(fix, _view.Time, _view.Velocity);
        if (!track.Extent.IsOversize && track.Motion.Observe(_view, sights, fix, track.Box.Velocity, options.Segmentation.Scale) is { } velocity)
        {
            track.LetGo(fix, velocity);
        }

        track.Decide(seconds);
        track.IsOnEgo = RidesOnEgo(track, scan);

        if (track.IsTraced = !track.IsRoadUser && (fix.Size.X > 1.5 * options.Segmentation.Scale || track.Class.HasPrior))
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

    private void Miss(Track track, double time, RangeImage image)
    {
        var margin = options.Segmentation.Tolerance + Math.Sqrt(track.Motion.IsMoving ? track.Box.PositionCovariance.Trace : 0);
        track.Existence.Miss(time, track.Motion.Look(image, track.SweepVelocity, margin), track.Patience);
        track.Coast();
    }
}
