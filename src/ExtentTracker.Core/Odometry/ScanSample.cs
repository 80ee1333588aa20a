using System.Numerics;
using System.Runtime.CompilerServices;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Numerics;

namespace ExtentTracker.Core.Odometry;

/// <summary>How much of a scan is used.</summary>
/// <param name="Returns">So many are read, and offered to the map.</param>
/// <param name="Queries">About so many of those are matched.</param>
internal readonly record struct Effort(int Returns, int Queries)
{
    /// <summary>Enough to find the ego's motion.</summary>
    public static Effort Full => new(20_000, 1400);

    /// <summary>Enough to keep it, on a map that the sweeps before have fitted well.</summary>
    public static Effort Steady => new(8000, 700);

    /// <summary>Enough to check odometry that is given.</summary>
    public static Effort Light => new(3000, 256);

    public static int MostQueries => 2048;
}

/// <summary>
/// The returns of one sweep that matching uses, in the sensor's frame, each with its time from the middle of the sweep as W.
/// The queries among them are spread evenly in space and not in direction, so that a bus alongside counts by its size, and
/// not by its share of the view.
/// </summary>
internal sealed class ScanSample
{
    /// <summary>Nearer returns are the sensor's housing or a driver's zeros, and farther ones too sparse to show a surface, m.</summary>
    private const float Nearest = 0.2f, Farthest = 150;

    /// <summary>No sweep lasts this long, so a later time is a fault, s.</summary>
    private const float LongestSweep = 2;

    /// <summary>The limits of the queries' spacing: a few times the range noise, and the length of a car, m.</summary>
    private const float Closest = 0.08f, Widest = 4;

    /// <summary>A fine radius is this share of the range or half of it, so the coarse one spans the 2 degrees between a 16-beam lidar's rings.</summary>
    private const float RadiusPerRange = 1f / 24;

    /// <summary>Of a planar lidar's one ring, only this share of the queries is needed.</summary>
    private const int PlanarShare = 5;

    private const int HashBits = 16;

    private readonly Vector4[] _returns = Prefaulted.Array<Vector4>(Effort.Full.Returns);
    private readonly Vector4[] _queries = Prefaulted.Array<Vector4>(Effort.MostQueries);
    private readonly ulong[] _taken = new ulong[(1 << HashBits) / 64];
    private int _returnCount;
    private int _queryCount;

    public ReadOnlySpan<Vector4> Returns => _returns.AsSpan(0, _returnCount);

    public ReadOnlySpan<Vector4> Queries => _queries.AsSpan(0, _queryCount);

    /// <summary>The middle of the sweep, s.</summary>
    public double Time { get; private set; }

    /// <summary>From the scan's stamp to <see cref="Time"/>, s.</summary>
    public double Offset { get; private set; }

    public double Duration { get; private set; }

    public bool IsPlanar { get; private set; }

    /// <summary>Between queries, m. It is the measure of the scene: a decimetre on a desk, a metre in a street.</summary>
    public float Spacing { get; private set; } = 1;

    /// <summary>The queries' mean range, by which a turn is compared with a shift, m.</summary>
    public double Reach { get; private set; }

    /// <summary>The map's fine level for a return.</summary>
    [MethodImpl(Compile.Inline)]
    public int LevelOf(Vector4 point) => VoxelMap.LevelWithin(float.MaxNative(point.AsVector3().Length() * RadiusPerRange, Spacing * (IsPlanar ? 2 : 0.75f)));

    /// <param name="scan">Its poses serve only to find the ego's body.</param>
    /// <param name="ego">Returns from within it are left out.</param>
    /// <param name="effort">How many to take.</param>
    /// <param name="spacing">A first guess of <see cref="Spacing"/>.</param>
    /// <param name="seed">Another one takes other returns.</param>
    public void Take(in Scan scan, EgoOptions ego, Effort effort, float spacing, uint seed)
    {
        (IsPlanar, Spacing) = (scan.Kind == SensorKind.PlanarLidar, spacing);
        Read(scan, ego, effort.Returns, seed);
        CentreTimes(scan.Time);
        var wanted = IsPlanar ? Effort.Full.Queries / PlanarShare : effort.Queries;
        for (var trial = 0; trial < 6; trial++)
        {
            var excess = (float)Spread() / Math.Min(wanted, Math.Max(_returnCount / 2, 1));
            var better = Math.Clamp(Spacing * MathF.Pow(excess, IsPlanar ? 1 : 0.6f), Closest, Widest);
            if (excess is > 0.8f and < 1.25f || better == Spacing || _returnCount == 0)
            {
                break;
            }

            Spacing = better;
        }

        var ranges = 0.0;
        foreach (var query in Queries)
        {
            ranges += query.AsVector3().Length();
        }

        Reach = ranges / Math.Max(_queryCount, 1);
    }

