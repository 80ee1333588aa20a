using ExtentTracker.Core.Dictionaries;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Numerics;

namespace ExtentTracker.Core.Models.LinearSpline;

/// <summary>The exact likelihood (76) of points scattered from a shape's contour, as a logarithm of a density per square metre for each point.</summary>
internal static class ContourLikelihood
{
    /// <summary>Returns along one outline share their errors, so a view counts as at most this many independent points.</summary>
    public const double IndependentPoints = 4;

    /// <summary>Per square metre: about 3 % of a view's points fall anywhere on a vehicle's footprint (mirrors, seats, a neighbour).</summary>
    public const double StrayDensity = 0.003;

    /// <summary>Stands in for zero, so that one far point leaves a logarithm finite.</summary>
    public const double LeastDensity = 1e-9;

    /// <summary>Beams hit an edge in proportion to the cosine of incidence, but thinning a cloud evens that out in part.</summary>
    private const double GrazingWeight = 0.25;

    private const int Batch = 128;

    /// <summary>For points from the whole contour, each with isotropic noise of the given deviation.</summary>
    public static double Whole(DictionaryShape shape, in ShapePlacement placement, ReadOnlySpan<Vec2> points, double noise) =>
        Sum(shape, placement, points, null, noise, LeastDensity);

    /// <summary>
    /// For a lidar's view: only the edges that face the sensor scatter, stray points are tolerated, and the product is tempered.
    /// <paramref name="noise"/> should include the errors of the placement and of the shape.
    /// </summary>
    public static double Facing(DictionaryShape shape, in ShapePlacement placement, ReadOnlySpan<Vec2> points, Vec2 sensor, double noise) =>
        Sum(shape, placement, points, placement.Local(sensor) / noise, noise, StrayDensity) * Tempering(points.Length);

    public static double Tempering(int points) => Math.Min(1, IndependentPoints / points);

    private static double Sum(DictionaryShape shape, in ShapePlacement placement, ReadOnlySpan<Vec2> points, Vec2? sensor, double noise, double floor)
    {
        var padded = Vectorised.Whole(Math.Min(points.Length, Batch));
        Span<float> x = stackalloc float[padded], y = stackalloc float[padded], density = stackalloc float[padded];
        var outline = (placement with { Size = placement.Size / noise }).Outline(shape, stackalloc Vec2[shape.Outline.Length]);
        var sum = 0.0;
        for (; !points.IsEmpty; points = points[Math.Min(points.Length, Batch)..])
        {
            var count = Math.Min(points.Length, Batch);
            for (var i = 0; i < count; i++)
            {
                var local = placement.Local(points[i]) * (1 / noise);
                (x[i], y[i]) = ((float)local.X, (float)local.Y);
            }

            density.Clear();
            var length = AddEdges(outline, sensor, x, y, density);

            // No edge faces a sensor that is above the object; it then sees them all.
            var scale = 1 / (noise * noise * (length > 0 ? length : AddEdges(outline, null, x, y, density)));

            // Sixteen floored densities fit in a double, and share one logarithm.
            for (var first = 0; first < count; first += 16)
            {
                var product = 1.0;
                foreach (var value in density[first..Math.Min(first + 16, count)])
                {
                    product *= Math.Max(value, 0) * scale + floor;
                }

                sum += Math.Log(product);
            }
        }

        return sum;
    }

    /// <summary>Returns the weighted length of the edges that scatter.</summary>
    private static double AddEdges(ReadOnlySpan<Vec2> outline, Vec2? sensor, ReadOnlySpan<float> x, ReadOnlySpan<float> y, Span<float> density)
    {
        var total = 0.0;
        for (var i = 0; i < outline.Length; i++)
        {
            var start = outline[i == 0 ? outline.Length - 1 : i - 1];
            var edge = outline[i] - start;
            var sight = sensor.GetValueOrDefault() - (start + edge * 0.5);
            if (sensor is null || sight.Cross(edge) > 0)
            {
                var length = edge.Length;
                var weight = sensor is null ? 1 : Math.Max(sight.Cross(edge) / (sight.Length * length), GrazingWeight);
                DensityKernels.AddEdge(x, y, start, edge / length, length, weight, density);
                total += weight * length;
            }
        }

        return total;
    }
}
