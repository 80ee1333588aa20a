using System.Runtime.InteropServices;
using ExtentTracker.Core.Classification;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Reading;
using ExtentTracker.Core.Tracks;
using ExtentTracker.Core.Views;
using ExtentTracker.Core.Visibility;

namespace ExtentTracker.Core.Radar;

/// <summary>
/// Corrects the tracks with a radar scan. Doppler updates every track; position only those that no lidar has just seen,
/// since it is ten times coarser. Returns left over start tracks.
/// </summary>
internal sealed class RadarCorrector(TrackerOptions options, Classifier classifier)
{
    /// <summary>How long a lidar's word stands, s.</summary>
    private const double LidarFresh = 0.25;

    private const int MostReturns = 16;

    /// <summary>The spread of a new mover's speed along the ego's road, and across it: below a highway's speed, and above, m/s.</summary>
    private const double AlongRoad = 20, Crossing = 5, LaneChange = 1.4, Highway = 15;

    /// <summary>The same for a return whose Doppler is zero, m/s.</summary>
    private const double Stirring = 2;

    /// <summary>The deviation of a mover's returns in range, and of any body's otherwise, m.</summary>
    private const double VehicleDepth = 2, Compact = 0.5;

    /// <summary>In squared deviations: 95 % of one body's returns lie within this.</summary>
    private const double OneBody = 6;

    /// <summary>The height at which a lidar would meet whatever reflects, and how far a beam must pass a return to rule out a vehicle there, m.</summary>
    private const double Bumper = 0.7, Misplaced = 4;

    /// <summary>Each birth searches the whole scan. Returns past this many wait for the next one, by when the earlier have tracks.</summary>
    private const int MostBirths = 256;

    private readonly List<Detection> _detections = new(1024);
    private readonly List<Track?> _owners = new(1024);
    private readonly List<int> _group = new(1024), _movers = new(256);
    private readonly RadarAssociator _associator = new();
    private readonly Multipath _echoes = new(options.Segmentation.Scale < 1);
    private RangeImage? _lidar;

    /// <summary>Names the latest lidar scan, whose free space vetoes radar ghosts.</summary>
    public void DeferTo(RangeImage lidar) => _lidar = lidar;

    public void Place(in Scan scan)
    {
        _detections.Clear();
        for (var i = 0; i < scan.Points.Count; i++)
        {
            if (Detection.Of(scan, i, options.Ego) is { } detection)
            {
                _detections.Add(detection);
            }
        }
    }

    public void Correct(TrackList tracks, in Scan scan)
    {
        var detections = CollectionsMarshal.AsSpan(_detections);
        var lidar = scan.Time - _lidar?.Time < 2 * LidarFresh ? _lidar : null;
        _associator.Match(tracks.All, detections, scan.SensorPose.Position.Xy, options.Segmentation.Scale);
        _owners.Clear();
        for (var d = 0; d < detections.Length; d++)
        {
            _owners.Add(_associator.Matches.OwnerOf(d) is >= 0 and var owner ? tracks.All[owner] : null);
        }

        for (var t = 0; t < tracks.All.Length; t++)
        {
            if (_associator.Matches.ItemsOf(t) is { IsEmpty: false } returns)
            {
                Correct(tracks.All[t], returns, scan);
            }
            else if (lidar is null)
            {
                tracks.All[t].Miss(scan.Time, visibility: 0);
            }
        }

        MergeTwins(tracks);
        for (int d = 0, tried = 0; d < detections.Length; d++)
        {
            // What stands still is left to the lidar, where there is one.
            if (_owners[d] is null && !_associator.IsOnKnownObject(d) && !_associator.IsWild(d) && (lidar is null || (detections[d].IsMoving && !IsSeenEmpty(detections[d], lidar, scan)))
                && tried++ < MostBirths && !_echoes.IsEcho(d, detections, CollectionsMarshal.AsSpan(_owners), scan))
            {
                Start(tracks, d, scan);
            }
        }
    }

    public void LabelPoints(Span<long> labels)
    {
        labels.Fill(-2);
        for (var d = 0; d < _detections.Count; d++)
        {
            labels[_detections[d].Index] = _owners[d]?.Id ?? 0;
        }
    }

    /// <summary>Two movers that only radar knows, at one velocity and one inside the other, share the returns of one body.</summary>
    private void MergeTwins(TrackList tracks)
    {
        _movers.Clear();
        for (var t = 0; t < tracks.All.Length; t++)
        {
            if (tracks.All[t] is { Motion.IsMoving: true, Existence.LidarHits: 0, IsOver: false } later)
            {
                foreach (var earlier in _movers)
                {
                    if (!later.IsOver && AreTwins(tracks.All[earlier], later))
                    {
                        tracks.Merge(earlier, t);
                    }
                }

                if (!later.IsOver)
                {
                    _movers.Add(t);
                }
            }
        }
    }

    private static bool AreTwins(Track a, Track b)
    {
        var (apart, reach) = ((b.Centre - a.Centre).Into(a.Axis), (a.Box.Size.Xy + b.Box.Size.Xy) / 2);
        var isAtOnePace = (a.VelocityCovariance + b.VelocityCovariance).Inverse.Along(a.Velocity - b.Velocity) < Outlier.SquaredDeviations;
        return Math.Abs(apart.X) < reach.X && Math.Abs(apart.Y) < reach.Y && isAtOnePace;
    }

    private static bool IsSeenEmpty(in Detection detection, RangeImage lidar, in Scan scan) =>
        lidar.Look(detection.Position.Xy.WithZ(scan.EgoPose.Position.Z + Bumper), Misplaced) == Sight.Free;

