using System.Runtime.InteropServices;
using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Odometry;

/// <summary>
/// Checks given odometry against a map of what stands still. Tracking runs in the map's frame, which is the user's fixed frame
/// until the scene clearly shows that the wheels have slipped, that the stamps lag, or that one lidar is mounted askew to another.
/// </summary>
internal sealed class OdometryCheck(EgoOptions ego, double scale)
{
    /// <summary>The share of their way and their turn by which wheels slip: a road vehicle's, and a small robot's that steers by skidding.</summary>
    private const double RoadSlip = 0.08, RobotSlip = 0.5;

    /// <summary>Slip that has not been corrected within this long has gone into the map, s.</summary>
    private const double Memory = 1;

    /// <summary>A mounting that has been measured at all is right to within this: m and rad.</summary>
    private const double MountingError = 0.3, MountingTwist = 0.05;

    /// <summary>A mounting does not change, so one match moves it by only this share.</summary>
    private const double MountingGain = 0.25;

    /// <summary>Between checks while all is well, and how long every scan is checked after a fault, s.</summary>
    private const double Interval = 0.45, Alert = 2;

    /// <summary>Tracking allows for a smaller error in the ego's pose anyway: m on a road, and rad.</summary>
    private const double Harmless = 0.17, HarmlessTurn = 0.003;

    /// <summary>What matching itself is off by where the scene is poor, as a share of the way.</summary>
    private const double MatchError = 0.025;

    /// <summary>The map is of no use after a longer pause, s.</summary>
    private const double LongestGap = 2;

    private readonly ScanMatcher _matcher = new(ego);
    private readonly Dictionary<int, Pose> _askew = new(16);
    private readonly Dictionary<int, double> _checkedAt = new(16);
    private readonly StampLag _lag = new();
    private Pose _fixedInMap = Pose.Identity;
    private (int Sensor, SensorKind Kind, double Time)? _lead;
    private double _slip, _alertUntil = double.NegativeInfinity;

    /// <summary>The recent mean square of the errors in place and in heading that were left uncorrected, m^2 and rad^2.</summary>
    private Vec2 _squaredErrors;

    /// <summary>Takes what was tracked to the user's fixed frame.</summary>
    public Pose MapInFixed => _fixedInMap.Inverse;

    /// <inheritdoc cref="StampLag.Seconds"/>
    public double Lag => _lag.Seconds;

    /// <summary>Two deviations of those errors, less what tracking allows for anyway.</summary>
    private (double Shift, double Turn) Waver => (Math.Max(2 * Math.Sqrt(_squaredErrors.X) - Harmless * scale / 2, 0), Math.Max(2 * (Math.Sqrt(_squaredErrors.Y) - HarmlessTurn), 0));

    public void Reset()
    {
        (_fixedInMap, _lead, _slip, _alertUntil) = (Pose.Identity, null, 0, double.NegativeInfinity);
        _squaredErrors = default;
        _checkedAt.Clear();
        _askew.Clear();
        _lag.Reset();
    }

    /// <summary>The scan with its poses in the map's frame.</summary>
    /// <param name="scan">With poses from odometry.</param>
    /// <param name="surroundings">As last published.</param>
    public Scan Correct(in Scan scan, Surroundings surroundings)
    {
        if (scan.Kind != SensorKind.Radar && !(scan.Time - _lead?.Time < LongestGap))
        {
            _matcher.ClearMap();
            _lead = (scan.Sensor, scan.Kind, scan.Time);
        }

        // Two planes at different heights do not see the same things.
        var isLead = scan.Sensor == _lead?.Sensor;
        var isMatched = isLead || (scan.Kind == SensorKind.Lidar && _lead?.Kind == SensorKind.Lidar);
        if (isMatched && IsDue(scan) && _matcher.TryTake(scan, Effort.Light))
        {
            Match(scan, surroundings with { Frame = _fixedInMap }, isLead);
        }

        var (sensor, body) = (SensorOf(scan), InMap(scan, new(scan.EgoPose, scan.EgoTwist)));
        return scan with { SensorPose = sensor.Pose, SensorTwist = sensor.Twist, EgoPose = body.Pose, EgoTwist = body.Twist, Waver = Waver };
    }

    /// <summary>A planar scan costs little. A cloud is checked now and then, and every one after a fault.</summary>
    private bool IsDue(in Scan scan)
    {
        ref var checkedAt = ref CollectionsMarshal.GetValueRefOrAddDefault(_checkedAt, scan.Sensor, out var isKnown);
        var isDue = !isKnown || scan.Kind == SensorKind.PlanarLidar || scan.Time < _alertUntil || Math.Abs(scan.Time - checkedAt) > Interval;
        checkedAt = isDue ? scan.Time : checkedAt;
        return isDue;
    }

