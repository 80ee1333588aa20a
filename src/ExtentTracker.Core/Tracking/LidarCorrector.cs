using System.Runtime.InteropServices;
using ExtentTracker.Core.Association;
using ExtentTracker.Core.Extent;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Numerics;
using ExtentTracker.Core.Segmentation;
using ExtentTracker.Core.Visibility;

namespace ExtentTracker.Core.Tracking;

/// <summary>Corrects the tracks with a lidar scan's clusters, and starts tracks on the clusters left over.</summary>
internal sealed class LidarCorrector : IPartedWork
{
    private const int FewestReturns = 3, TracksInPart = 8, MostEvicted = 8;

    private readonly TrackerOptions _options;
    private readonly Clusters _clusters;
    private readonly Matches _matches;
    private readonly TrackList _tracks;
    private readonly Crew _crew;
    private readonly TrackUpdater[] _updaters;
    private readonly StreetDirections _streets = new();
    private readonly List<(float RangeSquared, int Cluster)> _unclaimed = new(4096);
    private readonly List<Track?> _owners = new(8192);
    private (Scan Scan, SightHistory? Sights) _current;

    public LidarCorrector(TrackerOptions options, Clusters clusters, Matches matches, TrackList tracks, Crew crew)
    {
        (_options, _clusters, _matches, _tracks, _crew) = (options, clusters, matches, tracks, crew);
        _updaters = [.. Enumerable.Range(0, crew.Size).Select(_ => new TrackUpdater(options, clusters, _streets))];
        IdOfCluster = cluster => _owners[cluster]?.Id ?? 0;
    }

    /// <summary>The id of the track that owns a cluster of the latest scan; zero for none.</summary>
    public Func<int, long> IdOfCluster { get; }

    public void Reset() => _streets.Clear();

    public void Correct(in Scan scan, SightHistory sights)
    {
        _current = (scan, sights);
        SurveyStreets(scan);
        NoteOwners();
        StartTracks(scan);
        _matches.Link(_tracks.All.Length);
        _crew.Run(this, (_tracks.All.Length + TracksInPart - 1) / TracksInPart);
    }

    public void Do(int part, int worker)
    {
        for (var t = part * TracksInPart; t < Math.Min((part + 1) * TracksInPart, _tracks.All.Length) && _current.Sights is { } sights; t++)
        {
            _updaters[worker].Update(_tracks.All[t], _matches.ItemsOf(t), _current.Scan, sights);
        }
    }

    private void SurveyStreets(in Scan scan)
    {
        _streets.Begin(scan.Time, scan.EgoPose.Orientation.Yaw);
        foreach (var track in _tracks.All)
        {
            // Longer than any vehicle is wide, so there is no doubt which way it lies.
            if (track is { Class: { IsVehicle: true, Best: > 0 }, Extent.Length.Least: > 3 } && track.Box.Estimate is { YawVariance: < 0.02 } box)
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
                    _clusters.Grid.Cells[cell].IsRoadUser = true;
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
                _tracks.MakeRoom(scan.SensorPose.Position.Xy, 1.2 * rangeSquared);
            }
        }

        foreach (var (_, c) in _unclaimed)
        {
            if ((_owners[c] = _tracks.Add()) is { } track)
            {
                // Only what could be part of a vehicle is looked for a vehicle's travel away, m/s.
                var cluster = _clusters[c];
                var couldBeFast = (cluster.Points >= 5 || cluster.Mean.Length() > RangeImage.Horizon) && (cluster.Top > 0.6 || scan.Kind == SensorKind.PlanarLidar);
                var centre = scan.SensorPose.Position + cluster.Mean.Widen().WithZ(0);
                track.Start(scan.Time, centre, scan.EgoPose.Orientation.Yaw, (couldBeFast ? 15 : 2) * _options.Segmentation.Scale);
                _matches.Join(_tracks.All.Length - 1, c);
            }
        }
    }
}
