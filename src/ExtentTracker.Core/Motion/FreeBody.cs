using System.Runtime.CompilerServices;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models;
using ExtentTracker.Core.Numerics;

namespace ExtentTracker.Core.Motion;

/// <summary>
/// A box that slides at nearly constant velocity and turns independently of it, as a walker can: the Kalman filter
/// under the models that assume nothing about wheels.
/// </summary>
/// <param name="accelerationNoise">As in <see cref="TrackerOptions"/>.</param>
/// <param name="extraStates">Constants that the owner keeps in <see cref="State"/>, from <see cref="Dimension"/> on.</param>
internal sealed class FreeBody(double accelerationNoise, int extraStates = 0)
{
    public const int X = 0, Y = 1, Vx = 2, Vy = 3, Yaw = 4, YawRate = 5, Dimension = 6;

    /// <summary>No side of a box is shorter than this, m, even around a single return.</summary>
    public const double MinSize = 0.1;

    /// <summary>Of an axis that could point anywhere: uniform over half a turn.</summary>
    public const double UnknownYawVariance = Math.PI * Math.PI / 12;

    // Turns last a few seconds (s) at about this rate (rad/s), so an unobserved yaw rate fades and stays bounded.
    private const double TurnDuration = 3, TurnRate = 0.4;

    private double _z;

    public GaussianState State { get; } = new(Dimension + extraStates);

    public Vec3 Size { get; set; }

    public Vec2 SizeVariance { get; set; }

    public Vec2 Position => new(State[X], State[Y]);

    public Vec2 Velocity => new(State[Vx], State[Vy]);

    public Vec3 Centre => Position.WithZ(_z);

    /// <summary>The unit vector along the box's length.</summary>
    public Vec2 Axis => Vec2.FromAngle(State[Yaw]);

    public Sym2 PositionCovariance => State.PlanarCovariance(X);

    public Sym2 VelocityCovariance => State.PlanarCovariance(Vx);

    public Estimate Estimate => new()
    {
        Centre = Centre,
        Orientation = Quat.FromYaw(State[Yaw]),
        Size = Size,
        Velocity = Velocity.WithZ(0),
        YawRate = State[YawRate],
        PositionCovariance = PositionCovariance,
        VelocityCovariance = VelocityCovariance,
        YawVariance = State.Covariance(Yaw, Yaw),
        YawRateVariance = State.Covariance(YawRate, YawRate),
        SizeVariance = SizeVariance,
    };

    public void Start(in Estimate from)
    {
        State.Clear();
        State.SetPlanar(X, from.Centre.Xy, from.PositionCovariance);
        State.SetPlanar(Vx, from.Velocity.Xy, from.VelocityCovariance);
        State.Reset(Yaw, from.Yaw, Math.Min(from.YawVariance, UnknownYawVariance));
        State.Reset(YawRate, from.YawRate, from.YawRateVariance);
        (_z, Size, SizeVariance) = (from.Centre.Z, from.Size, from.SizeVariance);
    }

    [MethodImpl(Compile.AtStart)]
    public void Predict(double seconds)
    {
        var span = Math.Abs(seconds);
        var fade = Math.Exp(-span / TurnDuration);
        var turning = Math.CopySign(TurnDuration * (1 - fade), seconds);
        Move(Velocity * seconds);
        State[Yaw] = Angles.Wrap(State[Yaw] + State[YawRate] * turning);
        State[YawRate] *= fade;

        // An axis that is already unknown cannot become more so.
        var yawVariance = State.Covariance(Yaw, Yaw);
        var bound = yawVariance > UnknownYawVariance ? Math.Sqrt(UnknownYawVariance / yawVariance) : 1;
        State.Propagate(
        [
            1, 0, seconds, 0, 0, 0,
            0, 1, 0, seconds, 0, 0,
            0, 0, 1, 0, 0, 0,
            0, 0, 0, 1, 0, 0,
            0, 0, 0, 0, bound, turning,
            0, 0, 0, 0, 0, fade,
        ], Dimension);
        var kick = accelerationNoise * accelerationNoise * span;
        State.AddRateNoise(X, Vx, kick, seconds);
        State.AddRateNoise(Y, Vy, kick, seconds);
        State.AddRateNoise(Yaw, YawRate, TurnRate * TurnRate * (1 - fade * fade), turning);
    }

