using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models.GaussianProcess;
using ExtentTracker.Core.Models.Gp3d;
using ExtentTracker.Core.Models.GpProjection;
using ExtentTracker.Core.Numerics;

namespace ExtentTracker.Core.Tests.Models.GaussianProcess;

[Trait("Kind", "Kernel")]
public sealed class BasisTests
{
    private static readonly Vec3[] Directions = new SphereGrid(3).Directions.Concat([new Vec3(0, 0, 1)]).ToArray();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Spherical_harmonics_reproduce_the_kernel(bool symmetric)
    {
        static double Kernel(Vec3 a, Vec3 b) => Math.Exp(-Math.Pow(Math.Acos(Math.Clamp(a.Dot(b), -1, 1)) / (Math.PI / 8), 2) / 2) + 0.04;
        var basis = new SphericalBasis(10, Math.PI / 8, 1, 0.2, symmetric);

        Assert.Equal(symmetric ? 66 : 121, basis.Count);
        Assert.InRange(basis.CutVariance, 0, 2e-4);
        AssertKernel(basis, Directions, (a, b) => symmetric ? (Kernel(a, b) + Kernel(a, b with { Y = -b.Y })) / 2 : Kernel(a, b));
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(0, true)]
    [InlineData(1, true)]
    [InlineData(2, false)]
    public void Fourier_terms_reproduce_each_contours_kernel(int plane, bool periodicGround)
    {
        var options = new GpProjectionOptions { LengthScale = Math.PI / 5, ShapeDeviation = 1, RadiusDeviation = 0.2, PeriodicGround = periodicGround, Symmetric = false };
        var function = GpProjectionModel.PriorOf(options).Functions[plane];

        AssertKernel(function.Basis, [.. Directions[..^1].Select(direction => function.Project(direction).Unit)], (a, b) =>
        {
            var (angle, l) = (Math.Acos(Math.Clamp(a.Dot(b), -1, 1)), options.LengthScale);
            return 0.04 + Math.Exp(plane == 0 && periodicGround ? -Math.Pow(Math.Sin(angle) / l, 2) / 2 : -2 * Math.Pow(Math.Sin(angle / 2) / l, 2));
        });
    }

    private static void AssertKernel(RadialBasis basis, Vec3[] directions, Func<Vec3, Vec3, double> kernel)
    {
        var terms = new MatrixSpan(new double[basis.Count * MatrixSpan.Padded(directions.Length)], basis.Count, directions.Length);
        basis.Evaluate(directions, new double[basis.Count], terms, new double[directions.Length], new Vec3[directions.Length]);
        for (var i = 0; i < directions.Length; i++)
        {
            for (var j = 0; j < directions.Length; j++)
            {
                var covariance = 0.0;
                for (var k = 0; k < basis.Count; k++)
                {
                    covariance += terms[k, i] * terms[k, j];
                }

                Assert.Equal(kernel(directions[i], directions[j]), covariance, basis.CutVariance + 1e-6);
            }
        }
    }
}
