using ExtentTracker.Core.Bodies;
using ExtentTracker.Core.Classification;
using ExtentTracker.Core.Evidence;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Reading;
using ExtentTracker.Core.Segmentation;
using ExtentTracker.Core.Tracks;
using ExtentTracker.Core.Views;
using ExtentTracker.Core.Visibility;

namespace ExtentTracker.Core.Tracking;

/// <summary>Takes one track at a time through a lidar scan: view, update, class, motion. It touches no other track, so each thread can have one.</summary>
internal sealed class TrackUpdater(TrackerOptions options, Clusters clusters, StreetDirections streets, double speedSpread)
{
    /// <summary>Typical of automotive lidars, m.</summary>
    private const double RangeNoise = 0.03;

    /// <summary>No road user is wider, m.</summary>
    private const double Widest = 4.2;

    /// <summary>A smaller outline shows no direction, m.</summary>
    private const double Directed = 0.7;

    /// <summary>Whatever shows above this on a walker or a rider is a branch or a wall, m.</summary>
    private const double Tallest = 1.9;

    /// <summary>An adult's hips, and half the height of anyone shorter, m.</summary>
    private const double Hips = 0.85;

    /// <summary>How much likelier a clear displacement is of a mover than of a standing vehicle, and than of anything else that stands, whose clusters are ragged.</summary>
    private const double RigidOdds = 25, RaggedOdds = 4;

    /// <summary>The share of a view that is taken to lie on the last one, where no surface is remembered to measure that by.</summary>
    private const double UsualOverlap = 0.7;

    /// <summary>So many sightings give a first mean of a track's looks.</summary>
    private const int FirstSightings = 4;

    private readonly double _scale = options.Segmentation.Scale;
    private readonly Revisits _revisits = new(clusters, options.Segmentation.Tolerance);
    private readonly ClusterSample _sample = new(clusters);
    private readonly Classifier _classifier = new(options.LinearSpline.GetDictionary(), options.Classification);

    public void Update(Track track, ReadOnlySpan<int> parts, in Scan scan, ScanHistory history)
    {
        if (parts.IsEmpty)
        {
            track.Miss(scan.Time, Visibility(track, history.Current));
        }
        else if (!_revisits.IsDue(track, parts, scan, history.Current))
        {
            track.Hit(scan.Time, clusters[parts[0]].Points);
        }
        else
        {
            track.Wake();
            _sample.Gather(parts, scan.SensorPose.Position, track.SweepVelocity, track.IsResting ? ClusterSample.OutlineBudget : ClusterSample.PointBudget);
            var snapshot = IsOversize(track) ? TakeAsStructure(track, scan) : Correct(track, scan, history);
            track.Seen(_sample, snapshot, RidesOnEgo(track, scan));
        }
    }

    /// <summary>Looks change slowly, so after the first few every other view is enough. What stands keeps its class and its direction in between.</summary>
    private static bool IsStudied(Track track) => track.Existence.Hits < FirstSightings || track.Views % 2 == 0 || track.Appearance.Sensor is null or SensorKind.Radar;

    private Snapshot Correct(Track track, in Scan scan, ScanHistory history)
    {
        if (track.IsOversize)
        {
            track.ForgetShape();
        }

        _sample.TraceContour();
        var street = streets.At(track.Centre);
        var direction = track.Motion.IsSettled && !IsStudied(track) ? null : track.Orient(_sample.IsLongerThan(Directed * _scale) ? _sample : null, street);
        var view = ViewOf(track, scan, history.Current, direction);
        var seen = view.Ends is { } ends ? new SeenBox(ends, track.Axis) : default;
        var fit = track.Update(view, scan.Time, _sample.Returns);
        Classify(track, street, history.Current, scan.Kind);

        var snapshot = new Snapshot(_sample, scan.Time, track.Body.PlaceAt(_sample.Time), fit.Error) { Box = seen };
        var trust = double.Lerp(Math.Log(RaggedOdds), Math.Log(RigidOdds), track.Resemblance) * (fit.Overlap ?? UsualOverlap).Squared();
        var showsLegs = scan.Kind == SensorKind.PlanarLidar && track.IsOnFoot;
        var standsFree = view.Ends is { StandsFree: true } && !_sample.IsCutOut;
        var evidence = new MotionEvidence(_sample, history, new(_sample, history, _scale, showsLegs), standsFree, view.Ends?.WholeSlice is not null);
        var cue = track.Snapshots.Latest.IsEmpty ? default : evidence.Weigh(snapshot, track.Snapshots, track.Velocity, track.Wheels, trust, track.Motion);
        track.Decide(cue, scan.Time - track.Existence.SeenAt, speedSpread);
        return snapshot;
    }

