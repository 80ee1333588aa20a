using ExtentTracker.Core.Geometry;
using ExtentTracker.Lab.Simulation;

namespace ExtentTracker.Lab.Experiments.Rectangle;

/// <summary>A saloon with cut corners drives figures of eight, 16 to 34 m ahead of a parked ego and behind a kiosk and a pole.</summary>
internal sealed class FigureOfEight
{
    public const double Seconds = 30;

    // Where the simulated saloon's rear wheels are, m behind its centre. The filters assume 1.1.
    private const double Axle = 1.3;

    public FigureOfEight()
    {
        Scene = new Scene { Sensors = [Laser, Corner(0.7, 0.35, 0.013), Corner(-0.7, -0.35, 0.047)] };
        Car = Scene.Add(Shapes.Car(), new Trajectory(StateAt));
        Scene.Add(Shapes.Crate(1, 1, 2.2), Trajectory.Still(12, -3));
        Scene.Add(Shapes.Pole(0.3), Trajectory.Still(10, 3));
    }

    public static Lidar Laser { get; } = Lidar.Planar(firings: 560) with
    {
        Mount = Sensor.At(2.8, 0, 0.5),
        Rate = 25,
        RangeNoise = 0.04,
        FieldOfView = double.DegreesToRadians(140),
    };

    public Scene Scene { get; }

    public Actor Car { get; }

    /// <summary>The sideways velocity that the centre has from turning about the rear axle, which the simulator's truth leaves out.</summary>
    public static Vec2 Swing(TruthObject truth) => Vec2.FromAngle(truth.Yaw).Left * (truth.YawRate * Axle);

    private static Radar Corner(double y, double yaw, double phase) => Radar.Forward() with { Mount = Sensor.At(2.8, y, 0.6, yaw), Phase = phase };

    private static PlanarState StateAt(double time)
    {
        const double Step = 1e-3;
        Vec2 before = RearAt(time) - RearAt(time - Step), after = RearAt(time + Step) - RearAt(time);
        var velocity = (before + after) / (2 * Step);
        return new(RearAt(time) + velocity.Unit * Axle, velocity.Angle, velocity.Length, after.Into(before.Unit).Angle / Step);
    }

    // From 2 to 8 m/s, turning at up to 1 rad/s.
    private static Vec2 RearAt(double time)
    {
        var phase = 0.4 + 0.24 * time + 0.1 * Math.Sin(0.8 * time);
        return new(25 + 9 * Math.Sin(2 * phase), 18 * Math.Sin(phase));
    }
}
