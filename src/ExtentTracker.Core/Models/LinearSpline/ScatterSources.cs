using ExtentTracker.Core.Dictionaries;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Numerics;
using ExtentTracker.Core.Surfaces;

namespace ExtentTracker.Core.Models.LinearSpline;

/// <summary>
/// The scattering density (8) of one shape as evenly spaced, weighted sources. The slope and the curvature of a return's
/// log-likelihood (10) follow from the mean and the covariance of the sources that it may have come from.
/// </summary>
internal sealed class ScatterSources
{
    /// <summary>About how many there are. On a fighter they lie 10 cm apart along the contour, and 25 cm apart on the surface.</summary>
    private const int OnContour = 1024, OnSurface = 2048;

    /// <summary>The least curvature, in inverse variances of the noise. It is negative between two edges, which a Gaussian cannot say.</summary>
    private const double Flattest = 1e-3;

    private readonly DictionaryShape _shape;
    private readonly float[] _x, _y, _weights;
    private readonly double _spacing;

    public ScatterSources(DictionaryShape shape, Scattering scattering)
    {
        var outline = shape.Outline.ToArray();
        (Vec2 From, Vec2 To)[] edges = [.. outline.Select((from, i) => (from, outline[(i + 1) % outline.Length]))];
        (_shape, _spacing) = (shape, scattering == Scattering.Contour ? shape.Perimeter / OnContour : Math.Sqrt(shape.Area / OnSurface));
        var segments = scattering == Scattering.Contour ? edges : [.. Slices(edges)];
        var total = segments.Sum(segment => (segment.To - segment.From).Length);
        var sources = (
            from segment in segments
            let span = segment.To - segment.From
            let count = (int)Math.Ceiling(span.Length / _spacing)
            from i in Enumerable.Range(0, count)
            select (Place: segment.From + span * ((i + 0.5) / count), Weight: span.Length / count / total)).ToList();
        var padding = new float[Vectorised.Whole(sources.Count) - sources.Count];
        _x = [.. sources.Select(source => (float)source.Place.X), .. padding];
        _y = [.. sources.Select(source => (float)source.Place.Y), .. padding];
        _weights = [.. sources.Select(source => (float)source.Weight), .. padding];
    }

    /// <summary>What returns from the whole of the shape say of how far the body lies from its frame: one Newton step on their likelihood.</summary>
    /// <param name="placement">Of the shape in the frame.</param>
    /// <param name="points">In the frame.</param>
    /// <param name="noise">The deviation (116), with the placement's error.</param>
    public PoseEvidence Weigh(in ShapePlacement placement, ReadOnlySpan<Vec2> points, double noise)
    {
        // Half the spacing of blur leaves no ripple between sources.
        var stretch = placement.Stretch(_shape);
        noise = Math.Max(noise, _spacing * Math.Max(stretch.X, stretch.Y) / 2);
        var (equations, floor) = (default(NormalEquations4), ContourLikelihood.LeastDensity * Math.Tau * noise * noise);
        foreach (var point in points)
        {
            var (total, sum, squares) = DensityKernels.SumMoments(_x, _y, _weights, stretch / noise, placement.Local(point) / noise);
            if (total > floor)
            {
                var mean = sum / total;
                var (axis, major, minor) = (Sym2.Isotropic(1) + Sym2.Outer(mean) + squares * (-1 / total)).Eigen();
                Add(point, axis.OutOf(placement.Axis), -mean.Dot(axis), major);
                Add(point, axis.Left.OutOf(placement.Axis), -mean.Dot(axis.Left), minor);
            }
        }

        return new(equations);

        void Add(Vec2 point, Vec2 normal, double slope, double curvature)
        {
            curvature = Math.Max(curvature, Flattest);
            equations.Add(new(normal.Narrow(), (float)point.Cross(normal), 0), (float)(slope * noise / curvature), (float)(curvature / (noise * noise)));
        }
    }

    /// <summary>Where evenly spaced lines along the shape lie inside it.</summary>
    private IEnumerable<(Vec2 From, Vec2 To)> Slices((Vec2 From, Vec2 To)[] edges)
    {
        var rows = (int)Math.Ceiling(_shape.Size.Y / _spacing);
        return
            from row in Enumerable.Range(0, rows)
            let y = _shape.Size.Y * ((row + 0.5) / rows - 0.5)
            from pair in edges.Where(edge => edge.From.Y > y != edge.To.Y > y)
                .Select(edge => double.Lerp(edge.From.X, edge.To.X, (y - edge.From.Y) / (edge.To.Y - edge.From.Y))).Order().Chunk(2)
            select (new Vec2(pair[0], y), new Vec2(pair[1], y));
    }
}
