using System.Runtime.InteropServices;
using ExtentTracker.Core.Classification;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Tracking;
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

    /// <summary>Each birth searches the whole scan. Returns past this many wait for the next one, by when the earlier have tracks.</summary>
    private const int MostBirths = 256;

    private readonly List<Detection> _detections = new(1024);
    private readonly List<Track?> _owners = new(1024);
    private readonly List<int> _group = new(64);
    private readonly RadarAssociator _associator = new();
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
                Correct(tracks.All[t], returns[..Math.Min(returns.Length, MostReturns)], scan);
            }
            else if (lidar is null)
            {
                tracks.All[t].Existence.Miss(scan.Time, default, tracks.All[t].Patience);
                tracks.All[t].Coast();
            }
        }

        for (int d = 0, tried = 0; d < detections.Length; d++)
        {
            // What stands still is left to the lidar, where there is one.
            if (_owners[d] is null && !_associator.IsOnMover(d) && (lidar is null || (detections[d].IsMoving && !IsSeenEmpty(detections[d], lidar, scan)))
                && tried++ < MostBirths && !IsEcho(detections[d], scan))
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

    /// <summary>A signal that bounces twice between an object and the ego comes back at twice the range and twice the Doppler.</summary>
    private bool IsEcho(in Detection detection, in Scan scan)
    {
        if (detection.IsMoving)
        {
            foreach (var source in _detections)
            {
                if (Math.Abs(2 * source.Range - detection.Range) < 1.5 + 0.05 * detection.Range && source.Sight.Dot(detection.Sight) > 0.998
                    && Math.Abs(2 * scan.Points.RangeRate[source.Index] - scan.Points.RangeRate[detection.Index]) < 1)
                {
                    return true;
                }
            }
        }

        return false;
    }

    private static bool IsSeenEmpty(in Detection detection, RangeImage lidar, in Scan scan) =>
        lidar.Look(detection.Position.Xy.WithZ(scan.EgoPose.Position.Z + 0.7), 4) == Sight.Free;

    private void Start(TrackList tracks, int seed, in Scan scan)
    {
        if (tracks.Add() is not { } track)
        {
            return;
        }

        var first = _detections[seed];
        var body = Sym2.FromAxis(first.Sight, first.IsMoving ? 4 : 0.25, 0.25) * Math.Pow(options.Segmentation.Scale, 2);
        var spread = (body + first.Covariance).Inverse;
        _group.Clear();
        for (var d = seed; d < _detections.Count && _group.Count < MostReturns; d++)
        {
            if (_owners[d] is null && spread.Along((_detections[d].Position - first.Position).Xy) < 6 && !(Math.Abs(_detections[d].Rate - first.Rate) > 0.3 + 4 * first.RateDeviation))
            {
                _group.Add(d);
                _owners[d] = track;
            }
        }

        track.Start(scan.Time, first.Position, scan.EgoPose.Orientation.Yaw, 1);

        // Doppler gives the speed along the line of sight. Across it, fast things mostly travel along the ego's road.
        var road = Vec2.FromAngle(scan.EgoPose.Orientation.Yaw);
        var prior = first.IsMoving || double.IsNaN(first.Rate) ? Sym2.FromAxis(road, 400, Math.Abs(first.Rate) > 15 ? 2 : 25) : Sym2.Isotropic(4);
        track.Box.Start(track.Box.Estimate with { VelocityCovariance = prior });
        Correct(track, CollectionsMarshal.AsSpan(_group), scan);
    }

    private void Correct(Track track, ReadOnlySpan<int> returns, in Scan scan)
    {
        var seconds = scan.Time - track.Existence.SeenAt;
        track.Wake();
        UpdateDoppler(track, returns);
        if (scan.Time - track.Existence.LidarSeenAt < LidarFresh)
        {
            track.Decide(0);
            return;
        }

        Span<SurfacePoint> points = stackalloc SurfacePoint[returns.Length];
        for (var i = 0; i < points.Length; i++)
        {
            points[i] = new(_detections[returns[i]].Position);
        }

        var fix = ReadBox(track, returns, scan, out var turned);
        track.Existence.HitByRadar(scan.Time);
        track.Follow(fix, 0, default);
        track.Decide(seconds);
        track.IsTraced &= !track.Motion.IsMoving;
        var observation = new Observation
        {
            Points = points[..Math.Min(points.Length, track.Shape.Kind?.Points ?? 0)],
            Sensor = scan.SensorPose.Position,
            Noise = Math.Sqrt(_detections[returns[0]].Covariance.Trace / 2),
            Coverage = Coverage.Scattered,
            Box = fix,
        };
        track.Attention.SetInnovation(track.Shape.Update(observation, track.Estimate, track.Motion.IsMoving, turned));
    }

    /// <summary>Uses the returns that agree with the median: wheels and multipath make the others.</summary>
    private void UpdateDoppler(Track track, ReadOnlySpan<int> returns)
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
            return;
        }

        sorted[..count].Sort();
        var (median, agreeing) = (Math.Abs(sorted[(count - 1) / 2]) < Math.Abs(sorted[count / 2]) ? sorted[(count - 1) / 2] : sorted[count / 2], 0);
        var (sight, rate, deviation) = (default(Vec2), 0.0, 0.0);
        for (var i = 0; i < returns.Length; i++)
        {
            var detection = _detections[returns[i]];
            if (Math.Abs(residuals[i] - median) <= 3 * detection.RateDeviation)
            {
                (agreeing, sight, rate, deviation) = (agreeing + 1, sight + detection.Sight, rate + detection.Rate, detection.RateDeviation);
            }
        }

        // Returns from one body share most of their error.
        var measured = new RangeRate(track.Box.Centre, sight.Unit.WithZ(0), rate / Math.Max(sight.Length, 0.5 * agreeing), deviation * deviation * (0.5 + 0.5 / agreeing));
        track.Motion.ObserveRangeRate(measured.Value, track.Box.Velocity.Dot(sight.Unit), deviation);
        track.Box.Update(measured);
        if (track.Motion.IsMoving)
        {
            track.Shape.Model?.Update(measured);
        }
    }

    /// <summary>The nearest return marks the near side; the returns' mean marks the bearing.</summary>
    private BoxFix ReadBox(Track track, ReadOnlySpan<int> returns, in Scan scan, out bool turned)
    {
        var (box, nearest, mean) = (track.Box, _detections[returns[0]], default(Vec2));
        foreach (var d in returns)
        {
            nearest = _detections[d].Range < nearest.Range ? _detections[d] : nearest;
            mean += (_detections[d].Position.Xy - box.Position) / returns.Length;
        }

        var (yaw, yawVariance) = track.AlignWithTravel(box.State[FreeBody.Yaw], BoxReader.NoDirection);
        var depthBefore = Depth(box.Size, box.Axis, nearest.Sight);
        if (turned = classifier.Classify(track.Class, track.Traits(new(scan.EgoPose.Orientation.Yaw, 0.3)), out _))
        {
            track.Turn();
        }

        var (size, sight) = (track.Class.Size, nearest.Sight);
        var (depth, breadth) = (Depth(size, box.Axis, sight), Depth(size, box.Axis, sight.Left));
        var offset = new Vec2((nearest.Position.Xy - box.Position).Dot(sight) + 0.8 * depth, mean.Dot(sight.Left));
        var ground = track.Existence.LidarHits > 0 ? box.Centre.Z - box.Size.Z / 2 : scan.EgoPose.Position.Z;
        return new()
        {
            Centre = (box.Position + offset.OutOf(sight)).WithZ(ground + size.Z / 2),
            CentreCovariance = nearest.Covariance + Sym2.FromAxis(sight, 0.1 + depth * depth / 4, 0.1 + breadth * breadth / 3),
            Yaw = yaw + (turned ? Math.PI / 2 : 0),
            YawVariance = yawVariance,
            Size = size,
            SizeVariance = track.Class.SizeVariance,
            Shift = sight * (0.8 * (depth - depthBefore)),
        };
    }

    /// <summary>How far a box reaches from its centre in a direction.</summary>
    private static double Depth(Vec3 size, Vec2 axis, Vec2 direction) => (Math.Abs(direction.Dot(axis)) * size.X + Math.Abs(direction.Cross(axis)) * size.Y) / 2;
}
