using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models.BSpline;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Numerics;
using ExtentTracker.Core.Views;
using MathNet.Numerics.LinearAlgebra;
using static ExtentTracker.Core.Models.BSpline.ExtrudedProfile;

namespace ExtentTracker.Core.Tests.References;

/// <summary>
/// The extruded B-spline filter in MathNet, on the product's state and with its choice of points: the recursive basis (2),
/// a dense prediction, and one stacked update. It takes points from all round the object, all at one time.
/// </summary>
internal sealed class PlainBSpline
{
    private readonly PlainKalman _filter;
    private readonly Vector<double>[] _weights;
    private readonly List<(Vector<double> Row, double Residual, double Variance)> _rows = [];

    public PlainBSpline(GaussianState state, ProfileBasis basis)
    {
        _filter = new(Vector<double>.Build.Dense(state.Mean.ToArray()), Matrix<double>.Build.Dense(state.Size, state.Size, state.Covariance));
        var (n, d) = (basis.Controls, basis.Degree);
        var curve = Enumerable.Range(0, basis.Last + 1).Select(place => Vector<double>.Build.Dense(n, i => Basis(i, d, (n - d) * (double)place / basis.Last, n, d))).ToArray();
        var steps = basis.Count - basis.Last;
        _weights = [.. curve, .. Enumerable.Range(1, steps - 1).Select(i => curve[^1] + (curve[0] - curve[^1]) * i / steps)];
    }

    public Vector<double> Mean => _filter.Mean;

    public Matrix<double> Covariance => _filter.Covariance;

    /// <summary>(2), on the knots (21).</summary>
    public static double Basis(int i, int p, double tau, int controls, int degree)
    {
        tau = Math.Min(tau, controls - degree - 1e-13);
        return p == 0
            ? (Knot(i) <= tau && tau < Knot(i + 1) ? 1 : 0)
            : Share(tau - Knot(i), Knot(i + p) - Knot(i)) * Basis(i, p - 1, tau, controls, degree)
                + Share(Knot(i + 1 + p) - tau, Knot(i + 1 + p) - Knot(i + 1)) * Basis(i + 1, p - 1, tau, controls, degree);

        double Knot(int k) => Math.Clamp(k - degree, 0, controls - degree);

        static double Share(double part, double whole) => whole == 0 ? 0 : part / whole;
    }

    public void Predict(double seconds, double processVariance)
    {
        const int N = Kinematics.Size;
        var (mean, block) = (Mean.ToArray(), new double[N * N]);
        MotionModel.Transition(mean, seconds, Gait.Rolls, block);
        var f = Matrix<double>.Build.DenseIdentity(mean.Length);
        f.SetSubMatrix(0, 0, Matrix<double>.Build.DenseOfRowMajor(N, N, block));
        _filter.Mean = Vector<double>.Build.Dense(mean);
        _filter.Covariance = f * Covariance * f.Transpose() + Matrix<double>.Build.DenseDiagonal(mean.Length, processVariance);
    }

    /// <summary>Adds the outermost point at each segment of the profile, if it is on the extrusion or outside it.</summary>
    public void MeasureProfile(SurfacePoint[] points, double variance)
    {
        var controls = Matrix<double>.Build.DenseOfColumnMajor(2, _weights[0].Count, Mean.Skip(FirstControl));
        var curve = Array.ConvertAll(_weights, weights => controls * weights);
        var edges = curve.Select((start, s) => curve[(s + 1) % curve.Length] - start).ToArray();
        var matches =
            from point in points
            let local = Local(point)
            let side = Vector<double>.Build.Dense([local.X, local.Z])
            let s = Enumerable.Range(0, curve.Length).MinBy(s => (side - curve[s] - edges[s] * Math.Clamp(Share(side, s), 0.01, 0.99)).L2Norm())
            let normal = Vector<double>.Build.Dense([edges[s][1], -edges[s][0]]).Normalize(2)
            group (local, normal, Share: Math.Clamp(Share(side, s), 0, 1), Outside: normal * (side - curve[s])) by s;
        foreach (var match in matches)
        {
            var (local, normal, share, outside) = match.MaxBy(m => m.Outside);
            if (outside > 0 || !IsOnCap(local))
            {
                var row = PoseRow(local, new(normal[0], 0));
                row[Kinematics.Z] = normal[1];
                var weights = _weights[match.Key] * (1 - share) + _weights[(match.Key + 1) % curve.Length] * share;
                row.SetSubVector(FirstControl, 2 * weights.Count, Vector<double>.Build.Dense(normal.OuterProduct(weights).ToColumnMajorArray()));
                _rows.Add((row, outside, variance));
            }
        }

        double Share(Vector<double> side, int s) => (side - curve[s]) * edges[s] / (edges[s] * edges[s]);
    }

    /// <summary>Adds every point on a cap (19), and the closure (22).</summary>
    public void MeasureCaps(SurfacePoint[] points, double variance)
    {
        foreach (var local in points.Select(Local).Where(IsOnCap))
        {
            var row = PoseRow(local, new(0, Math.Sign(local.Y)));
            row[Cap(local.Y)] = 1;
            _rows.Add((row, Math.Abs(local.Y) - Mean[Cap(local.Y)], variance));
        }

        var closure = Vector<double>.Build.Dense(Mean.Count, i => i == FirstControl + 1 ? 1 : i == Mean.Count - 1 ? -1 : 0);
        _rows.Add((closure, -(closure * Mean), 1e-4));
    }

    public void Correct()
    {
        _filter.Update(
            Matrix<double>.Build.DenseOfRowVectors(_rows.Select(r => r.Row)),
            Vector<double>.Build.DenseOfEnumerable(_rows.Select(r => r.Residual)),
            Matrix<double>.Build.DenseOfDiagonalArray([.. _rows.Select(r => r.Variance)]));
        _rows.Clear();
    }

    private bool IsOnCap(Vec3 local) => Math.Abs(2 * local.Y - Mean[LeftCap] + Mean[RightCap]) > ProfileMeasurement.CapShare * (Mean[LeftCap] + Mean[RightCap]);

    private Vec3 Local(SurfacePoint point) =>
        (point.Position.Xy - new Vec2(Mean[Kinematics.X], Mean[Kinematics.Y])).Into(Vec2.FromAngle(Mean[Kinematics.Yaw])).WithZ(point.Position.Z - Mean[Kinematics.Z]);

    private Vector<double> PoseRow(Vec3 local, Vec2 normal)
    {
        var row = Vector<double>.Build.Dense(Mean.Count);
        (row[Kinematics.X], row[Kinematics.Y]) = normal.OutOf(Vec2.FromAngle(Mean[Kinematics.Yaw]));
        row[Kinematics.Yaw] = local.Xy.Cross(normal);
        return row;
    }
}
