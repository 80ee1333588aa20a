using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models.Rectangle;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Views;
using ExtentTracker.Lab.Simulation;

namespace ExtentTracker.Lab.Experiments;

/// <summary>One actor's returns in a lidar scan, perfectly segmented, for running a body without the rest of the tracker.</summary>
internal sealed record BarePoints(SurfacePoint[] Points, Vec3 Sensor, double Noise)
{
    public static BarePoints Of(SimulatedScan scan, Actor actor, double noise) =>
        new([.. scan.ReturnsOf(actor).Select(i => new SurfacePoint(scan.PositionOf(i), scan.Scan.Points.Time[i]))], scan.Scan.SensorPose.Position, noise);

    /// <summary>With no ends, as in the papers.</summary>
    public View View => new() { Points = Points, Sensor = Sensor, Noise = Noise, Coverage = Coverage.Facing };

    /// <summary>A first estimate: the box around the returns along their longest line, with most of the object perhaps unseen and its motion unknown.</summary>
    public Estimate FirstBox()
    {
        var contour = new ScanContour();
        contour.Read(View, default);
        var axis = contour.Lines.IsEmpty ? (Points[0].Position - Sensor).Xy.Unit : contour.Lines.ToArray().MaxBy(line => line.Length).Normal.Left;
        var local = Points.Select(point => (point.Position - Points[0].Position).Xy.Into(axis)).ToList();
        Vec2 low = new(local.Min(p => p.X), local.Min(p => p.Y)), high = new(local.Max(p => p.X), local.Max(p => p.Y));
        return new()
        {
            Centre = Points[0].Position + ((low + high) / 2).OutOf(axis).WithZ(0),
            Orientation = Quat.FromYaw(axis.Angle),
            Size = new(Math.Max(high.X - low.X, Box.MinSize), Math.Max(high.Y - low.Y, Box.MinSize), Box.MinSize),

            // The frame is fixed on the body here, by definition. What is unknown is how far the body reaches.
            PositionCovariance = Sym2.Isotropic(1e-4),
            VelocityCovariance = Sym2.Isotropic(100),
            YawVariance = 0.01,
            YawRateVariance = 0.25,
            SizeVariance = new(2, 2),
        };
    }
}
