using ExtentTracker.Core.Dictionaries;
using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Models.LinearSpline;

/// <summary>The Monte Carlo likelihood (79) of points scattered from a shape's surface, with particles that are drawn once.</summary>
internal sealed class SurfaceLikelihood
{
    /// <summary>The floats in the widest vector; a multiple of it gives the same particles on every machine.</summary>
    private const int Lanes = 16;

    private readonly DictionaryShape _shape;
    private readonly float[] _x, _y;

    public SurfaceLikelihood(DictionaryShape shape, int particles)
    {
        particles = (particles + Lanes - 1) / Lanes * Lanes;
        (_shape, _x, _y) = (shape, new float[particles], new float[particles]);
        var (triangle, before) = (0, 0.0);
        for (var i = 0; i < particles; i++)
        {
            // Even steps through the area and golden-ratio steps across it cover a shape better than random draws do.
            var area = (i + 0.5) / particles * shape.Area;
            while (area > before + Outlines.Area(Corners(triangle)))
            {
                before += Outlines.Area(Corners(triangle++));
            }

            var corners = Corners(triangle);
            var (root, across) = (Math.Sqrt((area - before) / Outlines.Area(corners)), (i + 0.5) * 0.6180339887498949 % 1);
            var particle = corners[0] * (1 - root) + corners[1] * (root * (1 - across)) + corners[2] * (root * across); // (82)
            (_x[i], _y[i]) = ((float)particle.X, (float)particle.Y);
        }

        Vec2[] Corners(int t) => [shape.Outline[shape.Triangles[3 * t]], shape.Outline[shape.Triangles[3 * t + 1]], shape.Outline[shape.Triangles[3 * t + 2]]];
    }

    public IEnumerable<Vec2> Particles => _x.Zip(_y, (x, y) => new Vec2(x, y));

    /// <summary>The variance that blurs a particle over its own share of the surface, so that no gaps are left between particles.</summary>
    public double Graininess => _shape.Area / _x.Length / 4;

    /// <summary>The sum over the points of the logarithm of a density per square metre, which is kept above <paramref name="floor"/>.</summary>
    public double Of(in ShapePlacement placement, ReadOnlySpan<Vec2> points, double noise, double floor = ContourLikelihood.LeastDensity)
    {
        var (stretch, scale, sum) = (placement.Stretch(_shape) / noise, 1 / (Math.Tau * noise * noise * _x.Length), 0.0);
        foreach (var point in points)
        {
            sum += Math.Log(DensityKernels.SumParticles(_x, _y, stretch, placement.Local(point) / noise) * scale + floor);
        }

        return sum;
    }
}
