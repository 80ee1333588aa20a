using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Views;
using MathNet.Numerics.LinearAlgebra;

namespace ExtentTracker.Core.Tests.References;

/// <summary>
/// Both filters of Kumru and Özkan as printed: radii at basis points in the state, a vector residual for each return, and
/// numerical derivatives. It shares no code with the product's filters.
/// </summary>
internal sealed class DenseGp
{
    public const double Period = 0.1, Noise = 0.1, Lambda = 0.99, AccelerationNoise = 0.1;

    private const int Kinematics = 12;

    private readonly Part[] _parts;
    private readonly double _scaleMean, _scaleVariance, _turnDeviation;
    private readonly PlainKalman _filter;
    private Quat _orientation;

    private DenseGp(Estimate start, Part[] parts, double scaleMean, double scaleVariance, double turnDeviation)
    {
        (_parts, _scaleMean, _scaleVariance, _turnDeviation, _orientation) = (parts, scaleMean, scaleVariance, turnDeviation, start.Orientation);
        double[] variances = [start.PositionCovariance.Xx, start.VelocityCovariance.Xx, start.YawVariance, start.YawRateVariance];
        var covariance = parts.Aggregate(Matrix<double>.Build.Dense(Kinematics, Kinematics, (i, j) => i == j ? variances[i / 3] : 0), (sum, part) => sum.DiagonalStack(part.Prior));
        _filter = new PlainKalman(Vector<double>.Build.Dense(covariance.RowCount), covariance);
        (_filter.Mean[0], _filter.Mean[1], _filter.Mean[2]) = start.Centre;
        (_filter.Mean[3], _filter.Mean[4], _filter.Mean[5]) = start.Velocity;
    }

    /// <summary>Takes the product's measurement model in place of the paper's, so that only the basis differs: one residual for each ray.</summary>
    public bool AlongRays { get; set; }

    public int StateSize => _filter.Mean.Count;

    public Vec3 Velocity => Three(_filter.Mean, 3);

    /// <summary>642 basis points, spread evenly over the sphere on a golden spiral.</summary>
    public static DenseGp Spherical(Estimate start)
    {
        Vec3[] basis = [.. from i in Enumerable.Range(0, 642) let z = 1 - (2 * i + 1) / 642.0 select (Vec2.FromAngle(i * Math.PI * (3 - Math.Sqrt(5))) * Math.Sqrt(1 - z * z)).WithZ(z)];
        static double Kernel(double cos) => Math.Exp(-Math.Pow(Math.Acos(Math.Clamp(cos, -1, 1)) / (Math.PI / 8), 2) / 2) + 0.04;
        return new DenseGp(start, [new Part([0, 1, 2], basis, Kernel)], 1, 0, 0.1);
    }

    /// <summary>50 basis points on each of three contours.</summary>
    public static DenseGp Projected(Estimate start)
    {
        Vec3[] basis = [.. Enumerable.Range(0, 50).Select(i => Vec2.FromAngle(Math.Tau * i / 50).WithZ(0))];
        static double Kernel(double cos) => Math.Exp((cos - 1) / Math.Pow(Math.PI / 5, 2)) + 0.04;
        return new DenseGp(start, [new Part([0, 1], basis, Kernel), new Part([0, 2], basis, Kernel), new Part([1, 2], basis, Kernel)], 5.0 / 6, 1.0 / 18, 0.4);
    }

    /// <summary>The same settings for the product's filters, whose start must be 2 m in size for its units to be metres.</summary>
    public static TrackerOptions ProductOptions() => new()
    {
        AccelerationNoise = AccelerationNoise,
        LastingAcceleration = 0,
        Gp3d = new()
        {
            Degree = 10,
            LengthScale = Math.PI / 8,
            ShapeDeviation = 1,
            RadiusDeviation = 0.2,
            Mean = "zero",
            ExtentProcess = "maximum_entropy",
            ForgettingRate = -Math.Log(Lambda) / Period,
            Symmetric = false,
            YawOnly = false,
            TurnNoise = 0.1 * Math.Sqrt(Period),
        },
        GpProjection = new()
        {
            LengthScale = Math.PI / 5,
            ShapeDeviation = 1,
            RadiusDeviation = 0.2,
            Mean = "zero",
            ExtentProcess = "maximum_entropy",
            ForgettingRate = -Math.Log(Lambda) / Period,
            PeriodicGround = false,
            Symmetric = false,
            YawOnly = false,
            TurnNoise = 0.4 * Math.Sqrt(Period),
        },
    };

    /// <summary>Works block by block, and leaves out the terms of second order in the step's small rotation.</summary>
    public void Predict()
    {
        const double t = Period;
        var step = Blocks(1, t, 0, 1).DiagonalStack(Blocks(1, t, 0, 1));
        var noise = (Blocks(t * t * t / 3, t * t / 2, t * t / 2, t) * (AccelerationNoise * AccelerationNoise))
            .DiagonalStack(Blocks(t * t * t * t / 4, t * t * t / 2, t * t * t / 2, t * t) * (_turnDeviation * _turnDeviation));
        var (p, extent) = (_filter.Covariance, StateSize - Kinematics);
        var cross = step * p.SubMatrix(0, Kinematics, Kinematics, extent);
        var corner = step * p.SubMatrix(0, Kinematics, 0, Kinematics) * step.Transpose() + noise;
        p.Divide(Lambda, p);
        p.SetSubMatrix(0, 0, corner);
        p.SetSubMatrix(0, Kinematics, cross);
        p.SetSubMatrix(Kinematics, 0, cross.Transpose());
        _filter.Mean.SetSubVector(0, Kinematics, step * _filter.Mean.SubVector(0, Kinematics));
        FoldRotation();
    }