    /// <summary>Drops the returns of movers. But if a third of the scene seems to move, the fault is more likely in the ego's motion, and all are kept.</summary>
    [MethodImpl(Compile.AtStart)]
    public void LeaveOut(MoverMask movers)
    {
        var covered = 0;
        foreach (var query in Queries)
        {
            covered += movers.Covers(query) ? 1 : 0;
        }

        if (!movers.IsEmpty && 3 * covered < _queryCount)
        {
            _queryCount = Uncovered(_queries.AsSpan(0, _queryCount), movers);
            _returnCount = Uncovered(_returns.AsSpan(0, _returnCount), movers);
        }
    }

    [MethodImpl(Compile.AtStart)]
    private static int Uncovered(Span<Vector4> points, MoverMask movers)
    {
        var kept = 0;
        foreach (var point in points)
        {
            points[kept] = point;
            kept += movers.Covers(point) ? 0 : 1;
        }

        return kept;
    }

    /// <summary>Takes one point at random from each of equal stretches of the cloud. A fixed stride would fall on a few rings.</summary>
    [MethodImpl(Compile.AtStart)]
    private void Read(in Scan scan, EgoOptions ego, int most, uint random)
    {
        ReadOnlySpan<float> xs = scan.Points.X, ys = scan.Points.Y, zs = scan.Points.Z, times = scan.Points.Times;
        var onEgo = new Placement(new(scan.EgoPose.Inverse * scan.SensorPose, default), new((ego.Front - ego.Rear) / 2, 0, 0));
        var (halfLength, halfWidth) = ((float)(ego.Front + ego.Rear) / 2, (float)ego.Width / 2);
        var (picks, count) = (Math.Min(most, xs.Length), 0);
        var stretch = ((long)xs.Length << 16) / Math.Max(picks, 1);
        for (var pick = 0; pick < picks; pick++)
        {
            random = random * 1_664_525 + 1_013_904_223;
            var i = (int)((pick * stretch + (stretch * (random >> 16) >> 16)) >> 16);
            var point = new Vector3(xs[i], ys[i], zs[i]);
            var (square, inEgo) = (point.LengthSquared(), Vector3.Abs(onEgo.PlaceAtOnce(point)));
            _returns[count] = new(point, times[i]);
            count += square > Nearest * Nearest & square < Farthest * Farthest & Math.Abs(times[i]) < LongestSweep & (inEgo.X >= halfLength | inEgo.Y >= halfWidth) ? 1 : 0;
        }

        _returnCount = count;
    }

    [MethodImpl(Compile.AtStart)]
    private void CentreTimes(double stamp)
    {
        var returns = _returns.AsSpan(0, _returnCount);
        var (first, last) = returns.IsEmpty ? (0, 0) : (returns[0].W, returns[0].W);
        foreach (ref var point in returns)
        {
            (first, last) = (float.MinNative(first, point.W), float.MaxNative(last, point.W));
        }

        var middle = (first + last) / 2;
        (Time, Offset, Duration) = (stamp + middle, middle, last - first);
        foreach (ref var point in middle == 0 ? [] : returns)
        {
            point.W -= middle;
        }
    }

    /// <summary>Takes the first return in each cube as a query, and gives the number of cubes.</summary>
    [MethodImpl(Compile.AtStart)]
    private int Spread()
    {
        _taken.AsSpan().Clear();
        var (cubes, perMetre) = (0, 1 / Spacing);
        foreach (var point in Returns)
        {
            // The offset makes every coordinate positive, so that truncation rounds down.
            var cube = point * perMetre + new Vector4(Farthest / Closest + 0.5f);
            int x = float.ConvertToIntegerNative<int>(cube.X), y = float.ConvertToIntegerNative<int>(cube.Y), z = float.ConvertToIntegerNative<int>(cube.Z);
            var hash = ((uint)x * 0x9E3779B1 + (uint)y * 0x85EBCA77 + (uint)z * 0xC2B2AE3D) >> (32 - HashBits);
            ref var word = ref _taken[hash >> 6];
            _queries[Math.Min(cubes, _queries.Length - 1)] = point;
            cubes += (int)(~word >> (int)hash & 1);
            word |= 1UL << (int)hash;
        }

        _queryCount = Math.Min(cubes, _queries.Length);
        return cubes;
    }
}
