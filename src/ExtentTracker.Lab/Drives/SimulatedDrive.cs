using ExtentTracker.Core;
using ExtentTracker.Lab.Evaluation;
using ExtentTracker.Lab.Simulation;

namespace ExtentTracker.Lab.Drives;

/// <summary>A scene as the messages of its ego. Its first lidar is on /lidar/points, its second on /lidar_2/points, and so on; and its radars likewise.</summary>
internal static class SimulatedDrive
{
    public const string LidarFrame = "lidar";
    public const string RadarFrame = "radar";

    /// <summary>The scene's time zero, in ns since the epoch; ROS takes a stamp of zero for no stamp.</summary>
    public const long Start = 1_700_000_000_000_000_000;

    private const long PosePeriod = 20_000_000;

    /// <summary>
    /// The messages in the order of their times. A cloud is published when its sweep ends, and a lidar's comes with the
    /// labels of the road users at its stamp.
    /// </summary>
    public static IEnumerable<(DriveMessage Message, ObjectFrame? Labels)> Play(Scene scene, double seconds, long start = Start)
    {
        yield return (DriveMessage.Mounts(start, scene.Sensors.Select((sensor, i) => (FrameOf(scene, i), sensor.Mount))), null);
        var (nextPose, now) = (start, start);
        foreach (var simulated in Simulator.Run(scene, seconds))
        {
            var sensor = scene.Sensors[simulated.Scan.Sensor];
            var stamp = start + (long)Math.Round(simulated.Scan.Time * 1e9);
            for (; nextPose < stamp + (long)(sensor.Duration * 1e9) + PosePeriod; nextPose += PosePeriod)
            {
                now = nextPose;
                yield return (DriveMessage.EgoPose(now, scene.EgoPose((now - start) / 1e9)), null);
            }

            yield return (Cloud(simulated.Scan, stamp, FrameOf(scene, simulated.Scan.Sensor)) with { Time = now }, sensor is Lidar ? Labels(simulated, stamp) : null);
        }
    }

    private static string FrameOf(Scene scene, int sensor)
    {
        var isRadar = scene.Sensors[sensor] is Radar;
        var before = scene.Sensors.Take(sensor).Count(other => other is Radar == isRadar);
        return (isRadar ? RadarFrame : LidarFrame) + (before == 0 ? "" : $"_{before + 1}");
    }

    private static DriveMessage Cloud(Scan scan, long stamp, string frame)
    {
        var (points, isRadar) = (scan.Points, scan.Kind == SensorKind.Radar);
        var fourth = isRadar ? points.RangeRate : points.Time;
        var values = new float[4 * points.Count];
        for (var i = 0; i < points.Count; i++)
        {
            (values[4 * i], values[4 * i + 1], values[4 * i + 2], values[4 * i + 3]) = (points.X[i], points.Y[i], points.Z[i], fourth[i]);
        }

        return DriveMessage.Cloud(stamp, frame, isRadar ? "range_rate" : "time", values);
    }

    public static ObjectFrame Labels(SimulatedScan simulated, long stamp) => new(
        stamp / 1e9,
        [
            .. from truth in simulated.Truth
               where truth.Shape.Class != ObjectBox.Unknown
               select new ObjectBox(truth.Id, truth.Shape.Class, truth.Pose.Position, truth.Yaw, truth.Shape.Size, truth.Velocity.Xy, truth.Points),
        ],
        new LabelledArea(simulated.Scan.EgoPose.Position.Xy, simulated.Scan.EgoPose.Orientation.Yaw));
}