    /// <summary>Moves the reference point without implying motion.</summary>
    public void Move(Vec2 shift)
    {
        State[X] += shift.X;
        State[Y] += shift.Y;
    }

    /// <summary>Follows the tracker's box in everything. Returns the centre's normalised innovation squared per degree of freedom.</summary>
    public double Follow(in BoxFix box)
    {
        Adopt(box);
        UpdateYaw(box.Yaw, box.YawVariance);
        return UpdatePosition(box.Centre.Xy, box.CentreCovariance, 0);
    }

    /// <summary>Takes over what is not filtered here: the box's size and height, and the shift that a new size brings.</summary>
    public void Adopt(in BoxFix box)
    {
        Move(box.Shift);
        Size = new(Math.Max(box.Size.X, MinSize), Math.Max(box.Size.Y, MinSize), Math.Max(box.Size.Z, MinSize));
        (_z, SizeVariance) = (box.Centre.Z, box.SizeVariance);
    }

    /// <summary>Follows bare points without any shape: their centroid is then as good as one return from anywhere in the box.</summary>
    public double FollowCentroid(in Observation observation)
    {
        var points = PointMoments.Of(observation.Points, Velocity);
        FollowHeight(points, observation.Coverage);

        // One side says nothing of the depth behind it, so the box is taken to be square.
        var side = Math.Max(Size.X, Size.Y);
        return UpdatePosition(points.Centroid, PointMoments.Anywhere(Axis, new(side, side), observation.Noise), points.Time);
    }

    /// <summary>For a model that is about to follow the centroid of one side: the step there from the centre is not motion.</summary>
    public void MoveToCentroid(in Observation latest)
    {
        if (latest is { Box: null, Coverage: Coverage.Facing, Points.IsEmpty: false })
        {
            Move(PointMoments.Of(latest.Points, Velocity).CentroidNow(Velocity) - Position);
        }
    }

    /// <summary>Follows the vertical span of bare points, where the sensor measures one.</summary>
    public void FollowHeight(in PointMoments points, Coverage coverage)
    {
        var span = new VerticalSpan(_z, Size.Z).Towards(points, coverage);
        (_z, Size) = (span.Middle, Size with { Z = span.Height });
    }

    /// <summary>A measurement of the centre, <paramref name="time"/> seconds from now. Returns its normalised innovation squared per degree of freedom.</summary>
    public double UpdatePosition(Vec2 measured, Sym2 covariance, double time)
    {
        // Two independent scalars: x, then the part of y that x does not explain.
        var slope = covariance.Xy / covariance.Xx;
        var first = State.Update([1, 0, time], Innovation(measured, time).X, covariance.Xx);
        var rest = Innovation(measured, time);
        var variance = Math.Max(covariance.Yy - slope * covariance.Xy, 1e-8);
        return (first + State.Update([-slope, 1, -slope * time, time], rest.Y - slope * rest.X, variance)) / 2;
    }

    /// <summary>A measurement of the length axis, which has no front.</summary>
    public void UpdateYaw(double yaw, double variance)
    {
        if (variance < UnknownYawVariance)
        {
            State.Update([0, 0, 0, 0, 1], Angles.Wrap(yaw - State[Yaw], Math.PI), variance);
        }
    }

    public void Update(in RangeRate rangeRate)
    {
        var direction = rangeRate.Direction.Xy;
        var lever = (rangeRate.Point.Xy - Position).Cross(direction);
        var expected = direction.Dot(Velocity) + lever * State[YawRate];
        State.Update([0, 0, direction.X, direction.Y, 0, lever], rangeRate.Value - expected, rangeRate.Variance);
    }

    public Vec2 Innovation(Vec2 measured, double time) => measured - Position - Velocity * time;

    /// <summary>How far a point lies above or below the box, in standard deviations; negative between top and bottom.</summary>
    public double VerticalScore(double z, double noise) => new VerticalSpan(_z, Size.Z).Score(z, noise);
}
