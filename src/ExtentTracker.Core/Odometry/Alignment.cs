using System.Numerics;
using System.Runtime.CompilerServices;
using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Odometry;

/// <summary>One query, and the patch that it was last matched to.</summary>
internal struct Pairing
{
    public Patch Patch;

    /// <summary>Where the query was when the patch was found.</summary>
    public Vector3 SoughtAt;

    /// <summary>From the sensor to the query, as it is now placed.</summary>
    public Vector3 Arm;

    /// <summary>Its fine search radius, m.</summary>
    public float Radius;

    /// <summary>Its distance from the patch, m.</summary>
    public float Residual;

    /// <summary>From 1 on the patch to 0 far from it, or without one.</summary>
    public float Fit;
}

/// <summary>A sweep laid on the map in one way, and how well each of its queries fits there.</summary>
internal sealed class Alignment
{
    /// <summary>A query fits half as well at so many deviations from its patch.</summary>
    private const float Tolerance = 2;

    /// <summary>A query keeps its patch until it has moved by this share of its search radius.</summary>
    private const float Stray = 0.4f;

    /// <summary>How many deviations a lead must be, among queries that each favour one side at random.</summary>
    private const double Significance = 3;

    /// <summary>The largest thing that might move by itself, as a share of the scene's reach: a car in a street, a person in a room.</summary>
    private const double MoverSize = 0.3;

    private readonly Pairing[] _pairings = new Pairing[Effort.MostQueries];
    private int _count;
    private Vector3 _sensor;

    public Movement Movement { get; private set; }

    public ReadOnlySpan<Pairing> Pairings => _pairings.AsSpan(0, _count);

    /// <summary>The share of the queries that lie on the map.</summary>
    public double Overlap { get; private set; }

    public void Begin(ScanSample sample)
    {
        _count = sample.Queries.Length;
        for (var i = 0; i < _count; i++)
        {
            _pairings[i] = new() { SoughtAt = new(MatchKernels.Vacant), Radius = VoxelMap.RadiusOf(sample.LevelOf(sample.Queries[i])) };
        }
    }

    /// <summary>Places the queries, and seeks new patches for those that have left theirs.</summary>
    /// <param name="sample">The one that it was begun with.</param>
    /// <param name="movement">The sensor's, in the map's frame.</param>
    /// <param name="origin">The map's.</param>
    /// <param name="finder">Reads the map.</param>
    /// <param name="slack">How far off the movement may still be, in search radii. Queries within that fit.</param>
    [MethodImpl(Compile.AtStart)]
    public void Lay(ScanSample sample, Movement movement, Vec3 origin, in PatchFinder finder, float slack)
    {
        var placement = new Placement(movement, origin);
        var queries = sample.Queries;
        var fitting = 0;
        for (var i = 0; i < queries.Length; i++)
        {
            ref var pairing = ref _pairings[i];
            pairing.Arm = placement.Arm(queries[i]);
            var place = placement.Sensor + pairing.Arm;
            if (Vector3.DistanceSquared(place, pairing.SoughtAt) > Stray * Stray * pairing.Radius * pairing.Radius)
            {
                (pairing.Patch, pairing.SoughtAt) = (finder.Find(place, pairing.Arm, VoxelMap.LevelWithin(pairing.Radius)), place);
            }

            var residual = Vector3.Dot(pairing.Patch.Normal, place - pairing.Patch.Anchor);
            var allowed = Tolerance * Tolerance * pairing.Patch.Variance + slack * slack * pairing.Radius * pairing.Radius;
            (pairing.Residual, pairing.Fit) = (residual, pairing.Patch.IsFound ? allowed / (allowed + residual * residual) : 0);
            fitting += pairing.Fit > 0.5f ? 1 : 0;
        }

        (Movement, Overlap, _sensor) = (movement, fitting / Math.Max(_count, 1.0), placement.Sensor);
    }

    /// <summary>
    /// Whether the sweep fits clearly better here than in another alignment, even without the one object that speaks most for it:
    /// that object may itself have moved. Only queries count that the difference moves off their patch and not along it.
    /// </summary>
    public bool Beats(Alignment other, double reach)
    {
        var (centre, weight) = (Vector3.Zero, float.Epsilon);
        for (var i = 0; i < _count; i++)
        {
            var gain = MathF.Pow(Math.Max(GainOver(other, i), 0), 3);
            (centre, weight) = (centre + _pairings[i].Arm * gain, weight + gain);
        }

        var (lead, chance) = (0.0, 0.0);
        for (var i = 0; i < _count; i++)
        {
            var gain = Vector3.Distance(_pairings[i].Arm, centre / weight) > MoverSize * reach ? GainOver(other, i) : 0;
            (lead, chance) = (lead + gain, chance + gain * gain);
        }

        return lead > Significance * Math.Sqrt(chance);
    }

    private float GainOver(Alignment other, int query)
    {
        ref Pairing mine = ref _pairings[query], theirs = ref other._pairings[query];
        var shift = _sensor + mine.Arm - other._sensor - theirs.Arm;
        var across = Math.Max(Math.Abs(Vector3.Dot(shift, mine.Patch.Normal)), Math.Abs(Vector3.Dot(shift, theirs.Patch.Normal)));
        return across > Constraints.Facing * shift.Length() ? mine.Fit - theirs.Fit : 0;
    }
}
