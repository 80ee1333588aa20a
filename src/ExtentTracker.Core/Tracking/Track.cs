using ExtentTracker.Core.Classification;
using ExtentTracker.Core.Extent;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Priority;

namespace ExtentTracker.Core.Tracking;

/// <summary>Everything that is believed of one object. Pooled.</summary>
internal sealed class Track
{
    private FrontBelief _front;
    private double _rested;

    public Track(TrackerOptions options, int classes, ModelPool models)
    {
        Object = new(classes);
        Box = new(options.AccelerationNoise);
        Class = new(Object.Probabilities);
        Motion = new(options.Segmentation.Scale);
        Shape = new(models);
        Attention = new() { Outline = Object.Outline, ClassProbabilities = Object.Probabilities };
    }

    /// <summary>Zero until it is confirmed.</summary>
    public long Id { get; set; }

    public TrackedObject Object { get; }

    /// <summary>The plain box filter on which association and every decision rest, whichever model runs.</summary>
    public FreeBody Box { get; }

    public AxisBelief Axis { get; } = new();

    public ExtentMemory Extent { get; set; }

    public MotionBelief Motion { get; }

    public ClassBelief Class { get; }

    public Existence Existence { get; } = new();

    public ShapeFilter Shape { get; }

    public Attention Attention { get; }

    /// <summary>How many obstacle cells it had when last seen.</summary>
    public int Cells { get; set; }

    /// <summary>The mean of those cells.</summary>
    public Vec2 SeenCentre { get; set; }

    /// <summary>Whether it has been predicted or corrected since it was last published.</summary>
    public bool HasChanged { get; set; }

    /// <summary>Standing structure, which is not predicted, and corrected only now and then.</summary>
    public bool IsResting => IsConfirmed && Motion.IsSettled && Class.Probabilities[0] > 0.99 && Existence.Hits >= 3;

    /// <summary>Whether the object's outline was traced from the latest returns, in place of its box.</summary>
    public bool IsTraced { get; set; }

    /// <summary>Whether it turned out to be a fitting of the ego's own that juts out of its footprint.</summary>
    public bool IsOnEgo { get; set; }

    public bool IsConfirmed => Id > 0;

    public bool IsRoadUser => Class.Best > 0 || Motion.IsMoving;

    /// <summary>A walker or a rider, known for long enough not to be the first glimpse of a vehicle.</summary>
    public bool IsSmallRoadUser => Class is { Best: > 0, IsVehicle: false } && Existence.Age > 0.25 && Extent.MostReturns > 0;

    /// <summary>Whether its box stands for a whole body, so that what lies inside is part of it.</summary>
    public bool HasBody => (Class.HasPrior || Motion.IsMoving) && !Existence.IsOver && !IsOnEgo && Extent.MostReturns > 0;

    /// <summary>Whether it is surely an object of its own, to be kept apart from whatever it touches.</summary>
    public bool IsDistinct => IsConfirmed && Existence.Hits >= 3 && (Motion.IsMoving || Motion.HasMoved || Class.Probabilities[0] < 0.2);

    /// <summary>The velocity by which its returns are moved to the scan's time.</summary>
    public Vec2 SweepVelocity => Motion.IsSettled ? default : Box.Velocity;

    /// <summary>The box, with no motion unless there is evidence for it.</summary>
    public Estimate Estimate => Motion.IsMoving ? Box.Estimate : ShapeFilter.Standing(Box.Estimate);

    public FrontBelief Front => _front;

    /// <summary>How long it outlasts being hidden, s. Structure is cheap to find again, and its id matters to no one.</summary>
    public double Patience => IsConfirmed && (Motion.IsMoving ? Motion.IsSure : IsRoadUser || Class.IsVehicle) ? Math.Min(0.4 + 1.5 * Existence.Age, Class.Best > 0 ? 2.6 : 1.5) : 0.7;

    public void Start(double time, Vec3 centre, double yaw, double speedDeviation)
    {
        (Id, Extent, _front, IsTraced, IsOnEgo, Cells, _rested) = (0, ExtentMemory.Unknown, default, false, false, 0, 0);
        Object.Outline.Clear();
        Axis.Clear();
        Motion.Reset();
        Class.Reset();
        Attention.Reset();
        Existence.Start(time);
        Box.Start(new()
        {
            Centre = centre,
            Orientation = Quat.FromYaw(yaw),
            Size = new(0.1, 0.1, 0.1),
            PositionCovariance = Sym2.Isotropic(1e4),
            VelocityCovariance = Sym2.Isotropic(speedDeviation * speedDeviation),
            YawVariance = 1,
            YawRateVariance = 0.01,
            SizeVariance = default,
        });
    }

    public void Predict(double seconds)
    {
        _rested += seconds;
        if (!IsResting)
        {
            Wake();
        }
    }

    /// <summary>Brings the filters up to the present.</summary>
    public void Wake()
    {
        if (_rested > 0)
        {
            Box.Predict(_rested);
            Shape.Predict(_rested, Motion.IsMoving);
        }

        (_rested, HasChanged) = (0, true);
    }

