using ExtentTracker.Core.Classification;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Tracks;
using ExtentTracker.Lab.Gathering;

namespace ExtentTracker.Lab.Smoothing;

/// <summary>A piece at one scan.</summary>
internal readonly record struct Glimpse(Sighting Sighting, Dossier Dossier)
{
    public Hindsight Hindsight => Dossier.Hindsight;

    /// <summary>A road user's best box, laid on this scan's pose. Anything else has only the box that the tracker gave it.</summary>
    public Cuboid Box => Hindsight.IsRoadUser ? Hindsight.Box.OutOf(Sighting.Frame) : Sighting.Box;
}

/// <summary>
/// One road user or mover, followed back in time through the pieces of track that were its. One piece at a time guides it.
/// Its course is that of the box of its last piece.
/// </summary>
internal sealed class Chain
{
    /// <summary>The tracker may take this long to see that something has set off, or give up on it this much too soon, s.</summary>
    public const double Latency = 2;

    /// <summary>How long a mover, and something that stands, may be hidden between two pieces, s.</summary>
    public const double MoverGap = 3, StandingGap = 10;

    /// <summary>How far off a view places a standing body if it shows half as much as the fullest one, m.</summary>
    private const double HalfViewError = 0.15;

    /// <summary>Returns in its box are taken for its own while its place is known to this, m.</summary>
    private const double Placed = 0.5;

    /// <summary>How far two pieces of one body may disagree: in place, m, and in velocity, m/s.</summary>
    private const double Misfit = 0.5, SpeedMisfit = 0.7;

    /// <summary>The gate, in standard deviations, and the most that doubt widens it, m.</summary>
    private const double Gate = 3, WidestGate = 3;

    /// <summary>A piece may live on this long beside the one that replaces it, s.</summary>
    private const double Overlap = 0.5;

    /// <summary>The tracker gives the variance of one view's direction, though its direction is the mean of about so many: of a mover, and of what stands.</summary>
    private const double ViewsAveraged = 3, StandingViewsAveraged = 9;

    private readonly double _scale;
    private Course _course;
    private Placement _inGuide;
    private Sighting _latest;
    private Hindsight _guide;
    private double _guidedAt, _movesAt = double.PositiveInfinity;
    private bool _isEvident;

    public Chain(in Glimpse last, double time, double scale)
    {
        (_scale, _guidedAt, _inGuide, _guide, Guide) = (scale, time, last.Hindsight.Box.Placement, last.Hindsight, last.Dossier.Key);
        Dossier = last.Dossier with { Hindsight = last.Hindsight with { Box = new(default, 0, last.Box.Size) } };
        _course = Course.Ending(last.Box.Centre, last.Box.Yaw, last.Sighting);
        Follow(last.Sighting, time);
    }

    /// <summary>Of its best piece so far, with the box in the frame of its course.</summary>
    public Dossier Dossier { get; private set; }

    /// <summary>The key of a piece; zero while it has none.</summary>
    public long Guide { get; private set; }

    public Cuboid Box => Dossier.Hindsight.Box.OutOf(Frame);

    public Link Link => new(Dossier.Key, _course, _isEvident, _movesAt, _latest.Mode, _latest.Relevance);

    private bool IsPlaced => _course.Deviation < Placed * _scale;

    private Placement Frame => new(_course.Position, _course.Yaw.Value);

    /// <summary>A mover too, while it waits and is not about to set off.</summary>
    private bool Stands => !_guide.IsMover || (Guide != 0 && _latest.IsAtRest && _movesAt - _guidedAt > Latency);

    public void StepBack(double seconds)
    {
        (_course, _isEvident) = (_course.Earlier(seconds), false);
        _course = Stands ? _course.Held() : Box.Size.X > SizeMatch.VehicleLength ? _course.Rolled() : _course;
    }

    public void LoseGuide() => Guide = 0;

    public bool IsOver(double time) => Guide == 0 && _guidedAt - time > (_guide.IsMover ? MoverGap : StandingGap);

    /// <summary>Takes its guide's sighting.</summary>
    public void Follow(in Sighting sighting, double time)
    {
        (_latest, _movesAt) = (sighting, sighting.IsMoving && _guide.IsMover ? time : _movesAt);
        if (!sighting.IsSeen && time < _guidedAt)
        {
            return;
        }

        (_guidedAt, _isEvident) = (time, true);

        // The box of a fragment slides over a standing body, and says nothing of where that is.
        if (_guide.IsMover || _guide.IsRoadUser)
        {
            var pose = new Cuboid(_inGuide.Centre, _inGuide.Yaw, default).OutOf(sighting.Frame);
            _course = _course.Placed(pose.Centre, sighting.PositionVariance + SlipVariance(sighting));

            // The steady frame slips round on a vehicle of which little shows, so its direction is the tracker's own, as far as it was sure of that.
            _course = sighting.Box.Size.X > RoadUserSizes.Stride
                ? _course.Turned(sighting.Box.Yaw - Dossier.Hindsight.Box.Yaw, Math.PI / 2, YawVariance(sighting))
                : _course.Turned(pose.Yaw, Math.Tau, 0);
            _course = sighting.IsMoving && _guide.IsMover ? _course.Paced(sighting.Velocity, sighting.VelocityVariance) : _course;
        }
    }

    /// <summary>Without a guide, it still shows in a scan that has returns where it must have been.</summary>
    public void LookIn(Occupancy returns) => _isEvident = IsPlaced && returns.Shows(Box);

    /// <summary>Whether a piece is only a fragment of it, or a second track on it.</summary>
    public bool Hosts(in Glimpse other) =>
        Guide != 0 && Box.Covers(other.Box) && (!other.Hindsight.IsMover || Disagreement(other) < 1);

