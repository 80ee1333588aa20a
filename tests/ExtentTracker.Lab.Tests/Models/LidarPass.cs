using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models;
using ExtentTracker.Lab.Metrics;
using ExtentTracker.Lab.Simulation;

namespace ExtentTracker.Lab.Tests.Models;

/// <summary>An object passing a lidar, shown to one model directly with a slightly noisy true box.</summary>
internal sealed class LidarPass
{
    private const double Period = 0.1, BoxNoise = 0.08;

    private readonly List<(SurfacePoint[] Returns, Vec3 Sensor, TruthObject Truth)> _scans = [];

    public LidarPass(Shape shape, Trajectory path)
    {
        var scene = new Scene { Sensors = [Lidar.Spinning(32, 600, -24, 12)] };
        var actor = scene.Add(shape, path);
        foreach (var scan in Simulator.Run(scene, 4))
        {
            _scans.Add(([.. scan.ReturnsOf(actor).Select(i => new SurfacePoint(scan.PositionOf(i), scan.Scan.Points.Time[i]))], scan.Scan.SensorPose.Position, scan.TruthOf(actor)));
        }
    }

    public TruthObject Last => _scans[^1].Truth;

    public double BoxIou
    {
        get
        {
            var box = new Mesh();
            box.AddBox(Last.Shape.Size);
            return VolumeIou.Of(Last.Shape.Contains, Last.Shape.Size, Last.Pose, box, Last.Pose);
        }
    }

    public double Iou(IShapeModel model)
    {
        var mesh = new Mesh();
        model.BuildMesh(mesh);
        return VolumeIou.Of(Last.Shape.Contains, Last.Shape.Size, Last.Pose, mesh, new Pose(model.Estimate.Centre, model.Estimate.Orientation));
    }

    /// <param name="name">The model.</param>
    /// <param name="options">Its options.</param>
    /// <param name="throughWindows">The share of the returns from the upper half that come from up to 1.2 m behind the surface.</param>
    public (IShapeModel Model, double VelocityRmse) Follow(string name, TrackerOptions options, double throughWindows = 0)
    {
        var (kind, random, squaredError) = (ModelKind.Named(name), new Random(1), 0.0);
        var model = kind.Create(options);
        foreach (var (returns, sensor, truth) in _scans)
        {
            SurfacePoint Deepen(SurfacePoint p) => p.Position.Z > truth.Pose.Position.Z && random.NextDouble() < throughWindows
                && p.Position + (p.Position - sensor).Unit * random.Between(0.2, 1.2) is var inner && truth.Contains(inner - truth.Velocity * p.Time) ? p with { Position = inner } : p;

            var box = new BoxFix
            {
                Centre = truth.Pose.Position + new Vec3(random.Gaussian(BoxNoise), random.Gaussian(BoxNoise), 0),
                CentreCovariance = Sym2.Isotropic(BoxNoise * BoxNoise),
                Yaw = truth.Yaw + random.Gaussian(0.03),
                YawVariance = 0.03 * 0.03,
                Size = truth.Shape.Size,
            };
            var points = returns.OrderBy(_ => random.Next()).Take(kind.Points).Select(Deepen).ToArray();
            var observation = new Observation { Points = points, Sensor = sensor, Noise = 0.03, Coverage = Coverage.Facing, Box = box };
            if (truth == _scans[0].Truth)
            {
                model.Start(FirstEstimate(box, truth), observation);
                continue;
            }

            model.Predict(Period);
            model.Update(observation);
            squaredError += (model.Estimate.Velocity - truth.Velocity).LengthSquared;
        }

        return (model, Math.Sqrt(squaredError / (_scans.Count - 1)));
    }

    private static Estimate FirstEstimate(BoxFix box, TruthObject truth) => new()
    {
        Centre = box.Centre,
        Orientation = Quat.FromYaw(box.Yaw),
        Size = box.Size,
        Velocity = truth.Velocity,
        PositionCovariance = box.CentreCovariance,
        VelocityCovariance = Sym2.Isotropic(1),
        YawVariance = box.YawVariance,
        YawRateVariance = 0.1,
        SizeVariance = default,
    };
}
