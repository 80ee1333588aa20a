using System.Numerics;
using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Lab.Simulation;

/// <summary>Where something is on the ground and how it moves; a negative speed is reversing.</summary>
internal readonly record struct PlanarState(Vec2 Position, double Yaw, double Speed = 0, double YawRate = 0);

/// <summary>Scripted motion in the ground plane, as a function of the scene's time.</summary>
internal sealed class Trajectory(Func<double, PlanarState> at)
{
    public static Trajectory Still(double x, double y, double yaw = 0) => Moving(x, y, yaw, 0);

    /// <summary>Passes (x, y) at time zero, at a constant speed and turn rate.</summary>
    public static Trajectory Moving(double x, double y, double yaw, double speed, double yawRate = 0) =>
        new(time => Advance(new(new(x, y), yaw, speed, yawRate), 0, time));

    /// <summary>Straight legs through points given with their times, facing along each leg; still before the first and after the last.</summary>
    public static Trajectory Through(params (double Time, double X, double Y)[] points) => new(time =>
    {
        var leg = Math.Clamp(Array.FindLastIndex(points, point => point.Time <= time), 0, points.Length - 2);
        var (from, to) = (points[leg], points[leg + 1]);
        var velocity = new Vec2(to.X - from.X, to.Y - from.Y) / (to.Time - from.Time);
        var clamped = Math.Clamp(time, from.Time, to.Time);
        return new(new Vec2(from.X, from.Y) + velocity * (clamped - from.Time), velocity.Angle, clamped == time ? velocity.Length : 0);
    });

    public PlanarState At(double time) => at(time);

    /// <summary>The same until <paramref name="time"/>; from then on with this acceleration and turn rate. Chain calls in time order.</summary>
    public Trajectory From(double time, double acceleration = 0, double yawRate = 0)
    {
        var start = at(time) with { YawRate = yawRate };
        return new(t => t < time ? at(t) : Advance(start, acceleration, t - time));
    }

    /// <summary>Constant turn rate and acceleration, integrated in closed form.</summary>
    private static PlanarState Advance(PlanarState start, double acceleration, double seconds)
    {
        var speed = start.Speed + acceleration * seconds;
        Complex way = (start.Speed + speed) / 2 * seconds;
        if (Math.Abs(start.YawRate) > 1e-5)
        {
            var rate = new Complex(0, start.YawRate);
            var turn = Complex.Exp(rate * seconds);
            way = (speed * turn - start.Speed) / rate - acceleration * (turn - 1) / (rate * rate);
        }

        var position = start.Position + new Vec2(way.Real, way.Imaginary).OutOf(Vec2.FromAngle(start.Yaw));
        return new(position, start.Yaw + start.YawRate * seconds, speed, start.YawRate);
    }
}
