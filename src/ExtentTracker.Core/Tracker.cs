using System.Runtime.InteropServices;
using ExtentTracker.Core.Association;
using ExtentTracker.Core.Classification;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Numerics;
using ExtentTracker.Core.Odometry;
using ExtentTracker.Core.Priority;
using ExtentTracker.Core.Radar;
using ExtentTracker.Core.Segmentation;
using ExtentTracker.Core.Tracking;
using ExtentTracker.Core.Tracks;
using ExtentTracker.Core.Visibility;

namespace ExtentTracker.Core;

/// <summary>Turns scans, given in time order, into tracked objects. Not thread-safe.</summary>
public sealed class Tracker
{
    private readonly Dictionary<int, ScanHistory> _histories = [];
    private readonly List<Attention> _attentions = new(1024);
    private readonly WorkerPool _workers;
    private readonly OdometryCheck _odometry;
    private readonly Segmenter _segmenter;
    private readonly Background _background;
    private readonly Associator _associator;
    private readonly LidarCorrector _lidar;
    private readonly RadarCorrector _radar;
    private readonly TrackList _tracks;
    private readonly Scheduler _scheduler;
    private readonly ObjectList _objects;
    private ScanHistory? _spareHistory;
    private Scan _scan;

    public Tracker(TrackerOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Threads, 1);
        ArgumentOutOfRangeException.ThrowIfLessThan(options.MaxTracks, 1);
        var classifier = new Classifier(options.LinearSpline.GetDictionary(), options.Classification);
        (Options, Classes) = (options, classifier.Classes);
        _workers = new(options.Threads);
        _tracks = new(options, Classes.Count);
        _odometry = new(options.Ego, options.Segmentation.Scale);
        _segmenter = new(options);
        _background = new(_segmenter.Clusters);
        _associator = new(_segmenter.Clusters, _background, options.Segmentation);
        _lidar = new(options, classifier, _segmenter.Clusters, _associator.Matches, _tracks, _workers);
        _radar = new(options, classifier);
        _scheduler = new(options, Classes);
        _objects = new(Classes);
        _spareHistory = new();
    }

    /// <summary>Options marked as live take effect on the next scan; the others are read once.</summary>
    public TrackerOptions Options { get; set; }

    /// <summary>The seven standard classes, unknown first, then any that the dictionary adds.</summary>
    public IReadOnlyList<string> Classes { get; }

    /// <summary>The confirmed objects at the time of the latest scan, in order of id.</summary>
    public IReadOnlyList<TrackedObject> Objects => _objects.Objects;

    /// <summary>How many diverged filters have been restarted.</summary>
    internal long Restarts => _tracks.Restarts;

    /// <summary>How many clusters got no track because of <see cref="TrackerOptions.MaxTracks"/>.</summary>
    internal long Overflows => _tracks.Overflows;

    /// <summary>The modelled cost of the models now running, microseconds a scan.</summary>
    internal double ModelledCost => _scheduler.Cost;

    /// <inheritdoc cref="OdometryCheck.Lag"/>
    internal double StampLag => _odometry.Lag;

    /// <summary>How many times every object has been forgotten.</summary>
    internal long Resets { get; private set; }

    /// <summary>The latest scan, in the frame of <see cref="Tracks"/>.</summary>
    internal ref readonly Scan Latest => ref _scan;

    /// <summary>The pose of that frame in the fixed one. They part as odometry slips.</summary>
    internal Pose Frame => _odometry.MapInFixed;

    internal ReadOnlySpan<Track> Tracks => _tracks.All;

    public void Update(in Scan scan)
    {
        Segment(scan);
        Track();
    }

    /// <summary>Forgets every object, as after a jump in time or in localisation.</summary>
    public void Reset()
    {
        Resets++;
        _tracks.Clear();
        _lidar.Reset();
        _odometry.Reset();
        _background.Clear();
        _objects.Fill([], Pose.Identity);
        foreach (var history in _histories.Values)
        {
            history.Forget();
        }
    }

    /// <summary>As <see cref="Reset"/>, but ids and counts start again too, and no sensor is known.</summary>
    internal void Renew()
    {
        Reset();
        _tracks.ClearCounts();
        _segmenter.Renew();
        _spareHistory ??= _histories.Values.FirstOrDefault();
        _histories.Clear();
    }

    /// <summary>The first half of <see cref="Update"/>, apart so that a caller can time it.</summary>
    internal void Segment(in Scan scan)
    {
        if (!double.IsFinite(scan.Time) || !IsFinite(scan.SensorPose, scan.SensorTwist) || !IsFinite(scan.EgoPose, scan.EgoTwist))
        {
            throw new ArgumentException("The scan's time, poses and twists must be finite.", nameof(scan));
        }

        _scan = scan.HasOdometry ? _odometry.Correct(scan, new(Objects, _tracks.Time, Pose.Identity)) : scan;
        if (scan.Kind == SensorKind.Radar)
        {
            _radar.Place(_scan);
            return;
        }

        var history = CollectionsMarshal.GetValueRefOrAddDefault(_histories, scan.Sensor, out _) ??= TakeHistory();
        _segmenter.Segment(_scan);
        history.Advance().Record(_scan, _segmenter.Bins);
    }

    /// <summary>The second half of <see cref="Update"/>.</summary>
    internal void Track()
    {
        ref readonly var scan = ref _scan;
        _tracks.Forced = _scheduler.Forced;
        _tracks.PredictTo(scan.Time);
        if (scan.Kind == SensorKind.Radar)
        {
            _radar.Correct(_tracks, scan);
        }
        else
        {
            _workers.Wake();
            _associator.Match(_tracks.All, _histories[scan.Sensor]);
            _lidar.Correct(scan, _histories[scan.Sensor]);
            _workers.Park();
            _background.Record(_tracks.All, _associator.Matches);
            _radar.DeferTo(_histories[scan.Sensor].Current);
        }

        _tracks.RetireEnded();
        _tracks.Confirm(scan.SensorPose.Position);
        AssignModels(scan);
        _objects.Fill(_tracks.All, _odometry.MapInFixed);
    }

    /// <summary>For each point of the latest scan, in its order: the id of its object, 0 for an obstacle with no confirmed track, -1 for ground, -2 for a dropped point.</summary>
    /// <param name="labels">Room for them.</param>
    /// <param name="stride">Of a lidar's points, only one in so many is labelled.</param>
    internal void LabelPoints(Span<long> labels, int stride = 1)
    {
        if (_scan.Kind == SensorKind.Radar)
        {
            _radar.LabelPoints(labels);
        }
        else
        {
            _segmenter.LabelPoints(labels, stride, _lidar.IdOfCluster);
        }
    }

    private static bool IsFinite(Pose pose, Twist twist) => (pose.Position + twist.Linear + twist.Angular).IsFinite && double.IsFinite(pose.Orientation.Norm);

    /// <summary>The first lidar's history is made in advance, to keep it out of the first scan.</summary>
    private ScanHistory TakeHistory() => Interlocked.Exchange(ref _spareHistory, null) ?? new();

    private void AssignModels(in Scan scan)
    {
        _attentions.Clear();
        foreach (var track in _tracks.All)
        {
            if (track.IsConfirmed)
            {
                var attention = track.Attention;
                if (track.Object.Revision != track.Revision)
                {
                    (attention.Estimate, attention.IsStill) = (track.Estimate, !track.Motion.IsMoving);
                    (attention.IsVehicle, attention.IsStructure) = (track.Class.IsVehicle, !track.IsRoadUser && track.Motion.HasStood);
                }

                _attentions.Add(attention);
            }
        }

        _scheduler.Update(CollectionsMarshal.AsSpan(_attentions), scan.Time, scan.EgoPose, scan.EgoTwist, Options);
        foreach (var track in _tracks.All)
        {
            if (track.IsConfirmed)
            {
                track.Switch(track.Attention.Model, mayRemember: _scheduler.Forced is null);
            }
        }
    }
}
