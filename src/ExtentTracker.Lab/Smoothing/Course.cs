using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Motion;

namespace ExtentTracker.Lab.Smoothing;

/// <summary>The pose and motion of a point fixed on a body.</summary>
internal readonly record struct Course(Channel X, Channel Y, Channel Z, Channel Yaw)
{
    /// <summary>How much the acceleration of traffic changes in a second, m/s^2, and that of its turning, rad/s^2.</summary>
    private const double Jerk = 1, TurnJerk = 0.3;

    /// <summary>The error of a pose that the tracker is sure of, m and rad, and of the ground's height, m.</summary>
    private const double PoseError = 0.05, YawError = 0.02, GroundError = 0.1;

    /// <summary>A filter's velocities repeat what its positions say and lag behind, so their variance counts this many times.</summary>
    private const double Repetition = 20;

    /// <summary>How fast something that stands drifts in the fixed frame, m/s and rad/s.</summary>
    private const double Drift = 0.05, YawDrift = 0.003;

    public Vec3 Position => new(X.Value, Y.Value, Z.Value);

    public Vec2 Velocity => new(X.Rate, Y.Rate);

    public Vec2 Axis => Vec2.FromAngle(Yaw.Value);

    /// <summary>Along any one direction, m.</summary>
    public double Deviation => Math.Sqrt((X.Variance + Y.Variance) / 2);

    public double VelocityVariance => (X.RateVariance + Y.RateVariance) / 2;

    /// <summary>From the tracker's last estimate, which has all that came before it.</summary>
    public static Course Ending(Vec3 position, double yaw, in Sighting last)
    {
        var rateVariance = Repetition * last.VelocityVariance;
        return new(
            Channel.At(position.X, 1, last.Velocity.X, rateVariance, Jerk),
            Channel.At(position.Y, 1, last.Velocity.Y, rateVariance, Jerk),
            Channel.At(position.Z, 1, 0, 1, Jerk / 5),
            Channel.At(yaw, 1, 0, 0.1, TurnJerk));
    }

    public Course Earlier(double seconds) => new(X.Earlier(seconds), Y.Earlier(seconds), Z.Earlier(seconds), Yaw.Earlier(seconds));

    public Course Smoothed(in Course earlier, double seconds) =>
        new(X.Smoothed(earlier.X, seconds), Y.Smoothed(earlier.Y, seconds), Z.Smoothed(earlier.Z, seconds), Yaw.Smoothed(earlier.Yaw, seconds));

    public Course Placed(Vec3 position, double variance)
    {
        variance += PoseError * PoseError;
        return this with { X = X.Measured(position.X, variance), Y = Y.Measured(position.Y, variance), Z = Z.Measured(position.Z, GroundError * GroundError) };
    }

    /// <summary>By a direction that repeats every <paramref name="period"/>.</summary>
    public Course Turned(double yaw, double period, double variance) =>
        this with { Yaw = Yaw.Measured(Yaw.Value + Angles.Wrap(yaw - Yaw.Value, period), variance + YawError * YawError) };

    /// <summary>By the tracker's velocity, which has what Doppler said.</summary>
    public Course Paced(Vec2 velocity, double variance) =>
        this with { X = X.MeasuredRate(velocity.X, Repetition * variance), Y = Y.MeasuredRate(velocity.Y, Repetition * variance) };

    /// <summary>On wheels, which turn a body only while it travels.</summary>
    public Course Rolled() => this with { Yaw = Yaw.MeasuredRate(0, Velocity.LengthSquared / (Kinematics.TurningRadius * Kinematics.TurningRadius) + YawDrift * YawDrift) };

    public Course Held() => new(X.MeasuredRate(0, Drift * Drift), Y.MeasuredRate(0, Drift * Drift), Z.MeasuredRate(0, Drift * Drift), Yaw.MeasuredRate(0, YawDrift * YawDrift));
}