    public void Update(SurfacePoint[] points)
    {
        var rows = points.Length * _parts.Sum(part => part.Axes.Length);
        var (jacobian, noise, innovation) = (Matrix<double>.Build.Dense(rows, StateSize), Matrix<double>.Build.Dense(rows, rows), Vector<double>.Build.Dense(rows));
        var rays = Matrix<double>.Build.Dense(points.Length * _parts.Length, rows);
        var (row, offset) = (0, Kinematics);
        foreach (var part in _parts)
        {
            var weights = part.Inverse * _filter.Mean.SubVector(offset, part.Basis.Length);
            var kernels = Matrix<double>.Build.DenseOfRowVectors(points.Select(point => part.KernelAt(Project(part, point.Position, default, default))));
            var interpolation = kernels * part.Inverse;
            var spread = AlongRays ? interpolation * _filter.Covariance.SubMatrix(offset, part.Basis.Length, offset, part.Basis.Length) : null;
            for (var i = 0; i < points.Length; i++, row += part.Axes.Length)
            {
                Vector<double> Residual(Vec3 move, Vec3 turn)
                {
                    var projected = Project(part, points[i].Position, move, turn);
                    return part.Values(projected.Unit * (_scaleMean * (part.KernelAt(projected) * weights)) - projected);
                }

                const double h = 1e-5;
                var residual = Residual(default, default);
                for (var axis = 0; axis < 3; axis++)
                {
                    var nudge = new Vec3(axis == 0 ? h : 0, axis == 1 ? h : 0, axis == 2 ? h : 0);
                    jacobian.SetColumn(axis, row, residual.Count, (Residual(nudge, default) - residual) / h);
                    jacobian.SetColumn(6 + axis, row, residual.Count, (Residual(default, nudge) - residual) / h);
                }

                var ray = part.Values(Project(part, points[i].Position, default, default).Unit);
                var secondMoment = Math.Pow(kernels.Row(i) * weights, 2) + (spread is null ? 0 : spread.Row(i) * interpolation.Row(i));
                var radial = Math.Max(part.Kernel(1) - interpolation.Row(i) * kernels.Row(i), 0) + _scaleVariance * secondMoment;
                jacobian.SetSubMatrix(row, offset, _scaleMean * ray.OuterProduct(interpolation.Row(i)));
                var slant = AlongRays ? (ray * jacobian.SubMatrix(row, ray.Count, 0, 3)).L2Norm() : 1;
                noise.SetSubMatrix(row, row, radial * ray.OuterProduct(ray) + Matrix<double>.Build.DenseIdentity(ray.Count) * Math.Pow(Noise * slant, 2));
                rays.SetRow(row / ray.Count, row, ray.Count, ray);
                innovation.SetSubVector(row, residual.Count, -residual);
            }

            offset += part.Basis.Length;
        }

        if (AlongRays)
        {
            (jacobian, innovation, noise) = (rays * jacobian, rays * innovation, rays * noise * rays.Transpose());
        }

        _filter.Update(jacobian, innovation, noise);
        FoldRotation();
    }

    /// <summary>How far a point lies outside the shape, along its ray or the ray of its projection, m.</summary>
    public double Outside(Vec3 point) => _parts.Select((part, j) =>
    {
        var projected = Project(part, point, default, default);
        return projected.Length - part.KernelAt(projected) * part.Inverse * _filter.Mean.SubVector(Kinematics + j * part.Basis.Length, part.Basis.Length);
    }).Max();

    private static Vec3 Three(Vector<double> v, int first) => new(v[first], v[first + 1], v[first + 2]);

    private static Matrix<double> Blocks(double a, double b, double c, double d) =>
        Matrix<double>.Build.Dense(6, 6, (i, j) => i % 3 != j % 3 ? 0 : i < 3 ? (j < 3 ? a : b) : (j < 3 ? c : d));

    private Vec3 Project(Part part, Vec3 point, Vec3 move, Vec3 turn)
    {
        var (x, y, z) = (_orientation * Quat.FromRotationVector(turn)).Inverse.Rotate(point - Three(_filter.Mean, 0) - move);
        ReadOnlySpan<double> local = [x, y, z];
        return new Vec3(local[part.Axes[0]], local[part.Axes[1]], part.Axes.Length > 2 ? z : 0);
    }

    private void FoldRotation()
    {
        _orientation *= Quat.FromRotationVector(Three(_filter.Mean, 6));
        _filter.Mean.ClearSubVector(6, 3);
    }

    /// <summary>One radial function of some of the local axes. Its kernel takes the cosine of the angle between two directions.</summary>
    private sealed class Part
    {
        public Part(int[] axes, Vec3[] basis, Func<double, double> kernel)
        {
            (Axes, Basis, Kernel) = (axes, basis, kernel);

            // The kernel matrix is numerically singular without a little more on its diagonal.
            Prior = Matrix<double>.Build.Dense(basis.Length, basis.Length, (i, j) => kernel(basis[i].Dot(basis[j])) + (i == j ? 1e-6 : 0));
            Inverse = Prior.Cholesky().Solve(Matrix<double>.Build.DenseIdentity(basis.Length));
        }

        public int[] Axes { get; }

        public Vec3[] Basis { get; }

        public Func<double, double> Kernel { get; }

        public Matrix<double> Prior { get; }

        public Matrix<double> Inverse { get; }

        public Vector<double> KernelAt(Vec3 projected)
        {
            var direction = projected.Unit;
            return Vector<double>.Build.Dense(Basis.Length, i => Kernel(Basis[i].Dot(direction)));
        }

        public Vector<double> Values(Vec3 v) => Vector<double>.Build.Dense(Axes.Length > 2 ? [v.X, v.Y, v.Z] : [v.X, v.Y]);
    }
}
