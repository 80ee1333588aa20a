using ExtentTracker.Core.Geometry;
using ExtentTracker.Lab.Simulation;

namespace ExtentTracker.Lab.Experiments.Priority;

/// <summary>One of the paper's two scenes: an object comes from afar, nearly touches the ego, and leaves.</summary>
internal sealed record Encounter(string Name, Shape Shape, Trajectory Ego, Trajectory Object, double Seconds)
{
    /// <summary>Planar, 12.5 Hz, half a degree, 1 cm, 80 m.</summary>
    public static Lidar Lidar { get; } = Lidar.Planar(firings: 720) with { Rate = 12.5, RangeNoise = 0.01, MaxRange = 80, IsInstant = true };

    /// <summary>Figure 6: a spinning five-pointed star, 4 m across, spirals in from 45 m and out again.</summary>
    public static Encounter Star() => new("star spiral", StarShape(), Trajectory.Still(0, 0), new(Spiral), 40);

    /// <summary>Figure 7: two cars brake from 12 m/s, wait 3 s on either side of a junction, then pass 0.4 m apart.</summary>
    public static Encounter Intersection() =>
        new("intersection", Shapes.Crate(4.5, 1.8, 1.5), StopAndGo(-52, 0, 0), StopAndGo(52, 2.4, Math.PI), 17);

    /// <summary>Of the point of the turning body that is at <paramref name="place"/>.</summary>
    public Vec2 VelocityAt(double time, Vec2 place)
    {
        const double Step = 1e-3;
        var (before, after) = (Object.At(time - Step), Object.At(time + Step));
        return (after.Position - before.Position + (place - Object.At(time).Position).Left * (after.Yaw - before.Yaw)) / (2 * Step);
    }

    private static Trajectory StopAndGo(double x, double y, double yaw) =>
        Trajectory.Moving(x, y, yaw, 12).From(1.5, acceleration: -3).From(5.5).From(8.5, acceleration: 1.5).From(16.5);

    private static PlanarState Spiral(double time)
    {
        var range = 4 + 41 * ((time - 20) / 20).Squared();
        return new(Vec2.FromAngle(3.6 * Math.Atan((time - 20) / 6)) * range, 0.3 * time + 0.3 * Math.Sin(0.4 * time));
    }

    private static Shape StarShape()
    {
        static Vec2 Corner(int i) => Vec2.FromAngle(Math.PI * i / 5) * (i % 2 == 0 ? 2 : 0.9);
        return new("unknown", new(3.62, 3.8, 1.5), [.. Enumerable.Range(0, 5).Select(i => ConvexPart.Upright([default, Corner(2 * i - 1), Corner(2 * i), Corner(2 * i + 1)], 0, 1))]);
    }
}
