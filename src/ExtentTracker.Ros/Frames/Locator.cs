using ExtentTracker.Core;
using ExtentTracker.Core.Dictionaries;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Ros.Clouds;
using ExtentTracker.Ros.Health;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Parameters;
using ExtentTracker.Ros.Sensors;

namespace ExtentTracker.Ros.Frames;

internal enum Readiness
{
    Ready,

    /// <summary>The transforms are arriving, but do not yet cover the sweep.</summary>
    Lagging,

    /// <summary>There is no path to the frame, or none at anything like this time.</summary>
    Missing,
}

/// <summary>Finds where a scan's sensor and the ego were, and how they moved, from tf, odometry or the scans themselves.</summary>
internal sealed class Locator
{
    public const string Subject = "/tf";

    /// <summary>At 3 m/s² of unforeseen acceleration, extrapolating this long is wrong by 3 cm, ns.</summary>
    private const long Extrapolation = 150_000_000;

    /// <summary>No lag explains stamps that are further apart, ns.</summary>
    private const long OtherClock = 10_000_000_000;

    private readonly NodeOptions _options;
    private readonly WarningLog _warnings;
    private readonly TransformTree _tree;
    private readonly SensorOrigins _origins;
    private readonly JumpWatch _jumps = new();

    /// <summary>The frames that parameters mount, with and without a leading slash.</summary>
    private readonly HashSet<string> _mounted = [];
    private readonly IReckoning? _reckoning;

    /// <summary>The frame that tf is asked about: the fixed frame or, where tf has no ego motion, the body that the sensors are on.</summary>
    private string? _anchor;
    private string? _odometryChild;
    private (string Frame, int Sensor)? _standIn;
    private long _placedAt;

    public Locator(NodeOptions options, WarningLog warnings)
    {
        (_options, _warnings, _tree) = (options, warnings, new(options.BaseFrame));
        _origins = new(_tree, options, warnings);
        _reckoning = options.EgoMotion switch { EgoMotion.Radar => new RadarOdometry(warnings), EgoMotion.Lidar => new LidarOdometry(options.Tracker.Ego, warnings), _ => null };
        _anchor = options.EgoMotion is EgoMotion.Tf or EgoMotion.Odometry ? options.FixedFrame.TrimStart('/') : null;
    }

    /// <summary>The frame of the scans that have been placed.</summary>
    public string FixedFrame => _options.EgoMotion == EgoMotion.None ? _anchor ?? "" : _options.FixedFrame.TrimStart('/');

    /// <summary>The frame whose motion we reckon from the scans, and which no other node places in the fixed frame.</summary>
    public (string Name, FrameMotion Motion)? ReckonedFrame => _reckoning is null || _anchor is null ? null : (_anchor, _reckoning.Body);

    /// <summary>How many scans could not be placed.</summary>
    public long Failures { get; private set; }

    /// <summary>Whether the latest scan could not be placed.</summary>
    public bool IsFailing { get; private set; }

    public void Add(in TfMsg message, bool isStatic)
    {
        foreach (ref var transform in message.Transforms)
        {
            // Where odometry or the scans give the ego's pose, tf's word on it is a rival's or our own echo.
            var isOverruled = (_odometryChild is not null && TransformTree.AreSame(transform.ChildFrameId, _odometryChild))
                || _mounted.Contains(transform.ChildFrameId ?? "")
                || (_reckoning is not null && !isStatic && TransformTree.AreSame(transform.Header.FrameId, _options.FixedFrame));
            if (!isOverruled && _tree.Add(transform, isStatic) is { } fault)
            {
                _warnings.Raise(KnownWarnings.BadTransform, Subject, fault);
            }
        }
    }

    public void Add(in OdometryMsg odometry)
    {
        var header = odometry.Header with { FrameId = string.IsNullOrEmpty(odometry.Header.FrameId) ? _options.FixedFrame : odometry.Header.FrameId };
        _odometryChild = string.IsNullOrEmpty(odometry.ChildFrameId) ? _options.BaseFrame : odometry.ChildFrameId;
        if (_tree.Add(new(header, _odometryChild, odometry.Pose.Pose.ToPose()), isStatic: false) is { } fault)
        {
            _warnings.Raise(KnownWarnings.BadTransform, _options.OdometryTopic, fault);
        }
    }

    /// <summary>Drops what earlier scans showed of the ego's motion, after a jump in time.</summary>
    public void Forget()
    {
        _jumps.Forget();
        _reckoning?.Forget();
    }

