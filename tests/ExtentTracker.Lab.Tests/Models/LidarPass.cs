using ExtentTracker.Core;
using ExtentTracker.Core.Bodies;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Views;
using ExtentTracker.Lab.Experiments;
using ExtentTracker.Lab.Metrics;
using ExtentTracker.Lab.Simulation;

namespace ExtentTracker.Lab.Tests.Models;

/// <summary>An object passing a lidar, cut out perfectly and shown to a body that starts near its true box.</summary>
internal sealed class LidarPass
{
    private const double Period = 0.1, Noise = 0.03, StartError = 0.08;
    private const int Firings = 600;

    private readonly List<(SurfacePoint[] Returns, Vec3 Sensor, TruthObject Truth)> _scans = [];

    public LidarPass(Shape shape, Trajectory path)
    {
        var scene = new Scene { Sensors = [Lidar.Spinning(32, Firings, -24, 12)] };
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

    public double Iou(Body body)
    {
        var mesh = new Mesh();
        body.BuildMesh(mesh);
        return VolumeIou.Of(Last.Shape.Contains, Last.Shape.Size, Last.Pose, mesh, new Pose(body.Estimate.Centre, body.Estimate.Orientation));
    }

    /// <param name="name">The model.</param>
    /// <param name="options">Its options.</param>
    /// <param name="throughWindows">The share of the returns from the upper half that come from up to 1.2 m behind the surface.</param>
    public (Body Body, double VelocityRmse) Follow(string name, TrackerOptions options, double throughWindows = 0)
    {
        var (body, random, squaredError) = (new Body(new(options)), new Random(1), 0.0);
        body.Switch(ModelKind.Named(name));
        body.Start(FirstEstimate(_scans[0].Truth, random));
        foreach (var (returns, sensor, truth) in _scans)
        {
            SurfacePoint Deepen(SurfacePoint p) => p.Position.Z > truth.Pose.Position.Z && random.NextDouble() < throughWindows
                && p.Position + (p.Position - sensor).Unit * random.Between(0.2, 1.2) is var inner && truth.Contains(inner - truth.Velocity * p.Time) ? p with { Position = inner } : p;

            body.Predict(truth == _scans[0].Truth ? 0 : Period, Gait.Rolls);
            Unhidden.Show(body, Array.ConvertAll(returns, Deepen), sensor, Noise, Math.Tau / Firings);
            squaredError += (body.Estimate.Velocity - truth.Velocity).LengthSquared;
        }

        return (body, Math.Sqrt(squaredError / _scans.Count));
    }

    public static Estimate FirstEstimate(TruthObject truth, Random random) => new()
    {
        Centre = truth.Pose.Position + new Vec3(random.Gaussian(StartError), random.Gaussian(StartError), 0),
        Orientation = truth.Pose.Orientation,
        Size = truth.Shape.Size,
        Velocity = truth.Velocity,
        PositionCovariance = Sym2.Isotropic(StartError * StartError),
        VelocityCovariance = Sym2.Isotropic(1),
        YawVariance = 0.03 * 0.03,
        YawRateVariance = 0.1,
        SizeVariance = default,
    };
}
