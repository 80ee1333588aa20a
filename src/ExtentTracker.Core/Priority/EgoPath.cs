using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Motion;

namespace ExtentTracker.Core.Priority;

/// <summary>The ego's footprint, now and along its present arc, and how near an object is to it or will come.</summary>
internal sealed class EgoPath
{
    // Within a slice of the horizon both bodies slide without turning, so nothing passes through between two instants.
    private const int Slices = 8;

    // The outline of a still object is measured, not predicted: it is this certain, m.
    private const double OutlineNoise = 0.1;

    // Beyond this many standard deviations the score is under 0.001, and is taken as zero.
    private const double Negligible = 3.8;

    private readonly Slice[] _slices = new Slice[Slices];
    private Vec2 _half;
    private double _horizon, _spread, _reach, _push;

    /// <summary>The centre of the footprint.</summary>
    public Vec2 Centre { get; private set; }

    public Vec2 Heading { get; private set; }

    public void Set(in Pose pose, in Twist twist, TrackerOptions options)
    {
        var footprint = options.Ego;
        var ahead = (footprint.Front - footprint.Rear) / 2;
        _half = new((footprint.Front + footprint.Rear) / 2, footprint.Width / 2);
        (_horizon, _spread, _push) = (options.Priority.CollisionHorizon, options.Priority.CollisionSpread, options.AccelerationNoise * options.AccelerationNoise);
        Heading = Vec2.FromAngle(pose.Orientation.Yaw);
        Centre = pose.Position.Xy + Heading * ahead;

        var step = _horizon / Slices;
        var halfTurn = Vec2.FromAngle(twist.Angular.Z * step / 2);
        var (origin, heading, velocity, from) = (pose.Position.Xy, Heading, twist.Linear.Xy, Centre);
        _reach = _half.Length;
        for (var i = 0; i < Slices; i++)
        {
            var midway = heading.OutOf(halfTurn);
            origin += velocity.OutOf(halfTurn) * step;
            (heading, velocity) = (midway.OutOf(halfTurn), velocity.OutOf(halfTurn).OutOf(halfTurn));
            var to = origin + heading * ahead;
            _slices[i] = new((from + to) / 2, (to - from) / 2, midway);
            _reach += (to - from).Length;
            from = to;
        }
    }

    /// <summary>From the footprint to the point of a box that is nearest the ego's centre, m.</summary>
    public double DistanceTo(Vec2 centre, Vec2 axis, Vec2 half) => DistanceTo(centre + Clamp((Centre - centre).Into(axis), half).OutOf(axis));

    /// <summary>The same for a closed outline.</summary>
    public double DistanceTo(ReadOnlySpan<Vec2> outline)
    {
        var (nearest, from) = (double.MaxValue, outline[^1]);
        foreach (var to in outline)
        {
            var edge = to - from;
            nearest = Math.Min(nearest, DistanceTo(from + edge * Math.Clamp((Centre - from).Dot(edge) / (edge.LengthSquared + 1e-12), 0, 1)));
            from = to;
        }

        return nearest;
    }

    /// <summary>
    /// (54) and (55) of Wyffels and Campbell: 1 when the two are predicted to touch within the horizon, falling as a
    /// Gaussian of their closest gap. A still object's outline, where given, stands in for its box, which may cover free road.
    /// </summary>
    public double CollisionScore(in Estimate estimate, Vec2 axis, bool still, ReadOnlySpan<Vec2> outline)
    {
        var half = estimate.Size.Xy / 2;
        var body = new Body(estimate.Centre.Xy, axis, half, still ? default : estimate.Velocity.Xy);
        var reach = _reach + half.X + half.Y + body.Velocity.Length * _horizon + Negligible * (still ? OutlineNoise : _spread);
        if ((body.Centre - Centre).LengthSquared > reach * reach)
        {
            return 0;
        }

        var gap = still ? ClosestGap(body) : ClosestGap(body, estimate.PositionCovariance, estimate.VelocityCovariance, _push);
        if (gap < Negligible && still && outline.Length > 2)
        {
            gap = Negligible;
            var from = outline[^1];
            foreach (var to in outline)
            {
                gap = Math.Min(gap, ClosestGap(new((from + to) / 2, (to - from).Unit, new((to - from).Length / 2, 0), default)));
                from = to;
            }
        }

        return gap < Negligible ? Math.Exp(-gap * gap / 2) : 0;
    }

    private static Vec2 Clamp(Vec2 point, Vec2 half) => new(Math.Clamp(point.X, -half.X, half.X), Math.Clamp(point.Y, -half.Y, half.Y));

    private static double Shadow(Vec2 normal, Vec2 axis, Vec2 half) => Math.Abs(normal.Dot(axis)) * half.X + Math.Abs(normal.Cross(axis)) * half.Y;

    private double DistanceTo(Vec2 point)
    {
        var local = (point - Centre).Into(Heading);
        return (local - Clamp(local, _half)).Length;
    }

    // The least gap over the horizon, in standard deviations, each slice's being the widest along any separating axis.
    private double ClosestGap(in Body body, Sym2 position = default, Sym2 velocity = default, double push = 0)
    {
        var (closest, step) = (Negligible, _horizon / Slices);
        for (var i = 0; i < Slices && closest > 0; i++)
        {
            var (ego, time) = (_slices[i], (i + 0.5) * step);
            var offset = body.Centre + body.Velocity * time - ego.Centre;
            var sweep = body.Velocity * (step / 2) - ego.HalfTravel;
            var covariance = position + velocity * (time * time) + Sym2.Isotropic(push * time * time * time / 3);
            var widest = 0.0;
            foreach (var normal in (ReadOnlySpan<Vec2>)[ego.Heading.Left, ego.Heading, body.Axis.Left, body.Axis, sweep.Unit.Left])
            {
                var gap = Math.Abs(normal.Dot(offset)) - Math.Abs(normal.Dot(sweep)) - Shadow(normal, ego.Heading, _half) - Shadow(normal, body.Axis, body.Half);
                widest = Math.Max(widest, gap / Math.Min(Math.Sqrt(covariance.Along(normal) + OutlineNoise * OutlineNoise), _spread));
                if (widest >= closest)
                {
                    break;
                }
            }

            closest = Math.Min(closest, widest);
        }

        return closest;
    }

    private readonly record struct Slice(Vec2 Centre, Vec2 HalfTravel, Vec2 Heading);

    private readonly record struct Body(Vec2 Centre, Vec2 Axis, Vec2 Half, Vec2 Velocity);
}
