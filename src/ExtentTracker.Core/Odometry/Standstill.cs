using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Odometry;

/// <summary>Holds a sensor that stands still at exactly one pose. It stands from the start, and until the scene as a whole says otherwise.</summary>
internal sealed class Standstill
{
    /// <summary>What matching wavers by: m at the sensor, and rad.</summary>
    private const double Waver = 0.01, AngularWaver = 0.0005;

    /// <summary>A sensor that stays within that for this long has stopped, s.</summary>
    private const double Settling = 1;

    private Pose _pose;
    private double _since;

    public bool IsStanding { get; private set; }

    public void Start(Pose pose) => (_pose, IsStanding) = (pose, true);

    public void Leave() => (IsStanding, _since) = (false, double.PositiveInfinity);

    /// <summary>Whether the alignment that the matcher has kept, which has this pose, shows that the standing sensor has moved.</summary>
    public bool IsLeftFor(Pose pose, ScanMatcher matcher)
    {
        if (IsNear(pose, matcher))
        {
            return false;
        }

        matcher.Lay(new(_pose, default));
        return matcher.KeptBeatsLatest();
    }

    /// <summary>The movement to give out for the one that was found and kept.</summary>
    public Movement Hold(Movement found, ScanMatcher matcher)
    {
        var time = matcher.Sample.Time;
        if (IsStanding ? IsLeftFor(found.Pose, matcher) : !IsNear(found.Pose, matcher) || time < _since)
        {
            (IsStanding, _pose, _since) = (false, found.Pose, time);
        }
        else if (!IsStanding && time - _since > Settling)
        {
            Start(found.Pose);
        }

        return IsStanding ? new(_pose, default) : found;
    }

    private bool IsNear(Pose pose, ScanMatcher matcher) => matcher.Distance(pose, _pose) < Waver + AngularWaver * matcher.Sample.Reach;
}