    private void Start(TrackList tracks, int seed, in Scan scan)
    {
        // Doppler gives the speed along the line of sight. Across it, fast things mostly travel along the ego's road.
        var first = _detections[seed];
        var (yaw, along) = (scan.EgoPose.Orientation.Yaw, Math.Min(AlongRoad, classifier.SpeedSpread) * options.Segmentation.Scale);
        var across = Math.Min(along, Math.Abs(first.Rate) > Highway ? LaneChange : Crossing);
        var prior = first.IsMoving || double.IsNaN(first.Rate) ? Sym2.FromAxis(Vec2.FromAngle(yaw), along * along, across * across) : Sym2.Isotropic(Stirring * Stirring);
        if (tracks.Start(scan.Time, first.Position.Xy.WithZ(scan.EgoPose.Position.Z), yaw, prior) is not { } track)
        {
            return;
        }

        var body = Sym2.FromAxis(first.Sight, (first.IsMoving ? VehicleDepth : Compact).Squared(), Compact * Compact) * options.Segmentation.Scale.Squared();
        var spread = (body + first.Covariance).Inverse;
        _group.Clear();
        for (var d = seed; d < _detections.Count; d++)
        {
            if (_owners[d] is null && spread.Along((_detections[d].Position - first.Position).Xy) < OneBody && first.AgreesWith(_detections[d]))
            {
                _group.Add(d);
                _owners[d] = track;
            }
        }

        Correct(track, CollectionsMarshal.AsSpan(_group), scan);
    }

    private void Correct(Track track, ReadOnlySpan<int> all, in Scan scan)
    {
        Span<int> returns = stackalloc int[Math.Min(all.Length, MostReturns)];
        for (var i = 0; i < returns.Length; i++)
        {
            returns[i] = all[i * all.Length / returns.Length];
        }

        track.Wake();
        var isPlacedByLidar = scan.Time - track.Existence.LidarSeenAt < LidarFresh;
        Span<SurfacePoint> points = stackalloc SurfacePoint[isPlacedByLidar ? 0 : returns.Length];
        for (var i = 0; i < points.Length; i++)
        {
            points[i] = new(_detections[returns[i]].Position);
        }

        var doppler = Doppler(track, returns);
        var evidence = doppler is { } rate ? track.Motion.WeighDoppler(rate.Value, track.Velocity.Dot(rate.Direction.Xy), _detections[returns[0]].RateDeviation) : 0;
        var street = new StreetDirection(scan.EgoPose.Orientation.Yaw, StreetDirections.EgoWeight);
        var view = new View
        {
            Points = points,
            Sensor = scan.SensorPose.Position,
            Noise = Math.Sqrt(_detections[returns[0]].Covariance.Trace / 2),
            Coverage = Coverage.Scattered,
            Direction = isPlacedByLidar || !track.Motion.IsMoving ? null : track.Orient(null, street),
            RangeRates = doppler is { } measured ? [measured] : [],
        };
        track.Update(view, scan.Time);
        if (isPlacedByLidar)
        {
            track.Decide(new(evidence), 0);
            return;
        }

        ObserveScatter(track, returns);
        classifier.Match(track.Traits(street, 0));
        track.Classify(classifier.Decide(track.Appearance, SensorKind.Radar), classifier.Probabilities, scan.SensorPose.Position.Xy);
        track.Decide(new(evidence), scan.Time - track.Existence.SeenAt);
        track.HitByRadar(scan.Time);
    }

    /// <summary>Range is all that a radar measures sharply enough to tell a person from a car.</summary>
    private void ObserveScatter(Track track, ReadOnlySpan<int> returns)
    {
        if (returns.Length < 2 || track.Existence.LidarHits > 0)
        {
            return;
        }

        var (sum, squares) = (0.0, 0.0);
        foreach (var d in returns)
        {
            (sum, squares) = (sum + _detections[d].Range, squares + _detections[d].Range * _detections[d].Range);
        }

        var looks = FeatureValues.Unmeasured;
        looks.Set(Feature.Scatter, Math.Sqrt(Math.Max(squares - sum * sum / returns.Length, 0) / (returns.Length - 1)));
        track.Observe(looks, SensorKind.Radar, returns.Length);
    }

    /// <summary>From the returns that agree with the median: wheels and multipath make the others. Null if none has a Doppler.</summary>
    private RangeRate? Doppler(Track track, ReadOnlySpan<int> returns)
    {
        Span<double> residuals = stackalloc double[returns.Length], sorted = stackalloc double[returns.Length];
        var count = 0;
        for (var i = 0; i < returns.Length; i++)
        {
            sorted[count] = residuals[i] = RadarAssociator.Doppler(track, _detections[returns[i]]).Residual;
            count += double.IsNaN(residuals[i]) ? 0 : 1;
        }

        if (count == 0)
        {
            return null;
        }

        sorted[..count].Sort();
        var (median, agreeing) = (Math.Abs(sorted[(count - 1) / 2]) < Math.Abs(sorted[count / 2]) ? sorted[(count - 1) / 2] : sorted[count / 2], 0);
        var (sight, rate, deviation) = (default(Vec2), 0.0, 0.0);
        for (var i = 0; i < returns.Length; i++)
        {
            var detection = _detections[returns[i]];
            if (Math.Abs(residuals[i] - median) <= Outlier.Deviations * detection.RateDeviation)
            {
                (agreeing, sight, rate, deviation) = (agreeing + 1, sight + detection.Sight, rate + residuals[i] + track.Velocity.Dot(detection.Sight), detection.RateDeviation);
            }
        }

        // Returns from one body share most of their error.
        return new(track.Centre.WithZ(track.Ground), sight.Unit.WithZ(0), rate / Math.Max(sight.Length, 0.5 * agreeing), deviation * deviation * (0.5 + 0.5 / agreeing));
    }
}
