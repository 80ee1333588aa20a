using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Motion;

/// <summary>A body's box and motion at one time. Fixed frame, SI units.</summary>
internal readonly record struct Estimate
{
    /// <summary>The centre of the shape's box.</summary>
    public required Vec3 Centre { get; init; }

    /// <summary>The box's axes, with x along its length. The x axis may point to the front or to the back.</summary>
    public required Quat Orientation { get; init; }

    /// <summary>Full length, width and height.</summary>
    public required Vec3 Size { get; init; }

    /// <summary>Of <see cref="Centre"/>, over ground.</summary>
    public Vec3 Velocity { get; init; }

    public Vec3 Acceleration { get; init; }

    public double YawRate { get; init; }

    public required Sym2 PositionCovariance { get; init; }

    public required Sym2 VelocityCovariance { get; init; }

    public required double YawVariance { get; init; }

    public required double YawRateVariance { get; init; }

    /// <summary>Of the full length and width.</summary>
    public required Vec2 SizeVariance { get; init; }

    public double Yaw => Orientation.Yaw;

    /// <summary>Seen from a frame in which its own has this pose, which turns about the vertical only.</summary>
    public Estimate In(Pose frame)
    {
        var (turn, back) = (frame.Orientation, Vec2.FromAngle(-frame.Orientation.Yaw));
        return this with
        {
            Centre = frame.Apply(Centre),
            Orientation = turn * Orientation,
            Velocity = Velocity == default ? default : turn.Rotate(Velocity),
            Acceleration = Acceleration == default ? default : turn.Rotate(Acceleration),
            PositionCovariance = PositionCovariance.Into(back),
            VelocityCovariance = VelocityCovariance.Into(back),
        };
    }

    /// <summary>False once a filter has diverged.</summary>
    public bool IsSound =>
        Centre.IsFinite && Velocity.IsFinite && Size.IsFinite && Size is { X: > 0, Y: > 0, Z: > 0 }
        && double.IsFinite(Orientation.Norm + YawRate + YawVariance + YawRateVariance + SizeVariance.X + SizeVariance.Y)
        && PositionCovariance.IsPositiveDefinite && VelocityCovariance.IsPositiveDefinite && YawVariance > 0 && YawRateVariance > 0;
}
