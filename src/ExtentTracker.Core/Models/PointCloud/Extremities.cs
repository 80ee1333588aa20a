using System.Runtime.CompilerServices;
using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Models.PointCloud;

/// <summary>
/// The measurement (46) of Wyffels and Campbell: a cloud's most clockwise bearing, most anticlockwise bearing and least
/// range, as the x, y and z of a vector. A bearing is given by its sine about the line of sight to
/// <paramref name="Target"/>, times that range: all three are metres, and none wraps.
/// </summary>
internal readonly record struct Extremities(Vec2 Sensor, Vec2 Target)
{
    /// <summary>Of a cloud about <paramref name="origin"/> that has moved by <paramref name="motion"/>: x, y and a turn about that origin, as in (43).</summary>
    [MethodImpl(Compile.AtStart)]
    public Vec3 Of(ReadOnlySpan<Vec2> cloud, Vec2 origin, Vec3 motion = default)
    {
        var sight = (Target - Sensor).Unit;
        var (turn, offset) = (Vec2.FromAngle(motion.Z).Into(sight), (origin - Sensor + motion.Xy).Into(sight));
        var (clockwise, anticlockwise, nearest) = (1.0, -1.0, double.MaxValue);
        foreach (var point in cloud)
        {
            var ray = point.OutOf(turn) + offset;
            var range = ray.Length + 1e-9;
            clockwise = double.MinNative(clockwise, ray.Y / range);
            anticlockwise = double.MaxNative(anticlockwise, ray.Y / range);
            nearest = double.MinNative(nearest, range);
        }

        var scale = (Target - Sensor).Length;
        return new(clockwise * scale, anticlockwise * scale, nearest);
    }

    /// <summary>
    /// The sigma point transform over an uncertain motion, as a regression: the extremities' mean, their
    /// <paramref name="slopes"/> by each of the motion's three elements, and the variance that those leave unexplained.
    /// </summary>
    public (Vec3 Mean, Vec3 Unexplained) Transform(ReadOnlySpan<Vec2> cloud, Vec2 origin, Vec3 motion, ReadOnlySpan<double> covariance, Span<Vec3> slopes)
    {
        // Six points, root 3 deviations out along the columns of the Cholesky factor, each of weight one sixth.
        var spread = Math.Sqrt(3);
        var first = new Vec3(covariance[0], covariance[3], covariance[6]) / Root(covariance[0]);
        var second = new Vec3(0, Root(covariance[4] - first.Y * first.Y), 0);
        second = second with { Z = (covariance[7] - first.Y * first.Z) / second.Y };
        ReadOnlySpan<Vec3> columns = [first with { X = Root(covariance[0]) }, second, new(0, 0, Root(covariance[8] - first.Z * first.Z - second.Z * second.Z))];

        Span<Vec3> middles = stackalloc Vec3[3];
        for (var i = 0; i < 3; i++)
        {
            var (plus, minus) = (Of(cloud, origin, motion + columns[i] * spread), Of(cloud, origin, motion - columns[i] * spread));
            (slopes[i], middles[i]) = ((plus - minus) / (2 * spread), (plus + minus) / 2);
        }

        slopes[2] /= columns[2].Z;
        slopes[1] = (slopes[1] - slopes[2] * columns[1].Z) / columns[1].Y;
        slopes[0] = (slopes[0] - slopes[1] * columns[0].Y - slopes[2] * columns[0].Z) / columns[0].X;
        var mean = (middles[0] + middles[1] + middles[2]) / 3;
        return (mean, (Squares(middles[0] - mean) + Squares(middles[1] - mean) + Squares(middles[2] - mean)) / 3);
    }

    private static double Root(double variance) => Math.Sqrt(Math.Max(variance, 1e-10));

    private static Vec3 Squares(Vec3 v) => new(v.X * v.X, v.Y * v.Y, v.Z * v.Z);
}
