using ExtentTracker.Core.Bodies;
using ExtentTracker.Core.Extent;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Views;
using MathNet.Numerics.Distributions;

namespace ExtentTracker.Core.Tests.Models.Contract;

/// <summary>One scan of a <see cref="Subject"/>, in a form that can be kept.</summary>
internal sealed record Sighting(SurfacePoint[] Points, Vec3 Sensor, double Noise, Coverage Coverage)
{
    public Ends? Ends { get; init; }

    public Direction? Direction { get; init; }

    public RangeRate[] RangeRates { get; init; } = [];

    public View View => new() { Points = Points, Sensor = Sensor, Noise = Noise, Coverage = Coverage, Ends = Ends, Direction = Direction, RangeRates = RangeRates };
}

/// <summary>A box that drives past a sensor on an arc, and the views that a body is given of it.</summary>
internal sealed record Subject
{
    public const double Period = 0.1;

    /// <summary>As many as the tracker puts into a view.</summary>
    public const int Returns = 160;

    /// <summary>The ground below the sensor.</summary>
    public Vec3 Origin { get; init; }

    public Vec2 From { get; init; } = new(-14, 7);

    public double Heading { get; init; } = 0.2;

    /// <summary>Negative when the box's x axis points to its back.</summary>
    public double Speed { get; init; } = 8;

    public double YawRate { get; init; }

    public Vec3 Size { get; init; } = new(4.4, 1.8, 1.5);

    public Coverage Coverage { get; init; } = Coverage.Facing;

    /// <summary>The share of its width that is missing at its -x end.</summary>
    public double Taper { get; init; }

    /// <summary>Whether a lidar's views have ends and a direction, and a class gives the size, as in the tracker.</summary>
    public bool HasEnds { get; init; } = true;

    public TrackerOptions Options { get; init; } = new();

    public Gait Gait => Size.X > 1.4 && Speed != 0 ? Gait.Rolls : Gait.Walks;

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

    /// <summary>A scan, with its ends along the true axes or along those of <paramref name="body"/>.</summary>
    public Sighting See(int scan, int count = Returns, Body body = null)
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

        var sighting = new Sighting(points, Sensor, noise, Coverage);
        return HasEnds && Coverage == Coverage.Facing && count > 0
            ? sighting with
            {
                Ends = EndsOf(points, time, body?.Kinematics.Axis ?? Vec2.FromAngle(YawAt(time))),
                Direction = new(YawAt(time) + Normal.Sample(random, 0, 0.02), 0.02 * 0.02),
            }
            : sighting;
    }

    /// <summary>Starts a new body on scan 0, and gives it the scans from 1 to <paramref name="scans"/>.</summary>
    public Body Track(ModelKind kind, int scans, Estimate? from = null)
    {
        var body = new Body(new(Options));
        body.Switch(kind);
        body.Start(from ?? Newborn);
        Show(body, See(0));
        Follow(body, 1, scans);
        return body;
    }

    /// <summary>Returns the mean of the body's surprises.</summary>
    public double Follow(Body body, int first, int last)
    {
        var sum = 0.0;
        for (var scan = first; scan <= last; scan++)
        {
            body.Predict(Period, Gait);
            sum += Show(body, See(scan, body: body)).Surprise;
        }

        return sum / Math.Max(1, last - first + 1);
    }

    /// <summary>The tracker's step: a view, and then the size that the class suggests.</summary>
    public Fit Show(Body body, Sighting sighting)
    {
        var fit = body.Update(sighting.View);
        if (sighting.Ends is not null)
        {
            body.Complete(Size, new(0.04, 0.01), Sensor.Xy);
        }

        return fit;
    }

    // An end is seen where the outermost return lies at the true face. Behind any other there is only shadow.
    private Ends EndsOf(SurfacePoint[] points, double time, Vec2 axis)
    {
        var (delay, sides) = (points.Average(point => point.Time), default(FourEnds));
        var (centre, trueAxis) = (CentreAt(time + delay).Xy, Vec2.FromAngle(YawAt(time + delay)));
        for (var side = 0; side < 4; side++)
        {
            var outwards = Box.Normal(side).OutOf(axis);
            var outermost = points.Select(point => point.Position.Xy - VelocityAt(time) * (point.Time - delay)).MaxBy(point => (point - centre).Dot(outwards));
            var face = (Math.Abs(outwards.Dot(trueAxis)) * Size.X + Math.Abs(outwards.Cross(trueAxis)) * Size.Y) / 2;
            sides[side] = new(outermost, face - (outermost - centre).Dot(outwards) < Bound.Seen / 2 ? 0.1 : End.Unbounded);
        }

        return new(sides, delay, Origin.Z, points.Max(point => point.Position.Z) - Origin.Z, 0.1);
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

        Vec2[] corners = [new(x, -y), new(x, y), new(-x, y * (1 - Taper)), new(-x, -y * (1 - Taper))];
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
