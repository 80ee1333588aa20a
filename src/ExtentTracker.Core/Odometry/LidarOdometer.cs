using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Odometry;

/// <summary>How far the latest sweep could tell the sensor's motion.</summary>
internal enum Footing
{
    /// <summary>In every direction along the ground; or the sensor stands still.</summary>
    Firm,

    /// <summary>A direction is left free, and the last velocity or the radar's is kept along it.</summary>
    Unconstrained,

    /// <summary>The sweep is empty or fits nowhere, and the last motion is kept.</summary>
    Lost,
}

/// <summary>Finds a lidar's motion from its sweeps alone. The fixed frame is the one in which the first sweep's pose is given.</summary>
internal sealed class LidarOdometer(EgoOptions ego)
{
    /// <summary>So many sweeps at the start are searched whether or not they fit: a sensor at speed fits its own ring pattern well.</summary>
    private const int SearchedAtStart = 2;

    /// <summary>Each round of deskewing and matching again leaves about a third of the error in a speed that has just been found.</summary>
    private const int SpeedRounds = 3;

    /// <summary>After so many sweeps in a row that fit well and hold every direction, fewer of their returns will do.</summary>
    private const int Steady = 5;

    /// <summary>Between two searches for a sweep that fits badly, s.</summary>
    private const double SearchInterval = 0.5;

    /// <summary>A fit is doubted below this agreement, or below this share of the usual overlap.</summary>
    private const double Doubtful = 0.6;

    /// <summary>So much of any sweep lies on any map by chance.</summary>
    private const double ChanceOverlap = 0.1;

    /// <summary>Means of the velocity and the overlap are taken over this long, s.</summary>
    private const double Memory = 0.5;

    /// <summary>Doppler shows that the ego moves from this speed on, m/s.</summary>
    private const double Crawl = 0.5;

    /// <summary>The tracker copes with a first sweep that was skewed by less than this, m.</summary>
    private const double HarmlessSkew = 0.3;

    private readonly ScanMatcher _matcher = new(ego);
    private readonly ShiftSearch _search = new();
    private readonly Standstill _standstill = new();
    private readonly Horizon _horizon = new();

    /// <summary>In the map's frame, at <see cref="_time"/>.</summary>
    private Movement _state = new(Pose.Identity, default);
    private Constraints _constraints;
    private Vec3 _cruise;
    private double _time, _searchedAt, _usualOverlap;
    private int _sweeps, _goodFits;
    private bool _hasPrevious;

    public Footing Footing { get; private set; }

    /// <summary>Whether the latest sweep showed that the motion given for the one before was far off.</summary>
    public bool HasRevised { get; private set; }

    public bool IsStanding => _standstill.IsStanding;

    /// <summary>Forgets the map, and takes the sensor to stand at this pose in the fixed frame.</summary>
    public void Start(Pose pose, double time)
    {
        (_state, _time, _sweeps, _hasPrevious) = (new(pose, default), time, 0, false);
        (_constraints, _cruise, _usualOverlap, _searchedAt) = (default, default, 0, time);
        _goodFits = 0;
        _matcher.ClearMap();
        _standstill.Start(pose);
        _horizon.Reset();
    }

    /// <summary>The sensor's movement in the fixed frame, carried on from the latest sweep.</summary>
    public Movement At(double time) => _horizon.MapInFixed * _state.After(time - _time);

    /// <summary>Moves on without a sweep, at a twist along the sensor's own axes that something else has measured.</summary>
    public void Coast(double time, Twist twist)
    {
        var pose = _state.After(time - _time).Pose;
        (_state, _time, _hasPrevious) = (pose * new Movement(Pose.Identity, twist), time, false);
        _standstill.Leave();
    }

    /// <param name="scan">Its poses serve only to find the ego's body.</param>
    /// <param name="surroundings">The movers among them are left out.</param>
    /// <param name="doppler">The sensor's velocity along its own axes, if a radar has just measured it.</param>
    public void Update(in Scan scan, Surroundings surroundings, Vec3? doppler)
    {
        (HasRevised, Footing) = (false, Footing.Firm);
        if (!_matcher.TryTake(scan, _goodFits < Steady ? Effort.Full : Effort.Steady))
        {
            (Footing, _hasPrevious) = (IsStanding ? Footing.Firm : Footing.Lost, false);
            return;
        }

        var (sample, isDriven) = (_matcher.Sample, doppler?.Length > Crawl);
        var seconds = sample.Time - _time;
        _matcher.Up = _horizon.Up;
        var predicted = Guide(_state, doppler, isDriven).After(seconds);
        if (isDriven && (_sweeps == 0 || _constraints.LeavesFree(_matcher.Up)))
        {
            _standstill.Leave();
        }

        _matcher.LeaveOutMovers(surroundings, _horizon.MapInFixed * predicted);
        var found = _sweeps == 0 ? predicted : Locate(predicted, seconds);
        if (_hasPrevious && seconds > 0 && !IsStanding && !HasRevised && _sweeps > SearchedAtStart)
        {
            found = found with { Twist = Steadied(found.Twist, Twist.Between(_state.Pose, found.Pose, seconds), seconds) };
        }

        _matcher.Remember(sample, found);
        _horizon.Follow(_matcher.Kept, found.Pose.Position, _sweeps == 0 || sample.IsPlanar ? 0 : (found.Pose.Position - _state.Pose.Position).Length);
        var share = HasRevised || _sweeps < 2 ? 1 : Math.Clamp(seconds / Memory, 0, 1);
        _cruise += (found.Pose.Orientation.Inverse.Rotate(found.Twist.Linear) - _cruise) * share;
        (_state, _time, _sweeps, _hasPrevious) = (found, sample.Time, Math.Min(_sweeps + 1, int.MaxValue - 1), true);
    }

