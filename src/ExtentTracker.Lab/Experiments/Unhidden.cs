using ExtentTracker.Core.Bodies;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Reading;
using ExtentTracker.Core.Views;

namespace ExtentTracker.Lab.Experiments;

/// <summary>Shows a body a lidar's returns from an object on level ground that nothing hides, as the tracker would but with no segmentation or class.</summary>
internal static class Unhidden
{
    /// <summary>How far a face that is turned to the sensor may reach beyond its returns, and how far a rounded corner hides an end, m.</summary>
    private const double Facing = 0.06, Corner = 0.1;

    /// <summary>A face's edges show only if beams meet it at more than this, rad.</summary>
    private const double Grazing = 0.15;

    /// <param name="body">Predicted to the scan. Its box becomes what has been seen of it.</param>
    /// <param name="returns">At least one, in the order of their bearings.</param>
    /// <param name="sensor">In the fixed frame, whose ground is at zero.</param>
    /// <param name="noise">Of a return, m.</param>
    /// <param name="beamGap">Between bearings, rad.</param>
    public static void Show(Body body, SurfacePoint[] returns, Vec3 sensor, double noise, double beamGap)
    {
        var view = new View { Points = returns, Sensor = sensor, Noise = noise, Coverage = Coverage.Facing, Ends = EndsOf(body, returns, sensor, beamGap) };
        body.Update(view.Thinned(new SurfacePoint[ClusterSample.PointBudget]));
        var (extent, size) = (body.Extent, body.Extent.Box.Size);
        var (length, width) = (Math.Clamp(size.X, extent.Length.Least, extent.Length.Most), Math.Clamp(size.Y, extent.Width.Least, extent.Width.Most));
        (length, width) = (extent.Length.Slack < 1 ? extent.Length.Least : length, extent.Width.Slack < 1 ? extent.Width.Least : width);
        body.Complete(new(length, width, extent.Height.Least), new(Variance(extent.Length.Slack, length), Variance(extent.Width.Slack, width)), sensor.Xy);

        static double Variance(double slack, double size) => Math.Pow(Math.Min(slack, size), 2) / 12;
    }

    private static Ends EndsOf(Body body, SurfacePoint[] returns, Vec3 sensor, double beamGap)
    {
        var (axis, velocity, time) = (body.Kinematics.Axis, body.Kinematics.Velocity, returns.Average(point => point.Time));
        var points = Array.ConvertAll(returns, point => point.Position.Xy + velocity * (time - point.Time));
        var sides = default(FourEnds);
        for (var side = 0; side < 4; side++)
        {
            var outwards = Box.Normal(side).OutOf(axis);
            var end = points.MaxBy(point => point.Dot(outwards));
            var towards = (sensor.Xy - end).Into(outwards);
            var slant = Math.Abs(towards.Unit.Y);
            sides[side] = new(end, towards.Unit.X > Grazing ? Facing : slant > Grazing ? Corner + beamGap * towards.Length / slant : End.Unbounded);
        }

        return new(sides, time, 0, returns.Max(point => point.Position.Z), Corner);
    }
}
