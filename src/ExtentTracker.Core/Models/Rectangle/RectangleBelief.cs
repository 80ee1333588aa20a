using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Numerics;
using static ExtentTracker.Core.Models.Rectangle.RearAxleMotion;

namespace ExtentTracker.Core.Models.Rectangle;

/// <summary>One Gaussian over a box and its motion, with every correlation: the Kalman form's whole state, or one particle.</summary>
internal sealed class RectangleBelief(TrackerOptions options)
{
    // Tyres hold about this much sideways in ordinary driving, m/s2, which bounds the turn rate at speed.
    private const double Grip = 4;

    // What is left of the turn rate at a standstill, rad/s: enough to correct a wrong direction.
    private const double StandingTurnRate = 0.03;

    // The share of the acceleration noise that is too brief for the acceleration state, and goes straight into the speed.
    private const double SpeedShare = 0.4;

    // Nothing reverses faster than this, m/s, so such motion shows which end is the front.
    private const double FastestReverse = 3;

    // The rectangle that fits a real outline best changes with the viewpoint: variance of a half size, m2 a second.
    private const double SizeDrift = 0.0003;

    public GaussianState State { get; } = new(Dimension);

    /// <summary>1 when the x axis points to the front, else -1.</summary>
    public int Front { get; private set; } = 1;

    /// <summary>A bit for each side that the latest scan measured directly.</summary>
    public int SeenSides { get; set; }

    public Vec2 Velocity => new Vec2(State[Speed], State[Slip] + Lever(State.Mean, Front) * State[YawRate]).OutOf(Vec2.FromAngle(State[Yaw]));

    /// <summary>The box a short time from now.</summary>
    public BoundingBox BoxAt(double time) => new(
        new Vec2(State[X], State[Y]) + (time == 0 ? default : Velocity * time), State[Yaw] + State[YawRate] * time, new(State[HalfLength], State[HalfWidth]));

    public void Start(in Estimate from)
    {
        var axis = Vec2.FromAngle(from.Yaw);
        var (speed, sideways) = from.Velocity.Xy.Into(axis);
        (Front, SeenSides) = (speed < 0 ? -1 : 1, 0);
        State.Clear();
        State.SetPlanar(X, from.Centre.Xy, from.PositionCovariance);
        State.Reset(Yaw, from.Yaw, Math.Min(from.YawVariance, FreeBody.UnknownYawVariance));
        SetSize(from.Size.Xy, from.SizeVariance);
        State.Reset(Speed, speed, from.VelocityCovariance.Along(axis));
        State.Reset(YawRate, from.YawRate, from.YawRateVariance);
        State.Reset(Slip, sideways - Lever(State.Mean, Front) * from.YawRate, from.VelocityCovariance.Along(axis.Left));
        State.SetCovariance(Speed, Slip, axis.Dot(from.VelocityCovariance * axis.Left));

        // A model is often started because its object has just pulled away.
        State.Reset(Acceleration, 0, 2 * options.AccelerationNoise * options.AccelerationNoise);
    }