    /// <summary>
    /// The skew of one sweep shows the velocity less well than the way since the last one does. It does not show the rise and the
    /// tilt rates at all: a map that was deskewed by wrong ones confirms them, and they grow.
    /// </summary>
    private Twist Steadied(Twist skew, Twist mean, double seconds)
    {
        var (up, way) = (_matcher.Up, Quat.FromRotationVector(mean.Angular * (seconds / 2)).Rotate(mean.Linear));
        var linear = (skew.Linear + way) / 2;
        return new(linear + up * up.Dot(way - linear), mean.Angular + up * up.Dot(skew.Angular - mean.Angular));
    }

    /// <summary>Replaces the velocity where the scene has not shown it: along the ground by the radar's or the recent mean, and up or tilting by none.</summary>
    private Movement Guide(Movement state, Vec3? doppler, bool isDriven)
    {
        var (up, orientation, (linear, angular)) = (_matcher.Up, state.Pose.Orientation, state.Twist);
        var wanted = orientation.Rotate(doppler is { } measured && (isDriven || !IsStanding) ? measured : _cruise);
        var free = _sweeps == 0 ? Constraints.None : _constraints;
        var freeRise = up.Dot(free.FreeShifts.Times(up)) > 0.5 ? up * up.Dot(wanted) : default;
        var tilting = angular - up * up.Dot(angular);
        return state with { Twist = new(linear + free.FreeShifts.Times(wanted - freeRise - linear), angular - free.FreeTurns.Times(tilting)) };
    }

    private Movement Locate(Movement predicted, double seconds)
    {
        var time = _matcher.Sample.Time;
        var match = _matcher.Align(predicted, seconds);
        var isDoubted = match.Constraints.Agreement < Doubtful || match.Overlap < Math.Max(Doubtful * _usualOverlap, ChanceOverlap);
        if (_hasPrevious && seconds > 0 && (_sweeps <= SearchedAtStart || (isDoubted && time - _searchedAt > SearchInterval)))
        {
            (match, _searchedAt) = (Search(predicted, seconds), time);
        }

        _matcher.Keep();
        _constraints = match.Constraints;
        _goodFits = isDoubted || _constraints.LeavesFree(_matcher.Up) ? 0 : Math.Min(_goodFits + 1, Steady);
        _usualOverlap += (match.Overlap - _usualOverlap) * Math.Clamp(seconds / Memory, 0, 1);
        var isLost = match.Overlap < ChanceOverlap;
        var found = _standstill.Hold(isLost ? predicted : match.Movement, _matcher);
        Footing = IsStanding ? Footing.Firm : isLost ? Footing.Lost : _constraints.LeavesFree(_matcher.Up) ? Footing.Unconstrained : Footing.Firm;
        return found;
    }

    /// <summary>
    /// Matches the sweep to the one before alone, from the prediction and from every proposal, and goes on from the best. The map is
    /// given up: if the motion was wrong, it is smeared. Two sweeps in a row are skewed alike, so neither is deskewed until their speed is known.
    /// </summary>
    private Match Search(Movement predicted, double seconds)
    {
        var (before, from) = (_matcher.Previous, _state.Pose);
        _matcher.ClearMap();
        _matcher.Remember(before, new(from, default));
        var expected = _matcher.Align(predicted, seconds, deskews: false).Movement.Pose;
        _matcher.Keep();

        Span<Pose> proposals = stackalloc Pose[ShiftSearch.Proposals];
        var (level, best) = (_horizon.MapInFixed, expected);
        foreach (var proposal in proposals[.._search.Propose(before, level * from, _matcher.Sample, (level * predicted.Pose).Orientation, proposals)])
        {
            var pose = _matcher.Align(new(level.Inverse * proposal, default), seconds, deskews: false).Movement.Pose;
            if (_matcher.LatestBeatsKept())
            {
                best = pose;
                _matcher.Keep();
            }
        }

        var twist = Twist.Between(from, best, seconds);
        var change = (twist.Linear - _state.Twist.Linear).Length + (twist.Angular - _state.Twist.Angular).Length * before.Reach;
        var isMoving = !IsStanding || _standstill.IsLeftFor(best, _matcher);
        HasRevised = isMoving && change * (_sweeps == 1 ? before.Duration : seconds) > HarmlessSkew && (_sweeps == 1 || best != expected);
        if (!isMoving)
        {
            _matcher.ClearMap();
            _matcher.Remember(before, _state);
            return _matcher.Align(predicted, seconds);
        }

        // The speed deskews both sweeps, and they then show the speed better. Where it was far off, it is trusted loosely until it has settled.
        var match = default(Match);
        for (var round = 0; round < (HasRevised ? SpeedRounds : 1); round++)
        {
            // The earlier sweep was given out for its stamp, and stays there.
            twist = Twist.Between(from, best, seconds);
            var earlier = new Movement(_state.After(-before.Offset).Pose, twist).After(before.Offset);
            _matcher.ClearMap();
            _matcher.Remember(before, earlier);
            match = _matcher.Align(new(earlier.Pose * from.Inverse * best, twist), round == 0 ? seconds : Memory);
            (from, best) = (earlier.Pose, match.Movement.Pose);
        }

        return match;
    }
}
