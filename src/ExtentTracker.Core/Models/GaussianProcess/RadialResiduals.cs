using System.Runtime.CompilerServices;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Numerics;

namespace ExtentTracker.Core.Models.GaussianProcess;

/// <summary>How far out along its ray a return is expected, as a share of the radius: the scaling factor of Kumru and Özkan's (54).</summary>
internal readonly record struct ScalingFactor(double Mean, double Variance)
{
    public static ScalingFactor OnSurface => new(1, 0);
}

/// <summary>The surface on a return's ray: its radius in box units, and the residual's gradient for each metre that the return moves. In the body's frame.</summary>
internal readonly record struct RayHit(Vec3 Return, double Radius, Vec3 Normal);

/// <summary>The measurement model of both filters: one residual for each return, along its ray from the centre.</summary>
internal static class RadialResiduals
{
    /// <summary>Box units. Keeps a return at the very centre, which has no ray, finite; its steep gradient then gives it no weight.</summary>
    private const double ShortestRay = 1e-6;

    /// <summary>Fills a batch's Jacobian and innovations, which are positive outside the surface.</summary>
    [SkipLocalsInit]
    [MethodImpl(Compile.AtStart)]
    public static void Linearise(
        GaussianState state, ShapeFrame shape, RadialFunction function, double meanScale, in Returns returns, in MeasurementBatch batch, Span<RayHit> hits)
    {
        var points = returns.Points;
        var frame = returns.Frame;
        Span<Vec3> directions = stackalloc Vec3[points.Length], gradients = stackalloc Vec3[points.Length];
        Span<double> ranges = stackalloc double[points.Length], sums = stackalloc double[points.Length];
        for (var i = 0; i < points.Length; i++)
        {
            hits[i] = new(frame.Local(points[i].Position, points[i].Time), 0, default);
            var ray = function.Project(shape.Local(hits[i].Return, points[i].Time, frame.Axis));
            ranges[i] = Math.Max(ray.Length, ShortestRay);
            directions[i] = ranges[i] > ShortestRay ? ray * (1 / ranges[i]) : function.Basis.Axes.Unit;
        }

        function.Basis.Evaluate(directions, function.Weights(state), batch.Jacobian.SliceRows(function.Offset, function.Basis.Count), sums, gradients);
        for (var i = 0; i < points.Length; i++)
        {
            var (direction, time) = (directions[i], points[i].Time);
            var radius = sums[i] + function.Mean.Radius(direction, out var slope);
            slope += gradients[i];
            slope -= direction * slope.Dot(direction);
            batch.Innovation(i) = ranges[i] / meanScale - radius;
            hits[i] = new(hits[i].Return, radius, shape.Gradient(direction * (1 / meanScale) - slope * (1 / ranges[i]), time, frame.Axis));
            if (returns.Kinematics is not null)
            {
                FillPose(batch.Jacobian, i, frame, shape, hits[i], time);
            }
        }
    }

    private static void FillPose(MatrixSpan jacobian, int column, in BodyFrame frame, ShapeFrame shape, in RayHit hit, double time)
    {
        Span<double> row = [0, 0, 0, 0, 0, 0];
        frame.FillRow(hit.Return.Xy, time, hit.Normal.Xy, row);
        for (var k = 0; k < row.Length; k++)
        {
            jacobian[k, column] = row[k];
        }

        jacobian[Kinematics.Z, column] = hit.Normal.Z;
        if (shape.Tumbles)
        {
            var torque = (hit.Return - shape.Centre).Cross(hit.Normal).Xy.OutOf(frame.Axis);
            (jacobian[ShapeFrame.TiltX, column], jacobian[ShapeFrame.TiltY, column]) = torque;
            (jacobian[ShapeFrame.RateX, column], jacobian[ShapeFrame.RateY, column]) = torque * time;
        }
    }
}
