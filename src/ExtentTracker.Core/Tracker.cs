using System.Runtime.InteropServices;
using ExtentTracker.Core.Association;
using ExtentTracker.Core.Classification;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Numerics;
using ExtentTracker.Core.Priority;
using ExtentTracker.Core.Radar;
using ExtentTracker.Core.Segmentation;
using ExtentTracker.Core.Tracking;
using ExtentTracker.Core.Visibility;

namespace ExtentTracker.Core;

/// <summary>Turns scans, given in time order, into tracked objects. Not thread-safe.</summary>
public sealed class Tracker
{
    private readonly Dictionary<int, SightHistory> _sights = [];
    private readonly List<Attention> _attentions = new(1024);
    private readonly Crew _crew;
    private readonly Segmenter _segmenter;
    private readonly Associator _associator;
    private readonly LidarCorrector _lidar;
    private readonly RadarCorrector _radar;
    private readonly ModelPool _models;
    private readonly TrackList _tracks;
    private readonly Scheduler _scheduler;
    private readonly ObjectList _objects;
    private SightHistory? _spareSights;
    private SensorKind _latestKind;

    public Tracker(TrackerOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Threads, 1);
        ArgumentOutOfRangeException.ThrowIfLessThan(options.MaxTracks, 1);
        var classifier = new Classifier(options.LinearSpline.GetDictionary());
        (Options, Classes) = (options, classifier.Classes);
        _crew = new(options.Threads);
        _models = new(options);
        _tracks = new(options, Classes.Count, _models);
        _segmenter = new(options);
        _associator = new(_segmenter.Clusters, options.Segmentation);
        _lidar = new(options, _segmenter.Clusters, _associator.Matches, _tracks, _crew);
        _radar = new(options, classifier);
        _scheduler = new(options, Classes);
        _objects = new(Classes);
        _spareSights = new();
    }

    /// <summary>Options marked as live take effect on the next scan; the others are read once.</summary>
    public TrackerOptions Options { get; set; }

    /// <summary>The seven standard classes, unknown first, then any that the dictionary adds.</summary>
    public IReadOnlyList<string> Classes { get; }

    /// <summary>The confirmed objects at the time of the latest scan, in order of id.</summary>
    public IReadOnlyList<TrackedObject> Objects => _objects.Objects;

    /// <summary>How many diverged filters have been restarted.</summary>
    internal long Restarts => _models.Restarts;

    /// <summary>How many clusters got no track because of <see cref="TrackerOptions.MaxTracks"/>.</summary>
    internal long Overflows => _tracks.Overflows;

    /// <summary>The modelled cost of the models now running, microseconds a scan.</summary>
    internal double ModelledCost => _scheduler.Cost;

    internal ReadOnlySpan<Track> Tracks => _tracks.All;

    public void Update(in Scan scan)
    {
        Segment(scan);
        Track(scan);
    }

    /// <summary>Forgets every object, as after a jump in time or in localisation.</summary>
    public void Reset()
    {
        _tracks.Clear();
        _lidar.Reset();
        _objects.Fill([]);
        foreach (var sights in _sights.Values)
        {
            sights.Forget();
        }
    }

    /// <summary>As <see cref="Reset"/>, but ids and counts start again too, and no sensor is known.</summary>
    internal void Renew()
    {
        Reset();
        _tracks.ClearCounts();
        _models.ClearRestarts();
        _spareSights ??= _sights.Values.FirstOrDefault();
        _sights.Clear();
    }

    /// <summary>The first half of <see cref="Update"/>, apart so that a caller can time it.</summary>
    internal void Segment(in Scan scan)
    {
        if (!double.IsFinite(scan.Time) || !IsFinite(scan.SensorPose, scan.SensorTwist) || !IsFinite(scan.EgoPose, scan.EgoTwist))
        {
            throw new ArgumentException("The scan's time, poses and twists must be finite.", nameof(scan));
        }

        if ((_latestKind = scan.Kind) == SensorKind.Radar)
        {
            _radar.Place(scan);
            return;
        }

        var sights = CollectionsMarshal.GetValueRefOrAddDefault(_sights, scan.Sensor, out _) ??= TakeSights();
        _segmenter.Segment(scan, sights.Advance());
    }

    /// <summary>The second half of <see cref="Update"/>.</summary>
    internal void Track(in Scan scan)
    {
        _tracks.PredictTo(scan.Time);
        if (scan.Kind == SensorKind.Radar)
        {
            _radar.Correct(_tracks, scan);
        }
        else
        {
            _crew.Gather();
            _associator.Match(_tracks.All, _sights[scan.Sensor]);
            _lidar.Correct(scan, _sights[scan.Sensor]);
            _crew.Dismiss();
            _radar.DeferTo(_sights[scan.Sensor].Current);
        }

        _tracks.ConfirmAndRetire();
        AssignModels(scan);
        _objects.Fill(_tracks.All);
    }

    /// <summary>For each point of the latest scan, in its order: the id of its object, 0 for an obstacle with no confirmed track, -1 for ground, -2 for a dropped point.</summary>
    internal void LabelPoints(Span<long> labels)
    {
        if (_latestKind == SensorKind.Radar)
        {
            _radar.LabelPoints(labels);
        }
        else
        {
            _segmenter.LabelPoints(labels, _lidar.IdOfCluster);
        }
    }

    private static bool IsFinite(Pose pose, Twist twist) => (pose.Position + twist.Linear + twist.Angular).IsFinite && double.IsFinite(pose.Orientation.Norm);

    /// <summary>The first lidar's history is made in advance, to keep it out of the first scan.</summary>
    private SightHistory TakeSights() => Interlocked.Exchange(ref _spareSights, null) ?? new();

    private void AssignModels(in Scan scan)
    {
        _attentions.Clear();
        foreach (var track in _tracks.All)
        {
            if (track.IsConfirmed)
            {
                var attention = track.Attention;
                if (track.HasChanged)
                {
                    (attention.Estimate, attention.IsStill) = (track.Estimate, !track.Motion.IsMoving);
                    (attention.IsVehicle, attention.IsStructure) = (track.Class.IsVehicle, track.IsTraced);
                }

                _attentions.Add(attention);
            }
        }

        _scheduler.Update(CollectionsMarshal.AsSpan(_attentions), scan.Time, scan.EgoPose, scan.EgoTwist, Options);
        foreach (var track in _tracks.All)
        {
            if (track.IsConfirmed && track.Attention.Model != track.Shape.Kind)
            {
                track.Shape.Switch(track.Attention.Model, track.Estimate);
                track.HasChanged = true;
            }
        }
    }
}
