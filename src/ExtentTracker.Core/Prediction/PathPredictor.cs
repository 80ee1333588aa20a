using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Prediction;

/// <summary>Predicts an object's path from its own motion. It knows no map, and no object reacts to another.</summary>
internal static class PathPredictor
{
    /// <summary>The spread of the acceleration that is not foreseen, along a course and across it, m/s².</summary>
    private const double AlongSpread = 1.1, AcrossSpread = 0.8;

    /// <summary>The same for what stands: it seldom pulls away within the next seconds.</summary>
    private const double StandingSpread = 0.2;

    /// <summary>The spread of turn rates in ordinary traffic, rad/s. An estimate that is less certain than this is mostly noise.</summary>
    private const double TurnRateSpread = 0.15;

    /// <summary>Fills the path with the object as it is now, and then after each step, s.</summary>
    public static void Predict(TrackedObject item, double step, Span<PathPoint> path)
    {
        var state = ManoeuvreOf(item);
        for (var i = 0; i < path.Length; i++)
        {
            path[i] = new(state.Position, state.Yaw, CovarianceOf(item, state.Course, i * step));
            state = state.After(step);
        }
    }

    public static Manoeuvre ManoeuvreOf(TrackedObject item)
    {
        var velocity = item.Velocity.Xy;
        var steady = new Manoeuvre(item.Pose.Position.Xy, item.Pose.Orientation.Yaw, velocity.Angle, velocity.Length, 0, 0);

        // A walker's sway and stride say nothing about the next seconds.
        if (item.IsStationary || item.Class == "pedestrian")
        {
            return steady;
        }

        var trust = item.YawRateVariance >= 0 ? TurnRateSpread * TurnRateSpread / (TurnRateSpread * TurnRateSpread + item.YawRateVariance) : 0;
        return steady with { Acceleration = item.Acceleration.Xy.Dot(velocity.Unit), TurnRate = trust * item.YawRate };
    }

    private static Sym2 CovarianceOf(TrackedObject item, double course, double time)
    {
        var acceleration = item.IsStationary
            ? Sym2.Isotropic(StandingSpread * StandingSpread)
            : Sym2.FromAxis(Vec2.FromAngle(course), AlongSpread * AlongSpread, AcrossSpread * AcrossSpread);
        return item.PositionCovariance + item.VelocityCovariance * (time * time) + acceleration * (time * time / 2).Squared();
    }
}
