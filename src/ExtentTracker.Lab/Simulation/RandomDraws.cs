using ExtentTracker.Core.Geometry;
using MathNet.Numerics.Distributions;

namespace ExtentTracker.Lab.Simulation;

/// <summary>The distributions that the sensors draw from.</summary>
internal static class RandomDraws
{
    public static double Gaussian(this Random random, double deviation) => Normal.Sample(random, 0, deviation);

    public static double Between(this Random random, double low, double high) => low + (high - low) * random.NextDouble();

    public static int Count(this Random random, double mean) => mean > 0 ? Poisson.Sample(random, mean) : 0;

    public static Vec3 Direction(this Random random) => new Vec3(random.Gaussian(1), random.Gaussian(1), random.Gaussian(1)).Unit;
}