    /// <summary>Updates the box with a fix.</summary>
    /// <param name="fix">From this scan.</param>
    /// <param name="delay">How long after the scan's time the returns were measured, s.</param>
    /// <param name="assumed">The velocity by which they were moved back to it.</param>
    public void Follow(in BoxFix fix, double delay, Vec2 assumed)
    {
        Box.Adopt(fix);
        if (Motion.IsSettled)
        {
            HoldStill();
        }

        Box.UpdatePosition(fix.Centre.Xy + assumed * delay, fix.CentreCovariance, delay);
    }

    /// <summary>Restarts a box that was held still from its latest fix, at the mean velocity of the last half second.</summary>
    public void LetGo(in BoxFix fix, Vec2 velocity) => Box.Start(Box.Estimate with
    {
        Centre = fix.Centre,
        PositionCovariance = fix.CentreCovariance,
        Velocity = velocity.WithZ(0),
        VelocityCovariance = Sym2.FromAxis(velocity.Unit, 0.03 + 0.2 * velocity.LengthSquared, 0.05),
    });

    /// <summary>Decides whether it moves, and which way round, so many seconds after it was last seen.</summary>
    public void Decide(double seconds)
    {
        if (Extent is { Height.Most: < 1.2, Length.Least: > 3, Width.Least: < 1 } && !Class.HasPrior)
        {
            // Only a rail is so long, low and thin. The stretch of it that a ring grazes travels with the ego.
            Motion.Stop();
        }

        // A few stray returns can string themselves into a path.
        var plausibility = Extent.MostReturns is > 0 and < 8 ? 0 : 1 - Class.Probabilities[0];
        Motion.Decide(Box.Velocity, Box.VelocityCovariance, plausibility, !Class.IsVehicle, seconds);
        if (Motion.IsMoving)
        {
            _front.Observe(Box.Velocity.Dot(Box.Axis), seconds);
        }
    }

    /// <summary>Road users travel along one of their axes, but for some slip in a turn. Turns the box so, and returns the measured direction combined with that of travel.</summary>
    public (double Yaw, double Variance) AlignWithTravel(double yaw, double variance)
    {
        if (!Motion.IsMoving)
        {
            return (yaw, variance);
        }

        var velocity = Box.Velocity;
        var slip = Class.IsVehicle ? Box.State[FreeBody.YawRate] * Box.Size.X / 4 / Math.Max(velocity.Length, 2) : 0;
        var heading = yaw + Angles.Wrap(velocity.Angle - slip - yaw, variance < BoxReader.NoDirection ? Math.PI / 2 : Math.PI);
        var doubt = Box.VelocityCovariance.Along(velocity.Unit.Left) / velocity.LengthSquared + 0.001 + (Motion.HasMoved ? 0 : 0.02) + slip * slip;
        Box.UpdateYaw(heading, doubt);
        return (double.Lerp(yaw, heading, variance / (variance + doubt)), variance * doubt / (variance + doubt));
    }

    /// <summary>What was not known to move stays where it was last seen.</summary>
    public void Coast()
    {
        if (!Motion.IsMoving && IsConfirmed && !IsResting)
        {
            HoldStill();
        }
    }

    /// <summary>For when its cluster turns out to have been several objects, of which it will follow one.</summary>
    public void ForgetSize(int cells) => (Extent, Cells) = (ExtentMemory.Unknown, cells);

    /// <summary>Gives the box a quarter turn, when its length turns out to lie the other way.</summary>
    public void Turn()
    {
        Box.State[FreeBody.Yaw] = Angles.Wrap(Box.State[FreeBody.Yaw] + Math.PI / 2);
        (Extent, _front) = (Extent.Turned, default);
    }

    public Traits Traits(StreetDirection street)
    {
        var (axis, road) = (Box.Axis, Vec2.FromAngle(street.Yaw));
        var travelling = Motion.IsMoving || (Motion.LogOdds > 2 && Box.Velocity.Length > (Motion.LogOdds > 6 ? 0.6 : 2));
        var travel = Box.Velocity.Into(axis);
        var lengthwise = travelling
            ? Math.Clamp(3 * (Math.Abs(travel.X) - Math.Abs(travel.Y)), -9, 9)
            : Motion.HasMoved ? 6 : 3 * street.Confidence * (2 * axis.Dot(road) * axis.Dot(road) - 1) + (Class.HasPrior ? 0.3 : 0);
        return new(Extent, Motion.TopSpeed, Motion.HasMoved ? 7 : travelling ? 4 : 0, lengthwise);
    }

    /// <summary>Ends a track that followed a part of this one's object, and keeps the id that users have known longer.</summary>
    public void Absorb(Track part)
    {
        if (part.IsConfirmed && (!IsConfirmed || (part.Id < Id && (part.IsRoadUser || !IsRoadUser))))
        {
            Id = part.Id;
        }

        part.Existence.End();
    }

    private void HoldStill()
    {
        // Loose enough for the box to show a car that starts to roll.
        const double Variance = 0.2;
        Box.Update(new RangeRate(Box.Centre, new(1, 0, 0), 0, Variance));
        Box.Update(new RangeRate(Box.Centre, new(0, 1, 0), 0, Variance));
    }
}