    /// <summary>How badly a piece would continue it; from 1 on it cannot.</summary>
    public double CostOf(in Glimpse other, bool wasPart)
    {
        var (box, isSameTrack) = (Box, other.Hindsight.Id == _guide.Id && _guide.Id > 0);
        var (offset, span) = (box.Placement.Local(other.Box.Centre), other.Box.SpanAlong(box.Yaw));
        var excess = span - box.Size.Xy;
        var isAlike = other.Hindsight.IsRoadUser && (isSameTrack || other.Hindsight.Class == Dossier.Hindsight.Class || other.Box.Area < 3 * box.Area);
        var livesOn = !wasPart && other.Hindsight.LastSeen > _guidedAt + Overlap;

        // Fragments are everywhere, so one is its own only while its place is well known.
        var isChance = !other.Hindsight.IsRoadUser && !isSameTrack && !IsPlaced;
        if (livesOn || isChance || (!isAlike && Math.Max(excess.X, excess.Y) > 2 * Misfit * _scale))
        {
            return double.PositiveInfinity;
        }

        // The smaller box may lie anywhere in the larger.
        var outside = new Vec2(Math.Max(Math.Abs(offset.X) - Math.Abs(excess.X) / 2, 0), Math.Max(Math.Abs(offset.Y) - Math.Abs(excess.Y) / 2, 0));
        var reach = Misfit * _scale + Math.Min(Gate * _course.Deviation, other.Hindsight.IsRoadUser ? WidestGate * _scale : Misfit * _scale);
        var cost = Math.Max(outside.Length / reach, _guide.IsMover || other.Hindsight.IsMover ? Disagreement(other) : 0);

        // The tracker's own word counts, and a road user's piece goes before a fragment.
        return isSameTrack ? cost / 4 : cost < 1 && !other.Hindsight.IsRoadUser ? (1 + cost) / 2 : cost;
    }

    /// <summary>Lets an earlier piece guide it. If that saw more of it, its class, box and shape are that piece's.</summary>
    public void Join(in Glimpse earlier, double time)
    {
        var (box, theirs) = (Box, earlier.Box);
        var yaw = earlier.Hindsight.IsRoadUser ? box.Yaw + Angles.Wrap(theirs.Yaw - box.Yaw, Math.PI / 2) : box.Yaw;
        var (offset, play) = (new Placement(theirs.Centre, yaw).Local(box.Centre), (theirs.SpanAlong(yaw) - box.Size.Xy) / 2);
        var within = new Vec2(Math.Clamp(offset.X, -Math.Abs(play.X), Math.Abs(play.X)), Math.Clamp(offset.Y, -Math.Abs(play.Y), Math.Abs(play.Y)));

        // Right after its last guide, the course knows its place better than a box does.
        var trust = _course.Deviation * _course.Deviation / (_course.Deviation * _course.Deviation + (Misfit * _scale / 2).Squared());
        var frame = new Placement(Frame.Centre + ((within - offset.Xy) * trust).OutOf(Vec2.FromAngle(yaw)).WithZ(0), Frame.Yaw + (yaw - box.Yaw) * trust);

        var (known, isMover) = (Dossier.Hindsight, earlier.Hindsight.IsMover || (_guide.IsMover && earlier.Hindsight.Id == 0));
        if (earlier.Hindsight.IsRoadUser && (earlier.Hindsight.Class > 0, earlier.Hindsight.Weight).CompareTo((known.Class > 0, known.Weight)) > 0)
        {
            Dossier = earlier.Dossier with { Key = Dossier.Key, Hindsight = earlier.Hindsight with { Box = theirs.Into(frame) } };
        }

        Dossier = Dossier with { Hindsight = Dossier.Hindsight with { IsMover = known.IsMover || isMover } };
        (Guide, _guide, _inGuide) = (earlier.Dossier.Key, earlier.Hindsight with { IsMover = isMover }, earlier.Sighting.Frame.Local(frame));
        Follow(earlier.Sighting, time);
    }

    /// <summary>The frame slips along a mover while its ends are out of sight, and over what stands while little of that shows.</summary>
    private double SlipVariance(in Sighting sighting)
    {
        var unseen = _guide.IsMover && sighting.IsMoving ? 0 : Math.Max(_guide.MostCells / Math.Max(sighting.Cells, 1.0) - 1, 0);
        return (_guide.IsMover ? sighting.CentreVariance : 0) + (HalfViewError * _scale * unseen).Squared();
    }

    /// <summary>The difference in velocity, as a share of what is allowed.</summary>
    private double Disagreement(in Glimpse other)
    {
        var stands = other.Hindsight is { Id: > 0, IsMover: false };
        var (velocity, variance) = stands ? (default, 0) : (other.Sighting.Velocity, other.Sighting.VelocityVariance);

        // What stands may be where a road user stopped, but a prediction's doubt is no reason to think so.
        var doubt = stands && !other.Hindsight.IsRoadUser ? 0 : Gate * Math.Sqrt(variance + _course.VelocityVariance);
        return (velocity - _course.Velocity).Length / (SpeedMisfit * _scale + doubt);
    }

    /// <summary>What stands cannot have turned. So an earlier direction that lies far from the later ones was misread, however sure it seemed.</summary>
    private double YawVariance(in Sighting sighting)
    {
        var offset = Angles.Wrap(sighting.Box.Yaw - Box.Yaw, Math.PI / 2);
        return Stands ? sighting.YawVariance / StandingViewsAveraged + offset * offset : sighting.YawVariance / ViewsAveraged;
    }
}
