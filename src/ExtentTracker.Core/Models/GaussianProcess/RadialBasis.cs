using System.Numerics;
using System.Runtime.CompilerServices;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Numerics;

namespace ExtentTracker.Core.Models.GaussianProcess;

/// <summary>One three-dimensional vector in each lane.</summary>
internal readonly record struct Vec3Lanes(Vector<double> X, Vector<double> Y, Vector<double> Z);

/// <summary>
/// A Gaussian process over directions, cut to the leading eigenfunctions of its kernel. Each is scaled by the root of
/// its eigenvalue, so their weights are independent standard normals beforehand. Immutable, and shared among filters.
/// </summary>
internal abstract class RadialBasis
{
    public abstract int Count { get; }

    /// <summary>One on each local axis that the function depends on, zero on the axis that it projects along.</summary>
    public abstract Vec3 Axes { get; }

    /// <summary>The kernel's value at no distance.</summary>
    public abstract double PriorVariance { get; }

    /// <summary>The variance of the eigenfunctions that were cut, which joins the measurement noise.</summary>
    public abstract double CutVariance { get; }

    /// <summary>
    /// For each unit direction, writes a column of <paramref name="terms"/>, their weighted sum, and its gradient, of which only
    /// the part across the direction has a meaning.
    /// </summary>
    [MethodImpl(Compile.AtStart)]
    public void Evaluate(ReadOnlySpan<Vec3> directions, ReadOnlySpan<double> weights, MatrixSpan terms, Span<double> sums, Span<Vec3> gradients)
    {
        var width = Vector<double>.Count;
        Span<double> x = stackalloc double[width], y = stackalloc double[width], z = stackalloc double[width];
        for (var first = 0; first < directions.Length; first += width)
        {
            var count = Math.Min(width, directions.Length - first);
            for (var i = 0; i < count; i++)
            {
                (x[i], y[i], z[i]) = directions[first + i];
            }

            var sum = Evaluate(new Vec3Lanes(new(x), new(y), new(z)), weights, terms.Values[first..], terms.Stride, out var gradient);
            for (var i = 0; i < count; i++)
            {
                sums[first + i] = sum[i];
                gradients[first + i] = new Vec3(gradient.X[i], gradient.Y[i], gradient.Z[i]);
            }
        }
    }

    protected abstract Vector<double> Evaluate(in Vec3Lanes direction, ReadOnlySpan<double> weights, Span<double> terms, int stride, out Vec3Lanes gradient);
}
