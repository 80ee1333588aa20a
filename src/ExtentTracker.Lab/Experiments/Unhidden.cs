using ExtentTracker.Core.Bodies;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Reading;
using ExtentTracker.Core.Views;

namespace ExtentTracker.Lab.Experiments;

/// <summary>Shows a body a lidar's returns from an object on level ground that nothing hides, as the tracker would but with no segmentation or class.</summary>
internal static class Unhidden
{
    /// <summary>How far a face that is turned to the sensor may reach beyond its returns, and how far a rounded corner hides an end, m.</summary>
    private const double Facing = 0.06, Corner = 0.3;

    /// <summary>The outermost of a face's many returns lies about this many deviations outside it.</summary>
    private const double Overshoot = 1.5;

    /// <summary>A face's edges show only if beams meet it at more than this, rad.</summary>
    private const double Grazing = 0.15;

    /// <param name="body">Predicted to the scan. Its box becomes what has been seen of it.</param>
    /// <param name="returns">At least one, in the order of their bearings.</param>
    /// <param name="sensor">In the fixed frame, whose ground is at zero.</param>
    /// <param name="noise">Of a return, m.</param>
    /// <param name="beamGap">Between bearings, rad.</param>
    public static void Show(Body body, SurfacePoint[] returns, Vec3 sensor, double noise, double beamGap)
    {
        var view = new View { Points = returns, Sensor = sensor, Noise = noise, Coverage = Coverage.Facing, Ends = EndsOf(body, returns, sensor, noise, beamGap) };
        body.Update(view.Thinned(new SurfacePoint[ClusterSample.PointBudget]));
        var (extent, size) = (body.Extent, body.Extent.Box.Size);
        var (length, width) = (Math.Clamp(size.X, extent.Length.Least, extent.Length.Most), Math.Clamp(size.Y, extent.Width.Least, extent.Width.Most));
        (length, width) = (extent.Length.Slack < 1 ? extent.Length.Least : length, extent.Width.Slack < 1 ? extent.Width.Least : width);
        body.Complete(new(length, width, extent.Height.Least), new(Variance(extent.Length.Slack, length), Variance(extent.Width.Slack, width)), sensor.Xy);

        static double Variance(double slack, double size) => EvenSpread.Variance(Math.Min(slack, size));
    }

    private static Ends EndsOf(Body body, SurfacePoint[] returns, Vec3 sensor, double noise, double beamGap)
    {
        var (axis, velocity, time) = (body.Kinematics.Axis, body.Kinematics.Velocity, returns.Average(point => point.Time));
        var points = Array.ConvertAll(returns, point => point.Position.Xy + velocity * (time - point.Time));
        var outwards = Enumerable.Range(0, 4).Select(side => Box.Normal(side).OutOf(axis)).ToArray();
        var ends = Array.ConvertAll(outwards, normal => points.MaxBy(point => point.Dot(normal)));
        var range = (sensor.Xy - body.Kinematics.Position).Length;
        var sides = default(FourEnds);
        for (var side = 0; side < 4; side++)
        {
            // A face that is turned away shows as the edge of one next to it.
            var beside = Math.Max(Slant(side + 1), Slant(side + 3));
            sides[side] = Slant(side) > Grazing
                ? new(ends[side] - outwards[side] * (Overshoot * noise), Facing)
                : new(ends[side], beside > Grazing ? Corner + beamGap * range / beside : End.Unbounded);
        }

        return new(sides, time, 0, returns.Max(point => point.Position.Z), Facing);

        double Slant(int side) => (sensor.Xy - ends[side & 3]).Dot(outwards[side & 3]) / range;
    }
}