    public void CopyFrom(RectangleBelief other)
    {
        (Front, SeenSides) = (other.Front, other.SeenSides);
        other.State.Mean.CopyTo(State.Mean);
        for (var i = 0; i < Dimension; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                State.SetCovariance(i, j, other.State.Covariance(i, j));
            }
        }
    }

    /// <summary>(15) and (16).</summary>
    public void Predict(double seconds)
    {
        if (State[Speed] * Front < -FastestReverse)
        {
            // The axle changes ends; the centre keeps its velocity.
            State[Slip] += 2 * Lever(State.Mean, Front) * State[YawRate];
            Front = -Front;
        }

        // Half the noise goes in before the step and half after, so that it reaches the pose within this step.
        Span<double> jacobian = stackalloc double[Dimension * Dimension];
        AddNoise(Math.Abs(seconds) / 2);
        Step(State.Mean, seconds, Front, jacobian);
        State.Propagate(jacobian, Dimension);
        AddNoise(Math.Abs(seconds) / 2);
    }

    /// <summary>Takes a full length and width as given.</summary>
    public void SetSize(Vec2 size, Vec2 variance)
    {
        State.Reset(HalfLength, Math.Max(size.X, FreeBody.MinSize) / 2, variance.X / 4 + 1e-6);
        State.Reset(HalfWidth, Math.Max(size.Y, FreeBody.MinSize) / 2, variance.Y / 4 + 1e-6);
    }

    /// <summary>(3): the variance of a condition on the box at a time.</summary>
    public double VarianceOf(in Condition condition, double time) => State.VarianceOf(Row(condition, time, stackalloc double[Dimension]));

    /// <summary>Takes a condition on the box at a time to be zero, to within a variance. Returns its normalised innovation squared.</summary>
    public double Impose(in Condition condition, double time, double variance) =>
        Correct(Row(condition, time, stackalloc double[Dimension]), -condition.Value, variance);

    /// <summary>A measurement of the centre at a time. Returns the sum of its two normalised innovations squared.</summary>
    public double ImposeCentre(Vec2 centre, Sym2 covariance, double time)
    {
        // Two independent scalars: x, then the part of y that x does not explain.
        var rest = new Vec2(-covariance.Xy / covariance.Xx, 1);
        var first = Impose(new(BoxAt(time).Centre.X - centre.X, new(1, 0)), time, covariance.Xx);
        return first + Impose(new(rest.Dot(BoxAt(time).Centre - centre), rest), time, Math.Max(covariance.Along(rest), 1e-8));
    }

    /// <summary>
    /// Cancels a side's bounding points. Those that remain hold the other three sides, so this leaves the prior as it
    /// was but for the one direction that moves this side alone, which gains <paramref name="variance"/>.
    /// </summary>
    public void Cancel(int side, double variance)
    {
        var (normal, half) = (BoxAt(0).Normal(side), side % 2 == 0 ? HalfLength : HalfWidth);
        ReadOnlySpan<(int Index, double Share)> direction = [(X, normal.X / 2), (Y, normal.Y / 2), (half, 0.5)];
        for (var i = 0; i < direction.Length; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                State.AddCovariance(direction[i].Index, direction[j].Index, variance * direction[i].Share * direction[j].Share);
            }
        }
    }

    /// <summary>Returns the normalised innovation squared.</summary>
    public double Update(in RangeRate rangeRate)
    {
        // The offset is taken as known: Doppler is evidence of motion, and is not let to place the body.
        Span<double> row = stackalloc double[Dimension];
        var expected = RangeRate(State.Mean, Front, rangeRate.Point.Xy - new Vec2(State[X], State[Y]), rangeRate.Direction.Xy, row);
        return Correct(row, rangeRate.Value - expected, rangeRate.Variance);
    }

    public Estimate ToEstimate(VerticalSpan vertical)
    {
        Span<double> first = stackalloc double[Dimension], second = stackalloc double[Dimension];
        var velocity = new Vec2(RangeRate(State.Mean, Front, default, new(1, 0), first), RangeRate(State.Mean, Front, default, new(0, 1), second));
        return new()
        {
            Centre = new(State[X], State[Y], vertical.Middle),
            Orientation = Quat.FromYaw(State[Yaw]),
            Size = new(2 * State[HalfLength], 2 * State[HalfWidth], vertical.Height),
            Velocity = velocity.WithZ(0),
            YawRate = State[YawRate],
            PositionCovariance = State.PlanarCovariance(X),
            VelocityCovariance = new(Between(first, first), Between(first, second), Between(second, second)),
            YawVariance = State.Covariance(Yaw, Yaw),
            YawRateVariance = State.Covariance(YawRate, YawRate),
            SizeVariance = new Vec2(State.Covariance(HalfLength, HalfLength), State.Covariance(HalfWidth, HalfWidth)) * 4,
        };
    }

    /// <summary>How far a point lies outside the box, in standard deviations by (3).</summary>
    public double Score(Vec2 point, double noise)
    {
        var box = BoxAt(0);
        var (along, across) = (point - box.Centre).Into(box.Axis);
        var (end, flank) = (box.Outside(along > 0 ? 0 : 2, point), box.Outside(across > 0 ? 1 : 3, point));
        return Math.Max(end.Value / Math.Sqrt(VarianceOf(end, 0) + noise * noise), flank.Value / Math.Sqrt(VarianceOf(flank, 0) + noise * noise));
    }

    /// <summary>One scalar measurement of the state, after which no size is less than the least.</summary>
    public double Correct(ReadOnlySpan<double> row, double innovation, double variance)
    {
        var normalised = State.Update(row, innovation, variance);
        State[HalfLength] = Math.Max(State[HalfLength], FreeBody.MinSize / 2);
        State[HalfWidth] = Math.Max(State[HalfWidth], FreeBody.MinSize / 2);
        return normalised;
    }

    // The covariance of two velocity components, whose rows are zero outside this range.
    private double Between(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        var sum = 0.0;
        for (var i = Yaw; i <= Slip; i++)
        {
            for (var j = Yaw; j <= Slip; j++)
            {
                sum += first[i] * State.Covariance(i, j) * second[j];
            }
        }

        return sum;
    }

    private Span<double> Row(in Condition condition, double time, Span<double> row)
    {
        row.Clear();
        if (time != 0)
        {
            RangeRate(State.Mean, Front, default, condition.ByCentre * time, row);
        }

        (row[X], row[Y], row[HalfWidth]) = (condition.ByCentre.X, condition.ByCentre.Y, condition.ByHalf.Y);
        row[Yaw] += condition.ByYaw;
        row[HalfLength] += condition.ByHalf.X;
        row[YawRate] += condition.ByYaw * time;
        return row;
    }

    // Turn rate, slip and acceleration are first-order Markov processes, each held at its typical size.
    private void AddNoise(double seconds)
    {
        var push = options.AccelerationNoise * options.AccelerationNoise;
        var speed = Math.Max(Math.Abs(State[Speed]), 1e-3);

        // Wheels turn a body on no tighter a circle than its own length, so a standing one keeps its direction.
        var turnRate = Math.Min(options.Rectangle.TurnRate, Math.Min(Grip / speed, StandingTurnRate + speed / (2 * State[HalfLength])));

        // A body that is already going sideways has no wheels to stop it doing so.
        var slip = options.Rectangle.SideSlip * options.Rectangle.SideSlip + State[Slip] * State[Slip];
        State.AddCovariance(Speed, Speed, SpeedShare * push * seconds);
        State.AddCovariance(Acceleration, Acceleration, push * 2 * seconds / AccelerationDuration);
        State.AddCovariance(YawRate, YawRate, turnRate * turnRate * 2 * seconds / TurnDuration);
        State.AddCovariance(Slip, Slip, slip * 2 * seconds / SlipDuration);
        State.AddCovariance(HalfLength, HalfLength, SizeDrift * seconds);
        State.AddCovariance(HalfWidth, HalfWidth, SizeDrift * seconds);
    }
}
