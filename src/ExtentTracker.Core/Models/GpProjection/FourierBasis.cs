using System.Numerics;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models.GaussianProcess;

namespace ExtentTracker.Core.Models.GpProjection;

/// <summary>A plane of the local frame. Angles run from <paramref name="First"/> towards <paramref name="Second"/>.</summary>
internal readonly record struct ProjectionPlane(Vec3 First, Vec3 Second)
{
    public static ProjectionPlane Ground => new(new(1, 0, 0), new(0, 1, 0));

    public static ProjectionPlane Side => new(new(1, 0, 0), new(0, 0, 1));

    public static ProjectionPlane Front => new(new(0, 0, 1), new(0, 1, 0));

    public Vec2 Project(Vec3 v) => new(v.Dot(First), v.Dot(Second));
}

/// <summary>Sines and cosines of the angle in a plane: the eigenfunctions of any kernel that depends only on the difference of two angles.</summary>
internal sealed class FourierBasis : RadialBasis
{
    private const int Samples = 256;

    private readonly bool _even;

    /// <summary>The root of each harmonic's variance; zero for one that the kernel lacks.</summary>
    private readonly double[] _amplitudes;

    /// <param name="plane">Where the contour lies.</param>
    /// <param name="kernel">The covariance of two radii, by the angle between them.</param>
    /// <param name="harmonics">The highest harmonic kept.</param>
    /// <param name="even">Keeps only the cosines, which mirrors the contour in the plane's first axis.</param>
    public FourierBasis(ProjectionPlane plane, Func<double, double> kernel, int harmonics, bool even)
    {
        (Plane, _even) = (plane, even);
        PriorVariance = kernel(0);
        _amplitudes =
        [
            .. from n in Enumerable.Range(0, harmonics + 1)
               let variance = (n == 0 ? 1 : 2) * Enumerable.Range(0, Samples).Average(i => kernel(Math.Tau * i / Samples) * Math.Cos(n * Math.Tau * i / Samples))
               select variance > 1e-9 * PriorVariance ? Math.Sqrt(variance) : 0,
        ];
        CutVariance = Math.Max(PriorVariance - _amplitudes.Sum(amplitude => amplitude * amplitude), 1e-6);
        Count = 1 + (even ? 1 : 2) * _amplitudes.Skip(1).Count(amplitude => amplitude > 0);
    }

    public ProjectionPlane Plane { get; }

    public override int Count { get; }

    public override Vec3 Axes => Plane.First + Plane.Second;

    public override double PriorVariance { get; }

    public override double CutVariance { get; }

    protected override Vector<double> Evaluate(in Vec3Lanes direction, ReadOnlySpan<double> weights, Span<double> terms, int stride, out Vec3Lanes gradient)
    {
        var (first, second) = Plane;
        var x = direction.X * first.X + direction.Y * first.Y + direction.Z * first.Z;
        var y = direction.X * second.X + direction.Y * second.Y + direction.Z * second.Z;
        new Vector<double>(_amplitudes[0]).CopyTo(terms);
        Vector<double> sum = new(_amplitudes[0] * weights[0]), byAngle = default, cos = Vector<double>.One, sin = default;
        for (int n = 1, k = 1; n < _amplitudes.Length; n++)
        {
            (cos, sin) = (cos * x - sin * y, sin * x + cos * y);
            if (_amplitudes[n] == 0)
            {
                continue;
            }

            var (cosTerm, sinTerm) = (cos * _amplitudes[n], sin * _amplitudes[n]);
            cosTerm.CopyTo(terms[(k * stride)..]);
            sum += cosTerm * weights[k];
            byAngle -= sinTerm * (n * weights[k++]);
            if (!_even)
            {
                sinTerm.CopyTo(terms[(k * stride)..]);
                sum += sinTerm * weights[k];
                byAngle += cosTerm * (n * weights[k++]);
            }
        }

        var (byX, byY) = (-y * byAngle, x * byAngle);
        gradient = new Vec3Lanes(byX * first.X + byY * second.X, byX * first.Y + byY * second.Y, byX * first.Z + byY * second.Z);
        return sum;
    }
}
