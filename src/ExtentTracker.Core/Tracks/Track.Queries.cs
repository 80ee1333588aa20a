using ExtentTracker.Core.Bodies;
using ExtentTracker.Core.Classification;
using ExtentTracker.Core.Evidence;
using ExtentTracker.Core.Extent;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Reading;
using ExtentTracker.Core.Views;

namespace ExtentTracker.Core.Tracks;

/// <summary>What the tracker's steps ask of a track. Nothing here changes it.</summary>
internal sealed partial class Track
{
    /// <summary>How long a road user, and anything else, may stay hidden and keep its id, s. Structure is cheap to find again.</summary>
    private const double RoadUserHidden = 2.6, StructureHidden = 0.7;

    /// <summary>A step and a half of a usual lidar, s.</summary>
    private const double HiddenPerHit = 0.15;

    /// <summary>The first glimpse of a vehicle lasts for less than this, s.</summary>
    private const double Glimpse = 0.25;

    /// <summary>After so many views, more of them hardly change a far box.</summary>
    private const int Surveyed = 5;

    /// <summary>Log odds of motion that are worth acting on: about seven to one.</summary>
    private const double Suggestive = 2;

    /// <summary>The longest of low cars, m; a van's length over its height; and the least length over width of what has wheels.</summary>
    private const double LongestSaloon = 5.2, Slenderness = 3, Oblong = 1.8;

    /// <summary>How far a car reaches beyond its wheels, m.</summary>
    private const double Overhang = 1;

    /// <summary>A frame that lies along its body to 3 degrees can be steered by, rad^2.</summary>
    private const double KnownAxis = 0.003;

    /// <summary>What is less likely than this to be a road user is structure.</summary>
    private const double Implausible = 0.05;

    /// <summary>What is more likely than this to be one is an object of its own.</summary>
    public const double Convincing = 0.8;

    /// <summary>To be read, as for its mesh.</summary>
    public Body Body => _body;

    public ref readonly ExtentBelief Extent => ref _body.Extent;

    /// <summary>In the body's frame.</summary>
    public Box Box => Extent.Box;

    /// <summary>Of its box, in the fixed frame.</summary>
    public Vec2 Centre { get; private set; }

    /// <summary>The unit vector along its box's length.</summary>
    public Vec2 Axis { get; private set; }

    /// <summary>The filter's, at the centre, whether or not it is believed to move.</summary>
    public Vec2 Velocity { get; private set; }

    public double Ground => _body.Kinematics.State[Kinematics.Z];

    /// <summary>Of the body, and so of the faces that have been seen.</summary>
    public Sym2 PositionCovariance => _body.Kinematics.PositionCovariance;

    public Sym2 VelocityCovariance => _body.Kinematics.VelocityCovariance;

    public ref readonly Snapshots Snapshots => ref _snapshots;

    public FrontBelief Front => _front;

    public bool IsConfirmed => Id > 0;

    public bool IsOver => Existence.IsOver(IsConfirmed);

    /// <summary>False once its filter has diverged.</summary>
    public bool IsSound => _body.Kinematics.IsSound && double.IsFinite(Centre.X + Centre.Y) && Box.Size.IsFinite;

    public bool IsRoadUser => Class.Best > 0 || Motion.IsMoving;

    /// <summary>The probability that it is a road user, by its looks alone. About half of what has a free head is a person.</summary>
    public double Resemblance => Math.Max(Class.Resemblance, IsFigure ? 0.5 : 0);

    public bool IsTraced => Outline.Count > 2;

    /// <summary>Standing structure, which is not predicted, and corrected only now and then.</summary>
    public bool IsResting => Motion.IsSettled && Class.Plausibility < Implausible && !Class.HasPrior && !IsFigure && IsEstablished;

    /// <summary>Something else that stands, and is far away and harmless.</summary>
    public bool IsIdle => IsConfirmed && Motion.IsAtRest && Views >= Surveyed && Attention.Wanted == TrackMode.Vista;

    /// <summary>A walker or a rider, known for long enough not to be the first glimpse of a vehicle.</summary>
    public bool IsSmallRoadUser => Class is { Best: > 0, IsVehicle: false } && Existence.Age > Glimpse && MostReturns > 0;

    /// <summary>Whether it is no larger than a person in mid-stride and no faster than one who runs, and so has swinging limbs.</summary>
    public bool IsOnFoot => !Class.IsVehicle && Math.Max(Box.Size.X, Box.Size.Y) < RoadUserSizes.Stride && Motion.TopSpeed < RoadUserSpeeds.Running;

    /// <summary>Whether its box stands for a whole body, so that what lies inside is part of it.</summary>
    public bool HasBody => (Class.HasPrior || Motion.IsMoving) && !IsOver && !IsOnEgo && MostReturns > 0;

    /// <summary>Whether it is surely a vehicle, and has shown how far it reaches: it has stood, or both of its ends were seen.</summary>
    public bool IsWholeVehicle =>
        Class is { IsVehicle: true, Plausibility: > Convincing } && (Motion.HasStood || Extent.Length is { Least: > RoadUserSizes.ShortestCar, Slack: < Overhang });

