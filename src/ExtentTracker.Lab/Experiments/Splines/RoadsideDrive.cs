using ExtentTracker.Core;
using ExtentTracker.Core.Bodies;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models;
using ExtentTracker.Core.Models.BSpline;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Views;
using ExtentTracker.Lab.Metrics;
using ExtentTracker.Lab.Simulation;

namespace ExtentTracker.Lab.Experiments.Splines;

/// <summary>Once converged: the mean IoU of the side view, and root mean square errors in the ground plane (m) and in yaw (rad).</summary>
internal readonly record struct DriveScore(double Iou, double Position, double Yaw);

/// <summary>
/// The B-spline paper's scene: a vehicle changes lane, turns left, stops and moves off, past four masts. The points are
/// sampled from the whole surface (<see cref="Coverage.Surrounding"/>), from lidars or from radars.
/// </summary>
internal sealed class RoadsideDrive
{
    private const double Period = 0.1, SampledNoise = 0.05, Reach = 70, BeamGap = 0.9 * Math.PI / 180;
    private const int Scans = 260, Converging = 50;

    private static readonly Vec3[] Masts = [new(-55, -8, 5), new(-10, 12, 5), new(36, -2, 5), new(18, 48, 5)];

    private static readonly Trajectory Route = Trajectory.Moving(-80, 0, 0, 10)
        .From(3, yawRate: 0.09).From(5, yawRate: -0.09).From(7, acceleration: -2).From(9)
        .From(10, yawRate: Math.PI / 10).From(15).From(17, acceleration: -3).From(19).From(23, acceleration: 2);

    private readonly Shape _shape;
    private readonly Random _random;
    private readonly Actor _vehicle;
    private readonly List<Sighting>[] _scans;

    /// <summary>Simulates the drive once, for any number of filters.</summary>
    public RoadsideDrive(Shape shape, Coverage coverage, int seed)
    {
        (_shape, _random, _vehicle) = (shape, new Random(seed), new Scene().Add(shape, Route));
        Coverage = coverage;
        _scans = [.. Enumerable.Range(1, Scans).Select(scan => coverage == Coverage.Surrounding ? [Sample(scan * Period)] : FromMasts(scan * Period))];

        // The paper's first shape is an arch of 2 m radius, or 4 m for the bus.
        var (truth, radius) = (TruthAt(0), shape.Class == "bus" ? 4 : 2);
        First = new Estimate
        {
            Centre = (truth.Pose.Position.Xy + Error(0.3)).WithZ(radius / 2.0),
            Orientation = Quat.FromYaw(_random.Gaussian(0.05)),
            Size = new(2 * radius, 2, radius),
            Velocity = truth.Velocity + Error(1).WithZ(0),
            PositionCovariance = Sym2.Isotropic(0.3 * 0.3),
            VelocityCovariance = Sym2.Isotropic(1),
            YawVariance = 0.05 * 0.05,
            YawRateVariance = 0.01,
            SizeVariance = new(radius * radius / 4.0, 0.3 * 0.3),
        };
    }

    private Coverage Coverage { get; }

    private Estimate First { get; }

    public DriveScore Track(int controlPoints)
    {
        var body = new Body(new(new TrackerOptions { BSpline = new() { ControlPoints = controlPoints } }));
        body.Switch(ModelKind.Named("bspline"));
        body.Start(First);
        var (model, outline, scores) = ((BSplineModel)body.Model!, _shape.SideProfile(), new List<DriveScore>());
        foreach (var (index, sightings) in _scans.Index())
        {
            body.Predict(Period, Gait.Rolls);
            sightings.ForEach(sighting => Show(body, sighting));
            if (index >= Converging)
            {
                // Both side views are taken in the true frame, so that an error of pose costs IoU too.
                var (box, truth) = (model.Bounds, TruthAt((index + 1) * Period));
                var estimate = body.Kinematics.Describe(box);
                var relative = truth.Pose.Inverse * new Pose(estimate.Centre, estimate.Orientation);
                var seen = model.Profile.ToArray().Select(p => relative.Apply(new(p.X - box.Centre.X, 0, p.Y - box.Centre.Z))).Select(p => new Vec2(p.X, p.Z));
                scores.Add(new(PolygonIou.Of(outline, [.. seen]), relative.Position.Xy.Length, relative.Orientation.Yaw));
            }
        }

        return new(scores.Average(s => s.Iou), Math.Sqrt(scores.Average(s => s.Position * s.Position)), Math.Sqrt(scores.Average(s => s.Yaw * s.Yaw)));
    }

