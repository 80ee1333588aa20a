using System.Numerics;
using System.Runtime.CompilerServices;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models.GaussianProcess;
using MathNet.Numerics.Integration;

namespace ExtentTracker.Core.Models.Gp3d;

/// <summary>
/// Real spherical harmonics: the eigenfunctions of Kumru and Özkan's kernel (16), as of any that depends only on the
/// angle between two directions. They are evaluated as polynomials in the direction, with no trigonometry.
/// </summary>
internal sealed class SphericalBasis : RadialBasis
{
    private readonly int _degree;
    private readonly bool _symmetric;

    /// <summary>By order m, and within it by degree.</summary>
    private readonly Term[] _terms;

    /// <param name="degree">The highest degree kept.</param>
    /// <param name="lengthScale">l in (16), rad.</param>
    /// <param name="deviation">Sigma f in (16).</param>
    /// <param name="radiusDeviation">Sigma r in (16).</param>
    /// <param name="symmetric">Keeps only the functions that are even in y.</param>
    public SphericalBasis(int degree, double lengthScale, double deviation, double radiusDeviation, bool symmetric)
    {
        (_degree, _symmetric) = (degree, symmetric);
        double Kernel(double angle) => deviation * deviation * Math.Exp(-angle * angle / (2 * lengthScale * lengthScale)) + radiusDeviation * radiusDeviation;

        // Funk and Hecke's formula. The kernel's kink at the antipode can make an eigenvalue very slightly negative.
        double[] eigenvalues =
        [
            .. from l in Enumerable.Range(0, degree + 1)
               select Math.Max(Math.Tau * SimpsonRule.IntegrateComposite(angle => Kernel(angle) * Legendre(l, Math.Cos(angle)) * Math.Sin(angle), 0, Math.PI, 512), 0),
        ];
        PriorVariance = Kernel(0);
        CutVariance = Math.Max(PriorVariance - eigenvalues.Select((value, l) => value * (2 * l + 1) / (4 * Math.PI)).Sum(), 1e-6);

        var terms = new List<Term>();
        var sectoral = 1 / Math.Sqrt(4 * Math.PI);
        for (var m = 0; m <= degree; m++)
        {
            sectoral *= m == 0 ? 1 : Math.Sqrt((2 * m + 1.0) / (2 * m));
            for (var l = m; l <= degree; l++)
            {
                terms.Add(new Term(sectoral * Math.Sqrt((m == 0 ? 1 : 2) * eigenvalues[l]), Rise(l + 1, m), l == m ? 0 : Rise(l + 1, m) / Rise(l, m)));
            }
        }

        _terms = [.. terms];
    }

    public override int Count => _symmetric ? _terms.Length : (_degree + 1) * (_degree + 1);

    public override Vec3 Axes => new(1, 1, 1);

    public override double PriorVariance { get; }

    public override double CutVariance { get; }

    [MethodImpl(Compile.AtStart)]
    protected override Vector<double> Evaluate(in Vec3Lanes direction, ReadOnlySpan<double> weights, Span<double> terms, int stride, out Vec3Lanes gradient)
    {
        var (x, y, z) = direction;
        Vector<double> sum = default, byX = default, byY = default, byZ = default;

        // The real and imaginary parts of (x + iy)^m, and of its derivative.
        Vector<double> cos = Vector<double>.One, sin = default, cosSlope = default, sinSlope = default;
        var (next, k) = (0, 0);
        for (var m = 0; m <= _degree; m++)
        {
            Vector<double> legendre = Vector<double>.One, below = default, slope = default, slopeBelow = default;
            Vector<double> even = default, odd = default, evenByZ = default, oddByZ = default;
            for (var l = m; l <= _degree; l++)
            {
                var term = _terms[next++];
                var (value, valueByZ) = (legendre * term.Amplitude, slope * term.Amplitude);
                (value * cos).CopyTo(terms[(k * stride)..]);
                even += value * weights[k];
                evenByZ += valueByZ * weights[k++];
                if (m > 0 && !_symmetric)
                {
                    (value * sin).CopyTo(terms[(k * stride)..]);
                    odd += value * weights[k];
                    oddByZ += valueByZ * weights[k++];
                }

                (slope, slopeBelow) = ((legendre + z * slope) * term.Rise - slopeBelow * term.Fall, slope);
                (legendre, below) = (z * term.Rise * legendre - below * term.Fall, legendre);
            }

            sum += even * cos + odd * sin;
            byX += even * cosSlope + odd * sinSlope;
            byY += odd * cosSlope - even * sinSlope;
            byZ += evenByZ * cos + oddByZ * sin;
            (cosSlope, sinSlope) = (cos * (m + 1.0), sin * (m + 1.0));
            (cos, sin) = (cos * x - sin * y, sin * x + cos * y);
        }

        gradient = new Vec3Lanes(byX, byY, byZ);
        return sum;
    }

    private static double Rise(int l, int m) => Math.Sqrt((4.0 * l * l - 1) / (l * l - m * m));

    private static double Legendre(int degree, double x)
    {
        var (value, below) = (1.0, 0.0);
        for (var l = 0; l < degree; l++)
        {
            (value, below) = (((2 * l + 1) * x * value - l * below) / (l + 1), value);
        }

        return value;
    }

    /// <summary>A function's scale, and the recurrence from its normalised Legendre polynomial to that of the next degree.</summary>
    private readonly record struct Term(double Amplitude, double Rise, double Fall);
}
