using ExtentTracker.Core.Bodies;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Views;
using MathNet.Numerics.Distributions;

namespace ExtentTracker.Core.Tests.References;

/// <summary>The input on which the Gaussian process filters are compared with their dense forms: 20 points a scan on a cube of 3 m.</summary>
internal static class DriftingCube
{
    public static Vec3 Velocity => new(10, 0, 0);

    public static Estimate Start => new()
    {
        Centre = new Vec3(0.1, -0.1, 0.1),
        Velocity = Velocity + new Vec3(0.2, 0.2, -0.2),
        Orientation = Quat.Identity,
        Size = new Vec3(2, 2, 2),
        SizeVariance = new Vec2(4, 4),
        PositionCovariance = Sym2.Isotropic(0.04),
        VelocityCovariance = Sym2.Isotropic(0.09),
        YawVariance = 0.001,
        YawRateVariance = 0.001,
    };

    public static SurfacePoint[] Scan(int scan)
    {
        var random = new Random(scan);
        double Noise() => Normal.Sample(random, 0, DenseGp.Noise);
        return
        [
            .. from i in Enumerable.Range(0, 20)
               let a = 3 * random.NextDouble() - 1.5
               let b = 3 * random.NextDouble() - 1.5
               let face = 3 * random.Next(2) - 1.5
               let point = random.Next(3) switch { 0 => new Vec3(face, a, b), 1 => new Vec3(a, face, b), _ => new Vec3(a, b, face) }
               select new SurfacePoint(point + Velocity * (scan * DenseGp.Period) + new Vec3(Noise(), Noise(), Noise())),
        ];
    }

    public static Body BodyOf(string model, Estimate start)
    {
        var body = new Body(new(DenseGp.ProductOptions()));
        body.Switch(ModelKind.Named(model));
        body.Start(start, Gait.Flies);
        return body;
    }

    public static void Step(Body body, SurfacePoint[] points)
    {
        body.Predict(DenseGp.Period, Gait.Flies);
        body.Update(new() { Points = points, Sensor = default, Noise = DenseGp.Noise, Coverage = Coverage.Surrounding });
    }
}
