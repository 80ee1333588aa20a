using ExtentTracker.Core.Dictionaries;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models.LinearSpline;
using ExtentTracker.Lab.Simulation;
using MathNet.Numerics.Distributions;

namespace ExtentTracker.Lab.Experiments.Splines;

/// <summary>The linear-spline paper's sensor: a binomial number of noisy points, drawn evenly from a contour or a surface.</summary>
/// <param name="Scattering">Which of the two.</param>
/// <param name="Resolution">One cell's length (m) or area (m^2).</param>
/// <param name="Noise">Standard deviation on each axis, m.</param>
internal sealed record AirSensor(Scattering Scattering, double Resolution, double Noise)
{
    private const double LightingPower = 0.9;

    public string Name => Scattering == Scattering.Contour ? "contour" : "surface";

    /// <summary>What the product is told about this sensor.</summary>
    public LinearSplineOptions Options => new() { Dictionary = "aircraft", Scattering = Scattering, Resolution = Resolution, LightingPower = LightingPower };

    public Vec2 Barycentre(DictionaryShape shape) => Scattering == Scattering.Contour ? shape.ContourCentroid : shape.AreaCentroid;

    /// <summary>One scan, in the shape's own frame.</summary>
    public Vec2[] Measure(DictionaryShape shape, Random random)
    {
        var cells = (int)Math.Round((Scattering == Scattering.Contour ? shape.Perimeter : shape.Area) / Resolution);
        var draws = Enumerable.Range(0, Binomial.Sample(random, LightingPower * shape.Reflectivity, cells));
        var sources = Scattering == Scattering.Contour
            ? OutlineScores.Along(shape.Outline.ToArray(), draws.Select(_ => random.NextDouble()))
            : draws.Select(_ => Inside(shape, random));
        return [.. sources.Select(source => source + new Vec2(random.Gaussian(Noise), random.Gaussian(Noise)))];
    }

    /// <summary>By rejection, so that the truth owes nothing to the triangulation under test.</summary>
    private static Vec2 Inside(DictionaryShape shape, Random random)
    {
        while (true)
        {
            var point = new Vec2(shape.Size.X * random.Between(-0.5, 0.5), shape.Size.Y * random.Between(-0.5, 0.5));
            if (Outlines.SignedDistance(shape.Outline, point) <= 0)
            {
                return point;
            }
        }
    }
}