    public Readiness ReadinessOf(PendingScan scan)
    {
        Mount(scan);
        if (_anchor is null)
        {
            return TransformTree.AreSame(_tree.BodyOf(scan.Frame), scan.Frame) ? Readiness.Lagging : Readiness.Ready;
        }

        // One pose alone gives no velocity.
        return CoverageOf(scan, _origins.Of(scan)) is not { } coverage || Distance(coverage, scan.Stamp) > OtherClock ? Readiness.Missing
            : coverage.Newest >= scan.Measured + (long)(scan.Sweep.Span.End * 1e9) && coverage.Newest > coverage.Oldest ? Readiness.Ready
            : Readiness.Lagging;
    }

    /// <summary>Brings the points into their sensor's frame and finds its motion. Drops the scan and returns null if that cannot be done.</summary>
    /// <param name="pending">A scan that waits no longer.</param>
    /// <param name="isLast">Whether the input ends here, so that transforms which stop short are no fault.</param>
    /// <param name="objects">As tracked so far.</param>
    /// <param name="hasJumped">Whether the ego's pose does not follow on from the scan before.</param>
    public Scan? Place(PendingScan pending, bool isLast, IReadOnlyList<TrackedObject> objects, out bool hasJumped)
    {
        Mount(pending);
        var hasOdometry = _options.EgoMotion is EgoMotion.Tf or EgoMotion.Odometry;
        hasJumped = !hasOdometry && MoveAnchor(pending);
        AssumeMounting(pending);
        var (sensor, origin, stamp) = (pending.Sensor, _origins.Of(pending), pending.Measured);
        var found = CoverageOf(pending, origin);
        IsFailing = sensor.IsUnplaced = found is null || Distance(found.Value, stamp) > Extrapolation;
        if (IsFailing)
        {
            Fail(pending, origin, found);
            return null;
        }

        var coverage = found!.Value;
        _placedAt = stamp;
        if (stamp > coverage.Newest && !isLast)
        {
            _warnings.Raise(KnownWarnings.LateTransform, Subject);
        }

        var egoFrame = Covers(_options.BaseFrame, stamp) ? _options.BaseFrame : coverage.IsAlways ? origin : StandInForBase(pending, origin);
        var motion = MotionOf(origin, pending, coverage);
        var ego = egoFrame == origin ? motion : MotionOf(egoFrame, pending, coverage);
        var isWorldCloud = MoveToOrigin(pending, origin, motion.Pose);
        pending.Kind = sensor.KindBy(pending.Sweep);
        if (_reckoning is not null)
        {
            hasJumped |= _reckoning.Advance(pending, motion.Pose, TransformTree.AreSame(origin, _anchor) ? null : ego.Pose, objects);
            var body = _reckoning.Body;
            (motion, ego) = (body.At(body.Pose * motion.Pose), body.At(body.Pose * (_reckoning.Upright ?? ego.Pose)));
        }
        else if (coverage.Newest > coverage.Oldest && !coverage.IsAlways && _jumps.Check(stamp, ref ego, ref motion))
        {
            hasJumped = true;
            _warnings.Raise(KnownWarnings.LocalisationJump, Subject);
        }

        if (sensor.Processed == 0)
        {
            Levelling.Check(pending, motion.Pose.Orientation, _warnings);
        }

        return sensor.ToScan(pending, motion, ego, isWorldCloud) with { HasOdometry = hasOdometry && _options.CheckOdometry };
    }

    private static long Distance(Coverage coverage, long stamp) => Math.Max(stamp - coverage.Newest, coverage.Oldest - stamp);

    private Coverage? CoverageOf(PendingScan scan, string origin) =>
        (_tree.CoverageOf(_anchor!, scan.Frame), _tree.CoverageOf(_anchor!, origin)) is ({ } ofCloud, { } ofOrigin) ? ofCloud.And(ofOrigin) : null;

    private bool Covers(string frame, long stamp) => _tree.CoverageOf(_anchor!, frame) is { } coverage && Distance(coverage, stamp) <= Extrapolation;

    /// <summary>The sensor listed first stands in for all of them, or the ego would seem to jump from one to the next.</summary>
    private string StandInForBase(PendingScan scan, string origin)
    {
        if (_standIn is var (frame, index) && index <= scan.Sensor.Index && Covers(frame, scan.Stamp))
        {
            return frame;
        }

        _warnings.Raise(KnownWarnings.NoBaseFrame, Subject, Spelling.Quote(_options.BaseFrame));
        _jumps.Forget();
        _standIn = (origin, scan.Sensor.Index);
        return origin;
    }

