using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Odometry;
using ExtentTracker.Ros.Health;
using ExtentTracker.Ros.Sensors;

namespace ExtentTracker.Ros.Frames;

/// <summary>Which way is up for a lidar, by the ground that it sees.</summary>
internal static class Levelling
{
    /// <summary>Tilts up to these are a mounting's play and a road's slope, and beyond them a mounting and a wrong one, degrees.</summary>
    private const double Level = 4, SteepestRoad = 12;

    /// <summary>It takes a plane with this share of the returns to contradict a mounting.</summary>
    private const double Unmistakable = 0.15;

    private static readonly Vec3 Up = new(0, 0, 1);

    /// <summary>A camera's body, x ahead and z up, in its optical frame, z ahead and y down (REP 103).</summary>
    private static readonly Quat BodyInOptical = new(0.5, -0.5, 0.5, 0.5);

    /// <summary>The pose, in a sensor's frame, of an upright one on the ground beneath it. Null for a sensor that is level, whose own frame serves.</summary>
    public static Pose? Find(PendingScan scan, WarningLog warnings)
    {
        var isOptical = scan.Frame.Contains("optical", StringComparison.OrdinalIgnoreCase);
        var body = isOptical ? BodyInOptical : Quat.Identity;
        var expected = body.Rotate(Up);
        if ((scan.Kind == SensorKind.Lidar ? GroundFinder.Find(scan.Sweep.Points, expected) : null) is not var (up, height))
        {
            return isOptical ? new(default, body) : null;
        }

        var tilt = DegreesBetween(expected, up);
        if (tilt < Level && !isOptical)
        {
            return null;
        }

        var kind = isOptical ? " in an optical frame" : "";
        warnings.Raise(OdometryWarnings.FoundMounting, scan.Sensor.Topic, FormattableString.Invariant($"{height:0.00} m above it, tilted by {tilt:0.0} degrees{kind}"));
        var axis = expected.Cross(up) is { Length: > 1e-9 } across ? across.Unit : body.Rotate(new(1, 0, 0));
        return new(-up * height, Quat.FromRotationVector(axis * double.DegreesToRadians(tilt)) * body);
    }

    /// <summary>Warns if the ground is not level where a sensor's orientation in the fixed frame puts it.</summary>
    public static void Check(PendingScan scan, Quat orientation, WarningLog warnings)
    {
        var expected = orientation.Inverse.Rotate(Up);
        var ground = scan.Kind == SensorKind.Lidar ? GroundFinder.Find(scan.Sweep.Points, expected) : null;
        if (ground is { Share: > Unmistakable, Up: var up } && DegreesBetween(expected, up) is > SteepestRoad and var tilt)
        {
            warnings.Raise(OdometryWarnings.TiltedGround, scan.Sensor.Topic, FormattableString.Invariant($"it slopes by {tilt:0} degrees"));
        }
    }

    private static double DegreesBetween(Vec3 a, Vec3 b) => double.RadiansToDegrees(Math.Atan2(a.Cross(b).Length, a.Dot(b)));
}
