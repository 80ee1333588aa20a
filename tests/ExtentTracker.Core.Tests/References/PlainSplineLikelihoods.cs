using ExtentTracker.Core.Geometry;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace ExtentTracker.Core.Tests.References;

/// <summary>The likelihoods of Tesori, Battistelli and Chisci as printed, in MathNet, as sums of logarithms.</summary>
internal static class PlainSplineLikelihoods
{
    public static Vector<double>[] Vectors(IEnumerable<Vec2> points) => [.. points.Select(p => Vector<double>.Build.Dense([p.X, p.Y]))];

    /// <summary>(73) to (77).</summary>
    public static double Contour(Vector<double>[] vertices, Vector<double>[] points, double noise)
    {
        var (inverse, peak) = Noise(noise);
        var edges = vertices.Select((vertex, i) => vertex - vertices[(i + 1) % vertices.Length]).ToArray();
        var perimeter = edges.Sum(edge => edge.L2Norm());
        return points.Sum(y => Math.Log(edges.Select((a, i) =>
        {
            var b = y - vertices[i];
            var root = Math.Sqrt(a * inverse * a);
            var along = b * inverse * a / root;

            // The quotient of the two Gaussians is taken in the exponent, since both underflow far from the edge.
            var quotient = peak * Math.Exp(-(b * inverse * b) / 2 - Normal.PDFLn(0, 1, along));
            return a.L2Norm() / perimeter * quotient * (Normal.CDF(0, 1, root + along) - Normal.CDF(0, 1, along)) / root;
        }).Sum()));
    }

    /// <summary>(79).</summary>
    public static double Surface(Vector<double>[] particles, Vector<double>[] points, double noise)
    {
        var (inverse, peak) = Noise(noise);
        return points.Sum(y => Math.Log(particles.Select(z => y - z).Average(d => peak * Math.Exp(-(d * inverse * d) / 2))));
    }

    private static (Matrix<double> Inverse, double Peak) Noise(double deviation)
    {
        var r = Matrix<double>.Build.DenseDiagonal(2, deviation * deviation);
        return (r.Inverse(), 1 / Math.Sqrt((Math.Tau * r).Determinant()));
    }
}
