using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models;
using MathNet.Numerics.Distributions;

namespace ExtentTracker.Core.Tests.Models.Contract;

/// <summary>One scan of a <see cref="Subject"/>, in a form that can be kept.</summary>
internal sealed record Sighting(SurfacePoint[] Points, Vec3 Sensor, double Noise, Coverage Coverage, BoxFix? Box)
{
    public Observation Observation => new() { Points = Points, Sensor = Sensor, Noise = Noise, Coverage = Coverage, Box = Box };
}

/// <summary>A box that drives past a sensor on an arc, and what a model is told about it.</summary>
internal sealed record Subject
{
    public const double Period = 0.1;

    /// <summary>The ground below the sensor.</summary>
    public Vec3 Origin { get; init; }

    public Vec2 From { get; init; } = new(-14, 7);

    public double Heading { get; init; } = 0.2;

    /// <summary>Negative when the box's x axis points to its back.</summary>
    public double Speed { get; init; } = 8;

    public double YawRate { get; init; }

    public Vec3 Size { get; init; } = new(4.4, 1.8, 1.5);

    public Coverage Coverage { get; init; } = Coverage.Facing;

    public bool HasBox { get; init; } = true;

    /// <summary>When, after its stamp, each scan reaches the box, s.</summary>
    public Func<int, double> Delay { get; init; } = _ => 0;

    public Vec3 Sensor => Origin + new Vec3(0, 0, 1.8);

    public double YawAt(double time) => Heading + YawRate * time;

    public Vec2 VelocityAt(double time) => Vec2.FromAngle(YawAt(time)) * Speed;

    public Vec3 CentreAt(double time)
    {
        var chord = YawRate == 0 ? time : 2 * Math.Sin(YawRate * time / 2) / YawRate;
        return Origin + (From + VelocityAt(time / 2) * chord).WithZ(Size.Z / 2);
    }

    /// <summary>What a tracker knows from a first cluster: a box, and nothing of its motion.</summary>
    public Estimate Newborn => new()
    {
        Centre = CentreAt(0),
        Orientation = Quat.FromYaw(Heading),
        Size = Size,
        PositionCovariance = Sym2.Isotropic(0.04),
        VelocityCovariance = Sym2.Isotropic(100),
        YawVariance = 0.01,
        YawRateVariance = 0.1,
        SizeVariance = new(0.09, 0.04),
    };

    public Estimate Known => Newborn with { Velocity = VelocityAt(0).WithZ(0), YawRate = YawRate, VelocityCovariance = Sym2.Isotropic(0.25) };

    public Sighting See(int scan, int count)
    {
        var random = new Random(1000 + scan);
        var (time, noise) = (scan * Period, Coverage == Coverage.Scattered ? 0.2 : 0.02);
        var points = new SurfacePoint[Coverage == Coverage.Scattered ? Math.Min(count, 5) : count];
        for (var i = 0; i < points.Length; i++)
        {
            var delay = Delay(scan) * (0.9 + 0.2 * i / points.Length);
            var (centre, axis) = (CentreAt(time + delay), Vec2.FromAngle(YawAt(time + delay)));
            var local = Sample((i + random.NextDouble()) / points.Length, (Sensor - centre).Xy.Into(axis), random);
            var height = Coverage == Coverage.Scattered ? 0 : Size.Z * ((i * 0.618 + 0.37 * scan) % 1 - 0.5);
            points[i] = new(centre + local.OutOf(axis).WithZ(height) + Jitter(random, noise), delay);
        }

        var blur = Coverage == Coverage.Scattered ? 0.5 : 0.06;
        var box = new BoxFix
        {
            Centre = CentreAt(time) + Jitter(random, blur).Xy.WithZ(0),
            CentreCovariance = Sym2.Isotropic(blur * blur),
            Yaw = YawAt(time) + Normal.Sample(random, 0, 0.02),
            YawVariance = Coverage == Coverage.Scattered ? 1e4 : 0.02 * 0.02,
            Size = Size,
            SizeVariance = new(0.04, 0.01),
        };
        return new(points, Sensor, noise, Coverage, HasBox ? box : null);
    }

    /// <summary>Starts a new model and gives it the scans from 1 to <paramref name="scans"/>.</summary>
    public IShapeModel Track(ModelKind kind, int scans, Estimate? from = null)
    {
        var model = kind.Create(new TrackerOptions());
        model.Start(from ?? Newborn, See(0, kind.Points).Observation);
        Follow(model, kind, 1, scans);
        return model;
    }

    /// <summary>Returns the mean of the innovations that the model reported.</summary>
    public double Follow(IShapeModel model, ModelKind kind, int first, int last)
    {
        var sum = 0.0;
        for (var scan = first; scan <= last; scan++)
        {
            model.Predict(Period);
            sum += model.Update(See(scan, kind.Points).Observation);
        }

        return sum / Math.Max(1, last - first + 1);
    }

    private static Vec3 Jitter(Random random, double deviation) =>
        new(Normal.Sample(random, 0, deviation), Normal.Sample(random, 0, deviation), Normal.Sample(random, 0, deviation));

    // A point in the box's frame, the given share of the way along the sides that return.
    private Vec2 Sample(double share, Vec2 sensor, Random random)
    {
        var (x, y, _) = Size / 2;
        if (Coverage == Coverage.Scattered)
        {
            return new(x * (2 * random.NextDouble() - 1), y * (2 * random.NextDouble() - 1));
        }

        Vec2[] corners = [new(x, -y), new(x, y), new(-x, y), new(-x, -y)];
        var sides = corners.Select((from, i) => (From: from, Edge: corners[(i + 1) % 4] - from))
            .Select(side => (side.From, side.Edge, Weight: Coverage == Coverage.Facing ? (sensor - side.From).Unit.Cross(side.Edge) : side.Edge.Length))
            .Where(side => side.Weight > 0)
            .ToList();
        var left = share * sides.Sum(side => side.Weight);
        foreach (var (from, edge, weight) in sides)
        {
            if (left <= weight)
            {
                return from + edge * (left / weight);
            }

            left -= weight;
        }

        return corners[0];
    }
}