    /// <summary>Returns whether an earlier anchor was given up: because /tf_static came late and put a frame above it, or because no scan has hung from it for a while.</summary>
    private bool MoveAnchor(PendingScan scan)
    {
        var (old, body) = (_anchor, _tree.BodyOf(scan.Frame));
        if (old is not null && (TransformTree.AreSame(old, body) || (_tree.BodyOf(old) != body && Math.Abs(scan.Stamp - _placedAt) / 1e9 < _options.Input.SensorTimeout)))
        {
            return false;
        }

        _anchor = body.TrimStart('/');
        Forget();
        return old is not null;
    }

    private void Mount(PendingScan scan)
    {
        if (scan.Sensor.Settings.Mounting is { } mounting && !_mounted.Contains(scan.Frame))
        {
            var frame = scan.Frame.TrimStart('/');
            _mounted.UnionWith([frame, "/" + frame]);
            if (_tree.Add(new(HeaderMsg.At(0, _options.BaseFrame), frame, mounting), isStatic: true) is { } fault)
            {
                _warnings.Raise(KnownWarnings.BadTransform, scan.Sensor.Topic, fault);
            }
        }
    }

    private void AssumeMounting(PendingScan scan)
    {
        if (_odometryChild is not null && _tree.CoverageOf(_odometryChild, scan.Frame) is null && !TransformTree.AreSame(scan.Frame, _anchor))
        {
            _tree.Add(new(HeaderMsg.At(0, _odometryChild), _tree.Chain(scan.Frame)[^1], Pose.Identity), isStatic: true);
            _warnings.Raise(KnownWarnings.AssumedMounting, scan.Sensor.Topic);
        }
    }

    /// <summary>The twist is the mean over the sweep or, for a scan of an instant, over a tenth of a second about it; in either case within the coverage if it can be.</summary>
    private FrameMotion MotionOf(string frame, PendingScan scan, Coverage coverage)
    {
        var (start, end) = scan.Sweep.Span;
        var length = (long)(1e9 * (end - start > 0.04 ? end - start : 0.1));
        var from = scan.Measured + (long)(0.5e9 * (start + end)) - length / 2;
        from = Math.Max(Math.Min(from, coverage.Newest - length), coverage.Oldest);
        var twist = Twist.Between(_tree.Lookup(_anchor!, frame, from), _tree.Lookup(_anchor!, frame, from + length), length / 1e9);
        return new(_tree.Lookup(_anchor!, frame, scan.Measured), twist);
    }

    /// <summary>Returns whether the cloud's own frame does not move with its sensor.</summary>
    private bool MoveToOrigin(PendingScan scan, string origin, Pose originPose)
    {
        var (frame, offset) = (scan.Frame, scan.Sweep.Offset);
        if (TransformTree.AreSame(frame, origin) && offset == default)
        {
            return false;
        }

        _origins.Confirm(scan, origin);
        var inCloud = _tree.Lookup(_anchor!, frame, scan.Measured).Inverse * originPose;
        CloudKernels.MoveInto(inCloud with { Position = inCloud.Position - offset }, scan.Sweep.Points);
        scan.Frame = origin;
        return _tree.CoverageOf(frame, origin) is { IsAlways: false };
    }

    private void Fail(PendingScan scan, string origin, Coverage? coverage)
    {
        Failures++;
        if (coverage is not { } known)
        {
            var missing = _tree.CoverageOf(_anchor!, scan.Frame) is null ? scan.Frame : origin;
            var frames = _tree.Names.Count == 0 ? "no transform has arrived" : "its frames include " + string.Join(", ", _tree.Names.Take(12).Select(Spelling.Quote));
            scan.Drop(KnownWarnings.NoTransform, $"tf does not link {Spelling.Quote(missing)} to {Spelling.Quote(_anchor!)}; {frames}");
            return;
        }

        var (distance, side) = (Distance(known, scan.Stamp), scan.Stamp > known.Newest ? "after the newest" : "before the oldest");
        var detail = FormattableString.Invariant($"the scan at {scan.Stamp / 1e9:0.000} s is {distance / 1e9:0.000} s {side} transform");

        // Transforms that had served and then stopped fall ever further behind, and that is no matter of clocks.
        var isOtherClock = distance > (scan.Sensor.Processed == 0 ? OtherClock : 10_000 * OtherClock);
        scan.Drop(isOtherClock ? KnownWarnings.ClockMismatch : scan.Stamp > known.Newest ? KnownWarnings.StaleTransform : KnownWarnings.NoTransform, detail);
    }
}
