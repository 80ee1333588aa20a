using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Lab.Simulation;

/// <summary>A Doppler radar: a few noisy returns from each visible object, with wheels, multipath and clutter among them.</summary>
internal sealed record Radar : Sensor
{
    /// <summary>Standard deviation of azimuth and of elevation, rad.</summary>
    public double BearingNoise { get; init; } = double.DegreesToRadians(0.4);

    /// <summary>Standard deviation, m/s.</summary>
    public double RangeRateNoise { get; init; } = 0.1;

    /// <summary>The mean number of reflectors tried on a car at 20 m. It grows with size and falls with range; hidden ones give nothing.</summary>
    public double Returns { get; init; } = 10;

    /// <summary>The share of a vehicle's returns that come from its wheels, whose rims move at 0 to 2 times its speed.</summary>
    public double WheelShare { get; init; } = 0.08;

    /// <summary>The share of returns that also bounce off the ego, and so appear again at twice the range and range rate.</summary>
    public double MultipathShare { get; init; } = 0.02;

    /// <summary>The mean number of returns from the road in a scan.</summary>
    public double Clutter { get; init; } = 10;

    /// <summary>The mean number of returns in a scan from nothing, with any range rate.</summary>
    public double FalseAlarms { get; init; } = 1;

    public override SensorKind Kind => SensorKind.Radar;

    /// <summary>In the front bumper.</summary>
    public static Radar Forward() => new()
    {
        Mount = At(2.8, 0, 0.6),
        Rate = 15,
        Phase = 0.013,
        MaxRange = 160,
        RangeNoise = 0.1,
        FieldOfView = double.DegreesToRadians(120),
    };

    public override void Measure(Sweep sweep, Random random)
    {
        foreach (var truth in sweep.Objects)
        {
            var size = truth.Shape.Size;
            var range = (truth.Pose.Position - sweep.SensorPose.Position).Length;
            for (var n = random.Count(Returns * Math.Sqrt(size.Xy.Length / 4.75 * 20 / Math.Max(range, 5))); n > 0; n--)
            {
                var reflector = new Vec3(size.X * random.Between(-0.5, 0.5), size.Y * random.Between(-0.5, 0.5), size.Z * random.Between(-0.4, 0.2));
                Reflect(sweep, truth, sweep.SensorPose.Inverse.Apply(truth.Pose.Apply(reflector)).Unit, random);
            }
        }

        for (var n = random.Count(Clutter); n > 0; n--)
        {
            var direction = Anywhere(random, 40).WithZ(-Mount.Position.Z).Unit;
            sweep.Aim(direction.Xy.Angle, 0);
            if (sweep.Cast(direction, out var hit) is var range && hit is null)
            {
                Record(sweep, direction * range, RangeRate(sweep, direction, default), SimulatedScan.FromGround, random);
            }
        }

        for (var n = random.Count(FalseAlarms); n > 0; n--)
        {
            Record(sweep, Anywhere(random, MaxRange).WithZ(0), random.Between(-30, 30), SimulatedScan.FromNothing, random);
        }
    }

    private static double RangeRate(Sweep sweep, Vec3 direction, Vec3 velocity) =>
        (velocity - sweep.Twist.Linear).Dot(sweep.SensorPose.Orientation.Rotate(direction));

    private Vec2 Anywhere(Random random, double reach) => Vec2.FromAngle(FieldOfView * random.Between(-0.5, 0.5)) * random.Between(2, reach);

    private void Reflect(Sweep sweep, TruthObject truth, Vec3 direction, Random random)
    {
        sweep.Aim(direction.Xy.Angle, 0);
        var point = direction * sweep.Cast(direction, out var hit);
        if (hit?.Id != truth.Id || Math.Abs(direction.Xy.Angle) > FieldOfView / 2)
        {
            return;
        }

        var velocity = truth.Velocity + new Vec3(0, 0, truth.YawRate).Cross(sweep.SensorPose.Apply(point) - truth.Pose.Position);
        var wheel = truth.Shape.HasWheels && random.NextDouble() < WheelShare;
        var rangeRate = RangeRate(sweep, direction, wheel ? velocity * random.Between(0, 2) : velocity);
        Record(sweep, point, rangeRate, truth.Id, random);
        if (random.NextDouble() < MultipathShare)
        {
            Record(sweep, point * 2, rangeRate * 2, SimulatedScan.FromNothing, random);
        }
    }

    private void Record(Sweep sweep, Vec3 point, double rangeRate, long source, Random random)
    {
        if (point.Length < MaxRange - 1e-6)
        {
            var (level, up) = Vec2.FromAngle(Math.Atan2(point.Z, point.Xy.Length) + random.Gaussian(BearingNoise));
            var direction = (Vec2.FromAngle(point.Xy.Angle + random.Gaussian(BearingNoise)) * level).WithZ(up);
            sweep.Record(direction * (point.Length + random.Gaussian(RangeNoise)), source, rangeRate + random.Gaussian(RangeRateNoise));
        }
    }
}