    /// <summary>A wheel's rim moves at up to twice the body's speed, and is an outlier.</summary>
    private static bool Agrees(RangeRate rate, Kinematics kinematics)
    {
        var (sight, arm) = (rate.Direction.Xy, rate.Point.Xy - kinematics.Position);
        var innovation = rate.Value - sight.Dot(kinematics.Velocity + arm.Left * kinematics.State[Kinematics.YawRate]);
        var turning = arm.Cross(sight).Squared() * kinematics.State.Covariance(Kinematics.YawRate, Kinematics.YawRate);
        return innovation * innovation < 9 * (rate.Variance + kinematics.VelocityCovariance.Along(sight) + turning);
    }

    private void Show(Body body, Sighting sighting)
    {
        var (points, sensor, noise, rates) = sighting;
        if (Coverage != Coverage.Facing)
        {
            body.Update(new() { Points = points, Sensor = sensor, Noise = noise, Coverage = Coverage, RangeRates = Array.FindAll(rates, rate => Agrees(rate, body.Kinematics)) });
        }
        else if (points.Length > 0)
        {
            Unhidden.Show(body, points, sensor, noise, BeamGap);
        }
    }

    private TruthObject TruthAt(double time) => new Scene().TruthOf(_vehicle, time);

    private Vec2 Error(double deviation) => new(_random.Gaussian(deviation), _random.Gaussian(deviation));

    private Sighting Sample(double time)
    {
        var pose = TruthAt(time).Pose;
        var points = Enumerable.Range(0, BodyPoints.Capacity).Select(_ => pose.Apply(_shape.SampleSurface(_random)) + Error(SampledNoise).WithZ(_random.Gaussian(SampledNoise)));
        return new([.. points.Select(point => new SurfacePoint(point))], default, SampledNoise, []);
    }

    private List<Sighting> FromMasts(double time)
    {
        var (centre, sightings) = (TruthAt(time).Pose.Position, new List<Sighting>());
        foreach (var mast in Masts.Where(mast => (centre - mast).Length < Reach))
        {
            var sight = centre - mast;
            var mount = Sensor.At(mast.X, mast.Y, mast.Z, sight.Xy.Angle);
            var radar = Radar.Forward() with { Mount = mount, Returns = 40, FieldOfView = Math.Tau, Clutter = 0, FalseAlarms = 0 };
            var scene = new Scene { Sensors = [Coverage == Coverage.Facing ? LidarAimed(mount, sight) : radar] };
            scene.Actors.Add(_vehicle);
            var scan = Simulator.Scan(scene, 0, time, _random);
            var noise = Coverage == Coverage.Facing ? scene.Sensors[0].RangeNoise : Math.Max(radar.RangeNoise, radar.BearingNoise * sight.Length);
            var returns = scan.ReturnsOf(_vehicle).Select(i => (Point: scan.PositionOf(i), Rate: scan.Scan.Points.RangeRate[i])).ToList();
            var rates = returns.Where(r => float.IsFinite(r.Rate)).Select(r => new RangeRate(r.Point, (r.Point - mast).Unit, r.Rate, radar.RangeRateNoise * radar.RangeRateNoise));
            sightings.Add(new([.. returns.Select(r => new SurfacePoint(r.Point))], mast, noise, [.. rates]));
        }

        return sightings;
    }

    /// <summary>The beams near the vehicle of a lidar like the paper's: 0.25 degrees apart in elevation and 0.9 in azimuth, and thinned close by.</summary>
    private Lidar LidarAimed(Pose mount, Vec3 sight)
    {
        var half = Math.Asin(Math.Min(1, _shape.Size.Length / 2 / sight.Length));
        var (rise, elevation) = (Math.Max(double.DegreesToRadians(0.25), half / 20), Math.Atan2(sight.Z, sight.Xy.Length) + _random.Between(-0.002, 0.002));
        var (rings, firings) = ((int)(half / rise), (int)Math.Clamp(2 * half / BeamGap + 2, 1, 40));
        return Lidar.Spinning() with
        {
            Mount = mount * Sensor.At(0, 0, 0, _random.Between(-0.008, 0.008)),
            IsInstant = true,
            Firings = firings,
            FieldOfView = Math.Max(2 * half, firings * BeamGap),
            Elevations = [.. Enumerable.Range(-rings, 2 * rings + 1).Select(ring => elevation + ring * rise)],
        };
    }

    private sealed record Sighting(SurfacePoint[] Points, Vec3 Sensor, double Noise, RangeRate[] Rates);
}
