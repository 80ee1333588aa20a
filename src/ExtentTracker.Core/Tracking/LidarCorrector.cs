using System.Runtime.InteropServices;
using ExtentTracker.Core.Association;
using ExtentTracker.Core.Classification;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Numerics;
using ExtentTracker.Core.Reading;
using ExtentTracker.Core.Segmentation;
using ExtentTracker.Core.Tracks;
using ExtentTracker.Core.Visibility;

namespace ExtentTracker.Core.Tracking;

/// <summary>Corrects the tracks with a lidar scan's clusters, and starts tracks on the clusters left over.</summary>
internal sealed class LidarCorrector : IPartedWork
{
    private const int FewestReturns = 3, FewestOfVehicle = 5, TracksInPart = 8, MostEvicted = 8;

    /// <summary>The spread of a new track's speed, m/s, and the height below which it is no vehicle, m.</summary>
    private const double VehicleSpeed = 15, WalkingSpeed = 2, KneeHeight = 0.6;

    /// <summary>A vehicle shows its street's direction if it is longer than any is wide, m, and its yaw is known to 8 degrees, rad^2.</summary>
    private const double Oblong = 3, Directed = 0.02;

    /// <summary>A track gives way only to a cluster that is a tenth nearer, so that two do not take turns; as a factor on the squared range.</summary>
    private const double Farther = 1.2;

    private readonly TrackerOptions _options;
    private readonly double _briskest;
    private readonly Clusters _clusters;
    private readonly Matches _matches;
    private readonly TrackList _tracks;
    private readonly WorkerPool _workers;
    private readonly TrackUpdater[] _updaters;
    private readonly StreetDirections _streets = new();
    private readonly List<(float RangeSquared, int Cluster)> _unclaimed = new(4096);
    private readonly List<Track?> _owners = new(8192);
    private (Scan Scan, ScanHistory? Sights) _current;

    public LidarCorrector(TrackerOptions options, Classifier classifier, Clusters clusters, Matches matches, TrackList tracks, WorkerPool workers)
    {
        (_options, _clusters, _matches, _tracks, _workers) = (options, clusters, matches, tracks, workers);
        _briskest = Math.Clamp(classifier.SpeedSpread, WalkingSpeed, VehicleSpeed);
        _updaters = [.. Enumerable.Range(0, workers.Size).Select(_ => new TrackUpdater(options, clusters, _streets, _briskest * options.Segmentation.Scale))];
        IdOfCluster = cluster => _owners[cluster]?.Id ?? 0;
    }

    /// <summary>The id of the track that owns a cluster of the latest scan; zero for none.</summary>
    public Func<int, long> IdOfCluster { get; }

    public void Reset() => _streets.Clear();

    public void Correct(in Scan scan, ScanHistory history)
    {
        _current = (scan, history);

        // Before the merges, which give ids to tracks that have not yet been described.
        SurveyStreets(scan);
        MergeAndDivide();
        NoteOwners();
        StartTracks(scan);
        _matches.Link(_tracks.All.Length);
        _workers.Run(this, (_tracks.All.Length + TracksInPart - 1) / TracksInPart);
    }

    public void Do(int part, int worker)
    {
        for (var t = part * TracksInPart; t < Math.Min((part + 1) * TracksInPart, _tracks.All.Length) && _current.Sights is { } history; t++)
        {
            _updaters[worker].Update(_tracks.All[t], _matches.ItemsOf(t), _current.Scan, history);
        }
    }

    private void MergeAndDivide()
    {
        foreach (var (whole, part) in _matches.Merges)
        {
            _tracks.Merge(whole, part);
        }

        foreach (var track in _matches.Divided)
        {
            _tracks.All[track].ForgetShape();
        }
    }

    private void SurveyStreets(in Scan scan)
    {
        _streets.Begin(scan.Time, scan.EgoPose.Orientation.Yaw);
        foreach (var track in _tracks.All)
        {
            if (track is { Class: { IsVehicle: true, Best: > 0 }, Extent.Length.Least: > Oblong } && track.Object.Tracked is { YawVariance: < Directed } box && track.IsConfirmed)
            {
                _streets.Add(box.Centre.Xy, box.Yaw);
            }
        }
    }

    private void NoteOwners()
    {
        _owners.Clear();
        _unclaimed.Clear();
        for (var c = 0; c < _clusters.Count; c++)
        {
            _owners.Add(_matches.OwnerOf(c) is >= 0 and var owner ? _tracks.All[owner] : null);
            if (_owners[c] is { IsRoadUser: true })
            {
                foreach (var cell in _clusters.CellsOf(c))
                {
                    _clusters.Grid.Columns.MarkRoadUser(cell);
                }
            }
            else if (_owners[c] is null && _clusters[c].Points >= FewestReturns)
            {
                _unclaimed.Add((_clusters[c].Mean.LengthSquared(), c));
            }
        }
    }

    private void StartTracks(in Scan scan)
    {
        if (_unclaimed.Count > _tracks.Room)
        {
            _unclaimed.Sort();
            foreach (var (rangeSquared, _) in CollectionsMarshal.AsSpan(_unclaimed)[_tracks.Room..Math.Min(_unclaimed.Count, _tracks.Room + MostEvicted)])
            {
                _tracks.MakeRoom(scan.SensorPose.Position.Xy, Farther * rangeSquared);
            }
        }

        foreach (var (_, c) in _unclaimed)
        {
            // Only what could be part of a vehicle is looked for a vehicle's travel away.
            var cluster = _clusters[c];
            var couldBeFast = (cluster.Points >= FewestOfVehicle || cluster.Mean.Length() > RangeImage.Horizon) && (cluster.Top > KneeHeight || scan.Kind == SensorKind.PlanarLidar);
            var speed = (couldBeFast ? _briskest : WalkingSpeed) * _options.Segmentation.Scale;
            var foot = scan.SensorPose.Position + cluster.Mean.Widen().WithZ(0);
            if ((_owners[c] = _tracks.Start(scan.Time, foot, scan.EgoPose.Orientation.Yaw, Sym2.Isotropic(speed * speed))) is not null)
            {
                _matches.Join(_tracks.All.Length - 1, c);
            }
        }
    }
}
