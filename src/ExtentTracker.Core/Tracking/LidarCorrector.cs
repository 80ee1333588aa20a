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
    private readonly List<(float Range, int Cluster)> _unclaimed = new(1024);
    private readonly List<Track?> _owners = new(2048);
    private Func<int, long>? _idOfCluster;

    /// <summary>The id of the track that owns a cluster of the latest scan; zero for none.</summary>
    public Func<int, long> IdOfCluster => _idOfCluster ??= cluster => _owners[cluster]?.Id ?? 0;

    public void Correct(TrackList tracks, Matches matches, in Scan scan, SightHistory sights)
    {
        _owners.Clear();
        _unclaimed.Clear();
        for (var c = 0; c < clusters.Count; c++)
        {
            _owners.Add(matches.OwnerOf(c) is >= 0 and var owner ? tracks.All[owner] : null);
            if (_owners[c] is null && clusters[c].Points >= FewestReturns)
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
                var couldBeFast = clusters[c].Points >= 5 && (clusters[c].Top > 0.6 || scan.Kind == SensorKind.PlanarLidar);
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
        var (fix, afresh) = _reader.Read(track, _view, sights, scan);
        track.Cells = _view.Cells;
        track.Existence.HitByLidar(scan.Time, _view.Returns);
        track.Follow(fix, _view.Time, _view.Velocity, seconds);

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
                Box = fix with { Centre = fix.Centre + ((_view.Velocity - track.SweepVelocity) * _view.Time).WithZ(0) },
            };
            track.Attention.SetPoints(observation.Points);
            track.Attention.SetInnovation(track.Shape.Update(observation, track.Estimate, track.Motion.IsMoving, afresh));
        }
    }

    private void Miss(Track track, double time, RangeImage image)
    {
        var margin = options.Segmentation.Tolerance + Math.Sqrt(track.Motion.IsMoving ? track.Box.PositionCovariance.Trace : 0);
        track.Existence.Miss(time, track.Motion.Look(image, track.SweepVelocity, margin), track.Patience);
        track.Coast();
    }
}