    private Movement InMap(in Scan scan, Movement given) => _fixedInMap * given.After(scan.Sensor == _lead?.Sensor ? -_lag.Seconds : 0);

    private Movement SensorOf(in Scan scan)
    {
        var movement = InMap(scan, new(scan.SensorPose, scan.SensorTwist));
        return _askew.TryGetValue(scan.Sensor, out var askew) ? movement with { Pose = movement.Pose * askew } : movement;
    }

    private void Match(in Scan scan, Surroundings surroundings, bool isLead)
    {
        var (sample, seconds) = (_matcher.Sample, scan.Time - _lead!.Value.Time);
        var predicted = SensorOf(scan).After(sample.Offset);
        _matcher.LeaveOutMovers(surroundings, predicted);
        if (isLead)
        {
            var way = (scan.SensorTwist.Linear.Length + scan.SensorTwist.Angular.Length * sample.Reach) * seconds;
            _slip = _slip * Math.Exp(-seconds / Memory) + way * (scale < 1 || sample.IsPlanar ? RobotSlip : RoadSlip);
            _lead = _lead.Value with { Time = scan.Time };
        }

        // Wheels that stand do not slip.
        if (!isLead || _slip > 0)
        {
            var found = _matcher.Align(predicted, isLead ? seconds : Memory).Movement.Pose;
            _matcher.Keep();
            if (isLead)
            {
                Follow(scan, predicted, found, seconds);
            }
            else
            {
                Remount(scan, predicted, found);
            }
        }

        // Only the lead draws the map, or a lidar that is askew would come to fit its own returns.
        if (isLead)
        {
            _matcher.Remember(sample, SensorOf(scan).After(sample.Offset));
        }
    }

    private void Follow(in Scan scan, Movement predicted, Pose found, double seconds)
    {
        var given = new Movement(scan.SensorPose, scan.SensorTwist).After(_matcher.Sample.Offset);

        // Gravity is the odometry's to know, so the map only shifts and turns about the vertical.
        var turn = Quat.FromYaw((found.Orientation * predicted.Pose.Orientation.Inverse).RotationVector.Z);
        var place = found.Position with { Z = predicted.Pose.Position.Z };
        var error = _matcher.Distance(new(place, turn * predicted.Pose.Orientation), predicted.Pose);
        var isHarmful = IsHarmful(error - MatchError * scan.SensorTwist.Linear.Length * seconds);
        var isAlert = scan.Time < _alertUntil;
        var isSlip = error < _slip && (isAlert || isHarmful) && IsBetter(predicted, isClearly: !isAlert && !_matcher.Sample.IsPlanar);
        _lag.Observe(given.Pose.Orientation, found.Orientation, scan.SensorTwist.Angular.Z, seconds);
        var shift = Math.Max((place - predicted.Pose.Position).Length - MatchError * scan.SensorTwist.Linear.Length * seconds, 0);
        _squaredErrors += ((isSlip ? default : new Vec2(shift * shift, turn.Yaw * turn.Yaw)) - _squaredErrors) * (1 - Math.Exp(-seconds / Memory));
        if (isSlip)
        {
            _alertUntil = isHarmful ? scan.Time + Alert : _alertUntil;
            _fixedInMap = new Pose(place - turn.Rotate(predicted.Pose.Position), turn) * _fixedInMap;
        }
    }

    private void Remount(in Scan scan, Movement predicted, Pose found)
    {
        var askew = _askew.GetValueOrDefault(scan.Sensor, Pose.Identity) * predicted.Pose.Inverse * found;
        var isOff = _askew.ContainsKey(scan.Sensor) || IsHarmful(_matcher.Distance(found, predicted.Pose));
        if (isOff && askew.Position.Length < MountingError && askew.Orientation.RotationVector.Length < MountingTwist)
        {
            _alertUntil = _askew.ContainsKey(scan.Sensor) ? _alertUntil : scan.Time + Alert;
            _askew[scan.Sensor] = Pose.Interpolate(_askew.GetValueOrDefault(scan.Sensor, askew), askew, MountingGain);
        }
    }

    private bool IsHarmful(double error) => error > Harmless * scale + HarmlessTurn * _matcher.Sample.Reach;

    /// <summary>Odometry that has been good keeps the benefit of the doubt. Odometry that has just failed does not, and a planar scan is too sparse to lead clearly.</summary>
    private bool IsBetter(Movement than, bool isClearly)
    {
        var overlap = _matcher.Lay(than);
        return isClearly ? _matcher.KeptBeatsLatest() : _matcher.Kept.Overlap > overlap;
    }
}
