using ExtentTracker.Core;
using ExtentTracker.Lab.Drives;
using ExtentTracker.Lab.Evaluation;
using ExtentTracker.Lab.Simulation;

namespace ExtentTracker.Lab.RandomScenes;

/// <summary>A short scene with a random site, sensor and cast. The same seed gives the same scans.</summary>
/// <param name="Scene">On level ground, with one sensor.</param>
/// <param name="Preset">What a user would track it with.</param>
/// <param name="Seed">Of the scene and its noise.</param>
internal sealed record RandomScene(Scene Scene, string Preset, int Seed)
{
    /// <summary>Enough for a walker to be seen to travel.</summary>
    private const int Scans = 13;

    /// <summary>A radar's scans say less and cost less, so there are more.</summary>
    private const int RadarScans = 60;

    /// <summary>Seeds take the kinds of scene in turn, so that a few scenes already have every kind of sensor.</summary>
    /// <param name="seed">Any.</param>
    /// <param name="isVaried">As in <see cref="Stage.IsVaried"/>.</param>
    public static RandomScene Of(int seed, bool isVaried = false)
    {
        var random = new Random(seed);
        var (scene, preset) = (seed % 16) switch
        {
            1 => (Street(Ranging()), "car"),
            9 => (Yard(Ranging()), "car"),
            2 => (Sites.Room(random, Planar(0.15, 1.2)), "indoor"),
            3 => (Street(Planar(0.3, 0.9)), "car"),
            4 => (Sites.Room(random, Solid(0.4, 1.6)), random.Chance(0.5) ? "indoor" : "roadside"),
            5 => (Yard(Solid(0.6, 2.2)), "roadside"),
            10 => (Sites.Room(random, Planar(0.15, 1.2)), random.Chance(0.5) ? "indoor" : "roadside"),
            11 => (Yard(Planar(0.2, 1)), "roadside"),
            12 => (random.Chance(0.7) ? Street(Solid(3.2, 6)) : Yard(Solid(3.2, 6)), "roadside"),
            13 => (Street(Solid(0.6, 1.5)), "car"),
            _ => (Street(Solid(1.6, 2.4)), "car"),
        };
        return new(scene, preset, seed);

        Scene Street(Sensor sensor) => Sites.Street(random, sensor, isVaried);

        Scene Yard(Sensor sensor) => Sites.Yard(random, sensor, isVaried);

        Radar Ranging() => Radar.Forward() with { Returns = random.Scaled(4, 30), Rate = 10 };

        Lidar Solid(double lowest, double highest) => Sensors.Solid(random, random.Between(lowest, highest));

        Lidar Planar(double lowest, double highest) => Sensors.Planar(random, random.Between(lowest, highest));
    }

    /// <summary>Its scans for so many seconds. A lidar's have lost returns to the surfaces.</summary>
    public IEnumerable<SimulatedScan> Simulate(double seconds)
    {
        var materials = new Materials(new(Seed));
        return Simulator.Run(Scene, seconds, Seed).Select(simulated => Scene.Sensors[0] is Lidar ? materials.Apply(simulated) : simulated);
    }

    public IEnumerable<(Scan Scan, ObjectFrame Labels)> Play() =>
        Simulate((Scene.Sensors[0] is Lidar ? Scans : RadarScans) / Scene.Sensors[0].Rate).Select(simulated => (simulated.Scan, SimulatedDrive.Labels(simulated, 0)));
}