    private View ViewOf(Track track, in Scan scan, RangeImage image, Direction? direction)
    {
        var ends = new EndFinder(_sample, image, _scale).Read(track.Axis);
        var top = track.IsSmallRoadUser && track.Motion.Evidence > 0 ? Math.Min(ends.Top, Math.Max(track.Extent.Height.Least, Tallest)) : ends.Top;
        return new()
        {
            Points = _sample.Spaced(track.Body.Remembers ? ClusterSample.PointBudget : track.Attention.Model.Points),
            Sensor = image.OriginFor(_sample.Summit.Xy),
            Noise = scan.RangeNoise > 0 ? scan.RangeNoise : RangeNoise,
            Coverage = Coverage.Facing,
            Ends = ends with { Top = top },
            Direction = direction,
            Hips = !track.IsOnFoot ? null : _sample.Ground + (scan.Kind == SensorKind.PlanarLidar ? Hips : Math.Min(Hips, _sample.Top / 2)),
        };
    }

    private void Classify(Track track, StreetDirection street, RangeImage image, SensorKind sensor)
    {
        var isDue = IsStudied(track);
        if (!isDue && track.Motion.IsSettled)
        {
            track.Classify(track.Class with { IsCrosswise = false }, track.Probabilities, _sample.Origin.Xy);
            return;
        }

        if (_classifier.Match(track.Traits(street, _sample.Returns)) is var (shape, size, isCrosswise) && isDue)
        {
            var centre = track.Body.Kinematics.Position + track.Extent.Completed(size, default, default).Box.Centre.Xy.OutOf(track.Axis);
            var appearance = new Appearance(_sample, image, isCrosswise ? new(centre, track.Axis.Left, new(size.Y, size.X)) : new(centre, track.Axis, size.Xy), _scale);
            track.Observe(appearance.Measure(shape, sensor), sensor, _sample.Returns);
        }

        track.Classify(_classifier.Decide(track.Appearance, sensor), _classifier.Probabilities, _sample.Origin.Xy);
    }

    private bool IsOversize(Track track)
    {
        var (axis, major, minor) = _sample.Spread.Eigen();
        var (length, width) = (EvenSpread.Length(major), EvenSpread.Length(minor));
        if (length > RoadUserSizes.LongestVehicle || width > Widest)
        {
            return true;
        }

        // The spread of an L or a ragged hedge understates its width.
        return !track.Motion.HasMoved && length > Widest / Math.Sqrt(2) && IsWide(axis) && IsWide(track.Axis);

        bool IsWide(Vec2 along) => _sample.Bounds(along) is var (min, max) && Math.Min(max.X - min.X, max.Y - min.Y) > Widest;
    }

    private Snapshot TakeAsStructure(Track track, in Scan scan)
    {
        var axis = _sample.Spread.Eigen().Axis;
        var (min, max) = _sample.Bounds(axis);
        var centre = _sample.Origin.Xy + ((min + max) / 2).OutOf(axis);
        track.BecomeOversize(centre.WithZ(_sample.Ground), axis.Angle, (max - min + new Vec2(Box.MinSize, Box.MinSize)).WithZ(Math.Max(_sample.Top, Box.MinSize)));
        return new(_sample, scan.Time, centre, Sym2.Isotropic(Fit.Unmeasured));
    }

    /// <summary>A mirror, an aerial or a strut: small and off the ground or very thin, right beside the footprint, and keeping pace with the ego.</summary>
    private bool RidesOnEgo(Track track, in Scan scan)
    {
        // How far a fitting juts out, m; how nearly it must keep pace: a share of the ego's speed, less a walker's doubt in m/s; and what is too thin for a shin, m.
        const double Jut = 0.7, Pace = 0.2, Doubt = 0.4, Thin = 0.08;
        var ego = options.Ego;
        if (_sample.Range > ego.Front + ego.Rear + ego.Width + Jut)
        {
            return false;
        }

        var (min, max) = _sample.Bounds(track.Axis);
        var isThin = (max - min).Length < Thin;
        var reach = Jut * (isThin ? 1 : _scale);
        if (!isThin && (_sample.Bottom < EndFinder.Sill || EvenSpread.Length(_sample.Spread.Trace) > reach))
        {
            return false;
        }

        var at = scan.EgoPose.Inverse.Apply(_sample.Summit);
        var velocity = scan.EgoTwist.Linear.Xy;
        return Math.Abs(at.Y) < ego.Width / 2 + reach && at.X < ego.Front + reach && at.X > -ego.Rear - reach
            && (track.Velocity - velocity).Length < (track.IsOnEgo ? 1 : 0) + Pace * velocity.Length - (isThin ? 0 : Doubt);
    }

    /// <summary>The share of its last outline, moved on by its velocity, that this scan saw through.</summary>
    private double Visibility(Track track, RangeImage image)
    {
        ref readonly var latest = ref track.Snapshots.Latest;
        var margin = options.Segmentation.Tolerance + Math.Sqrt(track.Motion.IsMoving ? track.PositionCovariance.Trace : 0);
        var tally = latest.Ask(image, margin, track.SweepVelocity * (image.Time - latest.Time), wasInRange: false);
        return tally.Asked == 0 ? 0 : (double)tally.Passed / tally.Asked;
    }
}
