using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Lab.Drives;
using ExtentTracker.Lab.Simulation;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Serialization;
using ExtentTracker.Ros.Tests.Clouds;

namespace ExtentTracker.Ros.Tests;

/// <summary>A simulated drive as separate streams of messages, for a test to delay, damage and mix. Sensor 0 is the lidar and 1 the radar.</summary>
internal sealed class Drive(Scene scene, double seconds)
{
    public const long Start = 1_700_000_000_000_000_000;

    /// <summary>The ego drives a bend at 8 m/s; a car, which is the first actor, drives ahead of it; the rest stands still.</summary>
    public static Drive Street { get; } = new(StreetWith(Lidar.Spinning(24, 600)), 4);

    /// <summary>The same, with each lidar scan taken at one instant.</summary>
    public static Drive InstantStreet { get; } = new(StreetWith(Lidar.Spinning(24, 600) with { IsInstant = true }), 2);

    public Scene Scene => scene;

    public Scan[] Scans { get; } = [.. Simulator.Run(scene, seconds).Select(simulated => simulated.Scan)];

    public DriveMessage[] Mounts => [DriveMessage.Mounts(Start, scene.Sensors.Select((sensor, i) => (FrameOf(i), sensor.Mount)))];

    public static long Stamp(double time) => Start + (long)Math.Round(time * 1e9);

    public static double TimeOf(long stamp) => (stamp - Start) / 1e9;

    public static DriveMessage Message<T>(string topic, long time, T message)
        where T : struct, IMessage => new(topic, MessageType.Of<T>(), time, MessageWriter.ToArray(message));

    /// <summary>Arrives when its sweep ends.</summary>
    public static DriveMessage Cloud(Scan scan, Layout layout = null, long? stamp = null, string frame = null, double offset = 0) => new(
        $"/{FrameOf(scan.Sensor)}/points",
        MessageType.Of<PointCloud2Msg>(),
        Stamp(scan.Time + (scan.Sensor == 0 ? 0.1 : 0)),
        (layout ?? (scan.Sensor == 0 ? Layout.Lidars["velodyne"] : Layout.Radars["ti"])).Encode(scan.Points, stamp ?? Stamp(scan.Time), frame ?? FrameOf(scan.Sensor), offset));

    public static IEnumerable<DriveMessage> Delayed(IEnumerable<DriveMessage> messages, double seconds) =>
        messages.Select(message => message with { Time = message.Time + (long)(seconds * 1e9) });

    public IEnumerable<Scan> LidarScans(double seconds = 2) => Scans.Where(scan => scan.Sensor == 0 && scan.Time < seconds - 1e-6);

    public IEnumerable<Scan> RadarScans(double seconds = 2) => Scans.Where(scan => scan.Sensor == 1 && scan.Time < seconds - 1e-6);

    public IEnumerable<DriveMessage> LidarClouds(double seconds = 2) => LidarScans(seconds).Select(scan => Cloud(scan));

    public IEnumerable<DriveMessage> RadarClouds(double seconds = 2) => RadarScans(seconds).Select(scan => Cloud(scan));

    /// <summary>At 50 Hz, with the mountings.</summary>
    public IEnumerable<DriveMessage> Tf(double seconds = 2, Func<double, Pose, Pose> change = null) => Mounts.Concat(
        from i in Enumerable.Range(0, (int)Math.Round(seconds * 50) + 2)
        let pose = scene.EgoPose(i / 50.0)
        select DriveMessage.EgoPose(Stamp(i / 50.0), change?.Invoke(i / 50.0, pose) ?? pose));

    /// <summary>The lidar and tf.</summary>
    public IEnumerable<DriveMessage> Messages(double seconds = 2) => Tf(seconds).Concat(LidarClouds(seconds));

    /// <summary>The object that follows the first actor, which there must be, at its velocity.</summary>
    public TrackedObjectMsg AssertFollowsCar(TrackedObjectsMsg objects, Vec3 shift = default, double? time = null, double reach = 1.5)
    {
        var truth = scene.TruthOf(scene.Actors[0], time ?? TimeOf(objects.Header.Stamp.Nanoseconds));
        var car = Assert.Single(objects.Objects.Span.ToArray(), item => (item.Pose.Pose.Position.ToVec3() - shift - truth.Pose.Position).Xy.Length < reach);
        Assert.InRange((car.Twist.Twist.Linear.ToVec3() - truth.Velocity).Length, 0, 1);
        return car;
    }

    private static string FrameOf(int sensor) => sensor == 0 ? "lidar" : "radar";

    private static Scene StreetWith(Lidar lidar)
    {
        var street = new Scene { Ego = Trajectory.Moving(0, 0, 0, 8, 0.1), Sensors = [lidar with { Mount = Sensor.At(1, 0, 1.8, 0.3) }, Radar.Forward() with { Clutter = 25, MultipathShare = 0 }] };
        street.Add(Shapes.Car(), Trajectory.Moving(11, -3.5, 0.1, 9));
        street.Add(Shapes.Van(), Trajectory.Still(22, 9, 0.2));
        street.Add(Shapes.Wall(30), Trajectory.Still(20, -11));
        street.Add(Shapes.Pole(0.4), Trajectory.Still(12, 7));
        return street;
    }
}
