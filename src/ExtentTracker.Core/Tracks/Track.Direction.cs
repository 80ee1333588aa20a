using ExtentTracker.Core.Bodies;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Reading;
using ExtentTracker.Core.Views;

namespace ExtentTracker.Core.Tracks;

/// <summary>How a track's frame is laid along its body.</summary>
internal sealed partial class Track
{
    /// <summary>A smaller revision of the direction is not worth a turn of the frame, rad.</summary>
    private const double LeastTurn = 0.008;

    /// <summary>How far a frame may slip round on its body from one view to the next, rad^2.</summary>
    private const double AxisDrift = 1e-4;

    /// <summary>One view that disagrees raises the doubt about that by at most this factor.</summary>
    private const double Yielding = 3;

    private readonly AxisBelief _sides = new();

    /// <summary>Of the angle between the frame and the body's sides.</summary>
    private double _axisVariance;

    /// <summary>What a view says of the direction of its sides, up to a quarter turn. Returns that as a measurement of its yaw, unless the frame was turned to it.</summary>
    /// <param name="sample">Its contour; null if that is too small to show a direction.</param>
    /// <param name="street">How its neighbours lie.</param>
    public Direction? Orient(ClusterSample? sample, StreetDirection street)
    {
        var (yaw, yawVariance) = (_body.Kinematics.State[Kinematics.Yaw], _body.Kinematics.YawVariance);
        if (!Motion.IsMoving)
        {
            // A glimpse of something that has never shown a direction is laid along the street.
            var isShapeless = !Motion.HasMoved && Math.Max(Extent.Length.Least, Extent.Width.Least) < _scale;
            var standing = sample is not null ? _sides.Accumulate(sample, yaw, street)
                : new(yaw + (isShapeless ? Angles.Wrap(street.Yaw - yaw, Math.PI / 2) : 0), Kinematics.UnknownYawVariance);
            if (sample is not null && IsCar)
            {
                standing = standing with { Yaw = _sides.Refine(FootprintFit.Apply(sample, Centre, standing.Yaw, Box.Size.Xy), street).Yaw };
            }

            Turn(standing.Yaw - yaw);
            _axisVariance = standing.Variance;
            return null;
        }

        var sides = sample is null ? (Direction?)null : _sides.Measure(sample, yaw, yawVariance);
        if (sample is not null && sides is { } straight && IsCar)
        {
            var rounded = FootprintFit.Apply(sample, Centre, straight.Yaw, Box.Size.Xy);
            sides = rounded with { Variance = Math.Max(straight.Variance, rounded.Variance) };
        }

        var travel = TravelDirection(sides?.Yaw ?? yaw, sides is null ? Math.PI : Math.PI / 2);
        var both = sides is { } seen ? seen.Joined(travel) : travel;

        // A disagreement is shared between a frame that lies askew on the body and a body that has turned.
        // One outline may be misread, so it takes several in a row to overrule a frame that was known well.
        var offset = both.Yaw - yaw;
        var excess = offset * offset / Outlier.SquaredDeviations - both.Variance - yawVariance;
        var askew = Math.Clamp(excess, _axisVariance + AxisDrift, Yielding * (_axisVariance + AxisDrift));
        var share = askew / (Math.Max(askew, excess) + both.Variance + yawVariance);
        share *= excess > askew ? askew / excess : 1;
        Turn(offset * share);
        _axisVariance = askew * (1 - share);

        // Wheels already tie the yaw to the travel.
        return (Rolls ? sides : both) is { } measured ? measured with { Variance = measured.Variance + askew } : null;
    }

    /// <summary>Road users travel along one of their axes, but for some slip in a turn.</summary>
    private Direction TravelDirection(double near, double period)
    {
        // A stride sways the direction by about 2 degrees, and a first step may be sideways.
        const double Sway = 0.035, FirstStep = 0.14;

        // In a turn, a vehicle's centre swings out about its fixed axle. At a crawl, the turn rate is too rough to say how far, m/s.
        const double Crawl = 2;
        var slip = Class.IsVehicle ? _body.Kinematics.State[Kinematics.YawRate] * Box.Size.X * Body.AxleShare / Math.Max(Velocity.Length, Crawl) : 0;
        var variance = VelocityCovariance.Along(Velocity.Unit.Left) / Velocity.LengthSquared + Sway * Sway + (Motion.HasMoved ? 0 : FirstStep * FirstStep) + slip * slip;
        return new(near + Angles.Wrap(Velocity.Angle - slip - near, period), variance);
    }

    private void Turn(double angle)
    {
        if (Math.Abs(angle) > LeastTurn)
        {
            _body.Turn(angle);
            Changed();
        }
    }
}
