using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Numerics;

namespace ExtentTracker.Core.Models.GaussianProcess;

/// <summary>How far out along its ray a return is expected, as a share of the radius: the scaling factor of Kumru and Özkan's (54).</summary>
internal readonly record struct ScalingFactor(double Mean, double Variance)
{
    public static ScalingFactor OnSurface => new(1, 0);
}

/// <summary>The surface on a return's ray: its radius in box units, and the residual's gradient for each metre that the return moves in the fixed frame.</summary>
internal readonly record struct RayHit(Vec3 Return, double Radius, Vec3 Normal);

/// <summary>The measurement model of both filters: one residual for each return, along its ray from the centre.</summary>
internal static class RadialResiduals
{
    /// <summary>Box units. Keeps a return at the very centre, which has no ray, finite; its steep gradient then gives it no weight.</summary>
    private const double ShortestRay = 1e-6;

    /// <summary>Fills a batch's Jacobian and innovations, which are positive outside the surface.</summary>
    public static void Linearise(
        GaussianState state, RigidMotion motion, BoxUnits units, RadialFunction function, double meanScale,
        ReadOnlySpan<SurfacePoint> points, in MeasurementBatch batch, Span<RayHit> hits)
    {
        Span<Vec3> directions = stackalloc Vec3[points.Length], gradients = stackalloc Vec3[points.Length];
        Span<double> ranges = stackalloc double[points.Length], sums = stackalloc double[points.Length];
        var (orientation, rate) = (motion.Orientation, motion[RigidMotion.Rate]);
        for (var i = 0; i < points.Length; i++)
        {
            var ray = function.Project(units.FromMetres(orientation.Inverse.Rotate(motion.Arm(points[i]))));
            ranges[i] = Math.Max(ray.Length, ShortestRay);
            directions[i] = ranges[i] > ShortestRay ? ray * (1 / ranges[i]) : function.Basis.Axes.Unit;
        }

        var jacobian = batch.Jacobian;
        function.Basis.Evaluate(directions, function.Weights(state), jacobian.SliceRows(function.Offset, function.Basis.Count), sums, gradients);
        for (var i = 0; i < points.Length; i++)
        {
            var (direction, time) = (directions[i], points[i].Time);
            var radius = sums[i] + function.Mean.Radius(direction, out var slope);
            slope += gradients[i];
            slope -= direction * slope.Dot(direction);
            var normal = orientation.Rotate(units.FromMetres(direction * (1 / meanScale) - slope * (1 / ranges[i])));
            var byPosition = normal + rate.Cross(normal) * time;
            var untwisted = points[i].Position - motion[RigidMotion.Position] - motion[RigidMotion.Velocity] * time;
            Set(jacobian, RigidMotion.Position, i, byPosition);
            Set(jacobian, RigidMotion.Velocity, i, byPosition * time);
            Set(jacobian, RigidMotion.Rotation, i, motion.Arm(points[i]).Cross(normal));
            Set(jacobian, RigidMotion.Rate, i, untwisted.Cross(normal) * time);
            batch.Innovation(i) = ranges[i] / meanScale - radius;
            hits[i] = new RayHit(points[i].Position, radius, normal);
        }
    }

    private static void Set(MatrixSpan jacobian, int row, int column, Vec3 value) =>
        (jacobian[row, column], jacobian[row + 1, column], jacobian[row + 2, column]) = value;
}