    /// <summary>Whether it goes no faster than people do, and has shown no more depth. Two or three abreast are as wide as a car.</summary>
    public bool MayBeAbreast => Motion is { IsMoving: true, TopSpeed: < RoadUserSpeeds.Running } && Extent.Length.Least < RoadUserSizes.Stride;

    /// <summary>Whether it is surely an object of its own, to be kept apart from whatever it touches.</summary>
    public bool IsDistinct => IsWholeVehicle || (IsConfirmed && Motion.IsMoving) || (IsEstablished && (Motion.HasMoved || Class.IsVehicle || Class.Plausibility > Convincing));

    /// <summary>
    /// The axis along which alone it could move, if it may be a vehicle, or stands and has the plan of one. That its flank keeps
    /// to one line is then no sign that it stands. For a wall or a rail it must be, or they would never become background.
    /// </summary>
    public Vec2? Wheels => Class is { IsVehicle: true, Best: > 0 } || ((Class.IsVehicle || Motion.HasStood) && IsLongerThan(RoadUserSizes.ShortestCar)) ? Axis : null;

    /// <summary>The velocity by which its returns are moved to the scan's time.</summary>
    public Vec2 SweepVelocity => Motion.IsSettled ? default : Velocity;

    /// <summary>The longest that a vehicle of its height is, m.</summary>
    public double Longest => Extent.Height.Least > RoadUserSizes.LorryHeight ? RoadUserSizes.LongestVehicle : Math.Max(LongestSaloon, Slenderness * Extent.Height.Least);

    /// <summary>Its box, with no motion unless there is evidence for it.</summary>
    public Estimate Estimate
    {
        get
        {
            var estimate = _body.Estimate;
            estimate = estimate with { YawVariance = Math.Min(estimate.YawVariance + _axisVariance, Kinematics.UnknownYawVariance) };
            return Motion.IsMoving ? estimate : estimate with
            {
                Velocity = default,
                Acceleration = default,
                YawRate = 0,
                VelocityCovariance = Motion.StandingCovariance(Velocity, estimate.VelocityCovariance),
            };
        }
    }

    /// <summary>Whether its box is that of a car or a van, whose body is rounded. A lorry's is square.</summary>
    private bool IsCar => Class.IsVehicle && Extent.Height.Least < RoadUserSizes.LorryHeight;

    /// <summary>Whether it is going along on wheels: nothing else that moves is longer than a stride and twice as long as wide.</summary>
    private bool Rolls => Motion.IsMoving && _axisVariance < KnownAxis && IsLongerThan(RoadUserSizes.ShortestBicycle) && Math.Abs(Velocity.Dot(Axis)) > 2 * Math.Abs(Velocity.Cross(Axis));

    /// <summary>How fast it may seem while it is held to be standing, m/s. A person is at full pace within one step.</summary>
    private double Stillness => Motion.Stillness * _scale + (IsOnFoot ? Resemblance * RoadUserSpeeds.Running / 2 : 0);

    /// <summary>Whether it has been seen once more than it takes to be confirmed.</summary>
    private bool IsEstablished => IsConfirmed && Existence.Hits > Existence.FewestHits;

    /// <summary>How long it may stay hidden, s. A road user is not predicted for much longer than it has been followed.</summary>
    private double LongestHidden
    {
        get
        {
            var isRoadUser = Motion.IsMoving ? Motion.IsSure || Motion.HasMoved : IsRoadUser || Class.IsVehicle;
            var earned = StructureHidden / 2 + HiddenPerHit * Existence.Hits;

            // What is only just named waits hardly longer than what is not.
            var longest = double.Lerp(2 * StructureHidden, RoadUserHidden, Class.Best > 0 ? Math.Max(2 * Class.Plausibility - 1, 0) : 0);
            return IsConfirmed && isRoadUser ? Math.Min(earned, longest) : StructureHidden;
        }
    }

    /// <inheritdoc cref="Body.Score"/>
    public double Score(in SurfacePoint point, double noise) => _body.Score(point, noise);

    public Traits Traits(StreetDirection street, int returns)
    {
        // The verdict "moves" waits for the class, so the class cannot wait for it.
        var travelling = Motion.IsMoving || (Motion.Evidence > Suggestive && Velocity.Length > RoadUserSpeeds.Walking);
        var lengthwise = travelling ? Lengthwise.OfMover(Velocity.Into(Axis), Motion.HasMoved) : Motion.HasMoved ? Lengthwise.OfArrived : Lengthwise.OfParked(Axis, street, Class.HasPrior);
        var shown = Motion.HasMoved ? Travel.HasTravelled : travelling ? Travel.Moves : Motion.IsSettled ? Travel.Stands : Travel.Undecided;
        return new(new(Extent.Length, Extent.Width, Extent.Height), Motion.TopSpeed, shown, lengthwise, Math.Max(MostReturns, returns), Class.HasPrior) { Support = Extent.Support };
    }

    /// <summary>Whether its box is that long, and about twice as long as wide.</summary>
    private bool IsLongerThan(double length) => Box.Size.X > Math.Max(length, Oblong * Box.Size.Y);
}
