using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models.GaussianProcess;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Views;
using MathNet.Numerics.LinearAlgebra;

namespace ExtentTracker.Lab.Experiments.Gp;

/// <summary>
/// The baseline: an ellipsoid by Feldmann, Fränken and Koch, "Tracking of Extended Objects and Group Targets Using Random
/// Matrices", with the scaling factor and time constant that Kumru and Özkan chose for it.
/// </summary>
internal sealed class RandomMatrix3d(in Estimate start) : IContender
{
    private const double Scaling = 1.0 / 3, TimeConstant = 1, AccelerationNoise = 0.1;

    private static readonly SphereGrid Sphere = new(12);
    private static readonly Matrix<double> Identity = Matrix<double>.Build.DenseIdentity(3);

    private Vector<double> _mean = Vector<double>.Build.Dense([.. Values(start.Centre), .. Values(start.Velocity)]);
    private Matrix<double> _covariance = Blocks(start.PositionCovariance.Xx, 0, 0, start.VelocityCovariance.Xx);
    private Matrix<double> _extent = Identity;
    private double _certainty = 2;

    private Vec3 Centre => new(_mean[0], _mean[1], _mean[2]);

    public (Vec3 Centre, Vec3 Velocity) Step(double seconds, SurfacePoint[] points)
    {
        var transition = Blocks(1, seconds, 0, 1);
        _mean = transition * _mean;
        _covariance = transition * _covariance * transition.Transpose()
            + Blocks(seconds * seconds / 3, seconds / 2, seconds / 2, 1) * (AccelerationNoise * AccelerationNoise * seconds);
        _certainty = 2 + Math.Exp(-seconds / TimeConstant) * (_certainty - 2);

        var returns = Matrix<double>.Build.DenseOfColumnArrays(points.Select(point => Values(point.Position)));
        var centroid = returns.RowSums() / points.Length;
        var scatter = returns.MapIndexed((row, _, value) => value - centroid[row], Zeros.Include);
        var spread = Scaling * _extent + Identity * (Trial.Noise * Trial.Noise);
        var total = _covariance.SubMatrix(0, 3, 0, 3) + spread / points.Length;
        var gain = _covariance.SubMatrix(0, 6, 0, 3) * total.Inverse();
        var innovation = centroid - _mean.SubVector(0, 3);
        _mean += gain * innovation;
        _covariance -= gain * total * gain.Transpose();

        var root = Power(_extent, 0.5);
        var evidence = (root * Power(spread, -0.5) * scatter).Append((root * Power(total, -0.5) * innovation).ToColumnMatrix());
        _extent = (_certainty * _extent + evidence.TransposeAndMultiply(evidence)) / (_certainty + points.Length);
        _certainty += points.Length;
        return (Centre, new Vec3(_mean[3], _mean[4], _mean[5]));
    }

    public Pose BuildMesh(Mesh mesh)
    {
        var root = Power(_extent, 0.5);
        foreach (var direction in Sphere.Directions)
        {
            var vertex = root * Vector<double>.Build.Dense(Values(direction));
            mesh.AddVertex(new Vec3(vertex[0], vertex[1], vertex[2]));
        }

        mesh.AddTriangles(Sphere.Triangles);
        return new Pose(Centre, Quat.Identity);
    }

    private static double[] Values(Vec3 v) => [v.X, v.Y, v.Z];

    private static Matrix<double> Blocks(double a, double b, double c, double d) =>
        Matrix<double>.Build.DenseOfRowMajor(2, 2, [a, b, c, d]).KroneckerProduct(Identity);

    private static Matrix<double> Power(Matrix<double> symmetric, double exponent)
    {
        var eigen = symmetric.Evd(Symmetricity.Symmetric);
        return eigen.EigenVectors * eigen.D.MapIndexed((i, j, value) => i == j ? Math.Pow(value, exponent) : 0) * eigen.EigenVectors.Transpose();
    }
}
