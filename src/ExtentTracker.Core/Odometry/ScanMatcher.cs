using System.Runtime.CompilerServices;
using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Odometry;

/// <summary>A sweep's best movement near a prediction, and what the scene says of it.</summary>
internal readonly record struct Match(Movement Movement, Constraints Constraints, double Overlap);

/// <summary>Holds one lidar's map and its latest two sweeps, and lays the newer on the map by point-to-plane matching. Movements are in the map's frame, at the middle of a sweep.</summary>
internal sealed class ScanMatcher(EgoOptions ego)
{
    /// <summary>Fewer queries are no view of a scene.</summary>
    private const int FewestQueries = 16;

    private const int MostSteps = 16;

    /// <summary>The first step allows for an error of one search radius. Below the last slack the patches' own roughness prevails.</summary>
    private const float FirstSlack = 1, LastSlack = 0.05f;

    /// <summary>The match is done when a step moves the scene by less than this share of the queries' spacing.</summary>
    private const double Settled = 0.003;

    /// <summary>The prior is never narrower than after this long, nor wider than after that, s.</summary>
    private const double ShortestStep = 0.01, LongestStep = 2;

    private readonly VoxelMap _map = new();
    private readonly MoverMask _movers = new();
    private readonly NormalEquations _equations = new();
    private Alignment _kept = new(), _latest = new();
    private uint _sweeps;

    public ScanSample Sample { get; private set; } = new();

    public ScanSample Previous { get; private set; } = new();

    /// <summary>The vertical, in the map's frame.</summary>
    public Vec3 Up { get; set; } = new(0, 0, 1);

    /// <summary>The alignment that was last kept.</summary>
    public Alignment Kept => _kept;

    /// <summary>Takes a sample of the scan, unless it shows too little.</summary>
    public bool TryTake(in Scan scan, Effort effort)
    {
        Previous.Take(scan, ego, effort, Sample.Spacing, ++_sweeps * 0x9E3779B1);
        if (Previous.Queries.Length < FewestQueries)
        {
            return false;
        }

        (Sample, Previous) = (Previous, Sample);
        return true;
    }

    /// <summary>Drops the sample's returns from tracked movers, given the sensor's expected movement in their frame.</summary>
    public void LeaveOutMovers(Surroundings surroundings, Movement sensor)
    {
        _movers.Cover(surroundings, sensor, Sample);
        Sample.LeaveOut(_movers);
    }

    /// <summary>How far two poses of the sensor put a typical query apart, m.</summary>
    public double Distance(Pose a, Pose b) =>
        (a.Position - b.Position).Length + (a.Orientation * b.Orientation.Inverse).RotationVector.Length * Sample.Reach;

    public void ClearMap() => _map.Clear();

    /// <summary>Adds a sweep to the map.</summary>
    [MethodImpl(Compile.AtStart)]
    public void Remember(ScanSample sample, Movement movement)
    {
        _map.Focus(movement.Pose.Position, sample.Time);
        var placement = new Placement(movement, _map.Origin);
        foreach (var point in sample.Returns)
        {
            var (place, level) = (placement.Place(point), sample.LevelOf(point));
            _map.Add(place, level);
            _map.Add(place, level + 1);
        }
    }

    /// <summary>Finds the best movement near the predicted one.</summary>
    /// <param name="predicted">Where the search starts, and the mean of its prior.</param>
    /// <param name="seconds">Over which that was predicted.</param>
    /// <param name="deskews">False takes the sweep as one instant, for a map that was not deskewed either.</param>
    public Match Align(Movement predicted, double seconds, bool deskews = true)
    {
        var (movement, constraints, slack) = (predicted, Constraints.None, FirstSlack);
        var finder = FinderFor(predicted);
        _latest.Begin(Sample);
        for (var step = 0; step < MostSteps; step++)
        {
            _latest.Lay(Sample, deskews ? movement : movement with { Twist = default }, _map.Origin, finder, slack);
            _equations.Measure(_latest.Pairings, Sample.Queries, deskews && Sample.Duration > 0);
            constraints = Constraints.Of(_latest.Pairings, _equations.Shifts, _equations.Turns);
            var better = _equations.Solve(movement, predicted, Math.Clamp(seconds, ShortestStep, LongestStep), constraints);
            var moved = Distance(better.Pose, movement.Pose) / Sample.Spacing;
            movement = double.IsFinite(moved) ? better : predicted;
            if (slack == 0 && moved < Settled)
            {
                break;
            }

            // The slack shrinks as the steps do, and by at least a third in each.
            var shrunk = Math.Clamp((float)moved, slack / 3, slack * 2 / 3);
            slack = shrunk > LastSlack ? shrunk : 0;
        }

        return new(movement, constraints, _latest.Overlap);
    }

    /// <summary>Lays the sweep on the map as given, to be compared. Returns its overlap.</summary>
    public double Lay(Movement movement)
    {
        _latest.Begin(Sample);
        _latest.Lay(Sample, movement, _map.Origin, FinderFor(movement), 0);
        return _latest.Overlap;
    }

    /// <summary>Keeps the latest alignment, for later ones to be compared with.</summary>
    public void Keep() => (_kept, _latest) = (_latest, _kept);

    public bool LatestBeatsKept() => _latest.Beats(_kept, Sample.Reach);

    public bool KeptBeatsLatest() => _kept.Beats(_latest, Sample.Reach);

    private PatchFinder FinderFor(Movement movement) => new(_map, Sample.IsPlanar ? movement.Pose.Orientation.Rotate(new(0, 0, 1)) : Up, Sample.IsPlanar);
}
