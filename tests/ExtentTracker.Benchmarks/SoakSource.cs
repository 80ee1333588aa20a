using ExtentTracker.Lab.Drives;
using ExtentTracker.Lab.Simulation;
using ExtentTracker.Ros.Messages;

namespace ExtentTracker.Benchmarks;

/// <summary>The soak's input: a drive past objects that come and go, written to standard output as topic, time, length and payload.</summary>
internal static class SoakSource
{
    /// <summary>Seconds from one new object to the next.</summary>
    public const double SpawnPeriod = 0.3;

    private const double EgoSpeed = 8;

    /// <summary>A message's topic is its index here.</summary>
    public static (string Name, string Type)[] Topics { get; } =
    [
        (DriveMessage.TfStaticTopic, TfMsg.TypeName),
        (DriveMessage.TfTopic, TfMsg.TypeName),
        (DriveMessage.CloudTopic(SimulatedDrive.LidarFrame), PointCloud2Msg.TypeName),
        (DriveMessage.CloudTopic(SimulatedDrive.RadarFrame), PointCloud2Msg.TypeName),
    ];

    public static int Write(int minutes)
    {
        Shape[] shapes = [Shapes.Car(), Shapes.Van(), Shapes.Cyclist(), Shapes.Walker(), Shapes.Pole(), Shapes.Bush()];
        var scene = new Scene { Ego = Trajectory.Moving(0, 0, 0, EgoSpeed), Sensors = [Lidar.Spinning(10, 400, -12, 1.5), Radar.Forward()] };
        var (random, spawned) = (new Random(1), 0);
        using var output = new BinaryWriter(new BufferedStream(Console.OpenStandardOutput(), 1 << 16));
        foreach (var (message, _) in SimulatedDrive.Play(scene, 60 * minutes))
        {
            for (var time = (message.Time - SimulatedDrive.Start) / 1e9; spawned * SpawnPeriod < time; spawned++)
            {
                Spawn(scene, shapes[random.Next(shapes.Length)], time, random);
            }

            output.Write((byte)Array.FindIndex(Topics, topic => topic.Name == message.Topic));
            output.Write(message.Time);
            output.Write(message.Payload.Length);
            output.Write(message.Payload);
        }

        return 0;
    }

    /// <summary>Objects appear beside the road ahead, half of the road users moving, and last two to six seconds.</summary>
    private static void Spawn(Scene scene, Shape shape, double time, Random random)
    {
        var speed = shape.Class == "unknown" || random.Next(2) == 0 ? 0 : shape.HasWheels ? random.Between(-8, 8) : 1.4;
        var (x, y) = (EgoSpeed * time + random.Between(5, 30), random.Between(3, 14) * (2 * random.Next(2) - 1));
        scene.Actors.RemoveAll(actor => actor.Vanishes < time - 1);
        scene.Add(shape, Trajectory.Moving(x - speed * time, y, 0, speed), time, time + random.Between(2, 6));
    }
}
