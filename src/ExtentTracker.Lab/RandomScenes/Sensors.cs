using ExtentTracker.Lab.Simulation;

namespace ExtentTracker.Lab.RandomScenes;

/// <summary>Lidars of the kinds that are sold, with beams spread and spaced as theirs are.</summary>
internal static class Sensors
{
    /// <summary>A denser lidar keeps its resolution and is given a narrower view, so that no scene takes much longer than another.</summary>
    private const int MostRays = 30_000;

    /// <param name="random">The scene's.</param>
    /// <param name="height">Above the ground, m.</param>
    public static Lidar Solid(Random random, double height) => Mounted(random, height, random.OneOf(
        (3, () => Spinning(16, 0.25, -15, 15)),
        (1.5, () => Spinning(32, 0.4, -30, 10)),
        (2, () => Spinning(32, 0.35, -16, 15)),
        (2, () => Spinning(40, 0.3, -14, 4)),
        (2.5, () => Spinning(64, 0.25, -24, 2)),
        (1, () => Spinning(64, 0.5, -22, 22)),
        (1.5, () => Spinning(128, 0.3, -22, 14)),
        (1.5, () => Lidar.NonRepeating(random.Next(10_000, MostRays)))));

    /// <inheritdoc cref="Solid"/>
    public static Lidar Planar(Random random, double height) => Mounted(random, height, Lidar.Planar((int)random.Scaled(360, 2000)));

    /// <param name="beams">Evenly spaced.</param>
    /// <param name="step">Between firings, degrees.</param>
    /// <param name="lowest">Elevation, degrees.</param>
    /// <param name="highest">Likewise.</param>
    private static Lidar Spinning(int beams, double step, double lowest, double highest)
    {
        var firings = (int)Math.Min(360 / step, MostRays / beams);
        return Lidar.Spinning(beams, firings, lowest, highest) with { FieldOfView = Math.Min(double.DegreesToRadians(firings * step), Math.Tau) };
    }

    private static Lidar Mounted(Random random, double height, Lidar lidar) => lidar with
    {
        Mount = Sensor.At(0, 0, height, lidar.FieldOfView < Math.PI ? random.Between(-0.5, 0.5) : 0),
        Rate = random.Chance(0.5) ? 5 : 10,
        RangeNoise = random.Between(0.01, 0.03),
        MaxRange = 80,
    };
}
