using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Segmentation;
using ExtentTracker.Core.Views;

namespace ExtentTracker.Core.Reading;

/// <summary>
/// A bounded, evenly spread subset of the returns in one object's clusters, moved to where they were at the
/// scan's time. One instance serves each track in turn.
/// </summary>
internal sealed class ClusterSample(Clusters clusters)
{
    public const int MaxContour = 24;

    /// <summary>About as many points are taken; and of structure at rest, which needs only its outline.</summary>
    public const int PointBudget = 160, OutlineBudget = 64;

    /// <summary>Longer than a van, m.</summary>
    private const float Sprawling = 8;

    private const int MostFromOneCell = 12, Bearings = 48;

    private readonly List<ObstaclePoint> _points = new(8192);
    private readonly List<(int Index, float Top)> _chosen = new(8192);
    private readonly int[] _contour = new int[MaxContour];
    private readonly SurfacePoint[] _sample = new SurfacePoint[PointBudget];
    private readonly List<float> _scratch = new(8192);
    private int _contourCount;
    private (Vector2 Sight, float Least, float Most) _silhouette;

    /// <summary>The sensor's position at the scan's time; points are about it.</summary>
    public Vec3 Origin { get; private set; }

    /// <summary>The velocity that was taken out of the points.</summary>
    public Vec2 Velocity { get; private set; }

    public ReadOnlySpan<ObstaclePoint> Points => CollectionsMarshal.AsSpan(_points);

    /// <summary>Indices of the points nearest the sensor on each bearing, in order of bearing.</summary>
    public ReadOnlySpan<int> Contour => _contour.AsSpan(0, _contourCount);

    public int Returns { get; private set; }

    public int Cells { get; private set; }

    /// <summary>Whether it was cut out as one upright person.</summary>
    public bool IsFigure { get; private set; }

    /// <summary>Whether it is a piece of a larger cluster.</summary>
    public bool IsCutOut { get; private set; }

    /// <summary>Whether it is a piece of something longer than any car, which is mostly a hedge or a fence.</summary>
    public bool IsEmbedded { get; private set; }

    public Vector2 Mean { get; private set; }

    /// <summary>The covariance of the cells' positions.</summary>
    public Sym2 Spread { get; private set; }

    /// <summary>The mean time of the returns after the scan's.</summary>
    public double Time { get; private set; }

    /// <summary>The ground's height in the fixed frame.</summary>
    public double Ground { get; private set; }

    /// <summary>Above the ground.</summary>
    public double Bottom { get; private set; }

    /// <summary>Above the ground.</summary>
    public double Top { get; private set; }

    /// <summary>Where the highest return was measured, in the fixed frame.</summary>
    public Vec3 Summit { get; private set; }

    public double Range => Mean.Length();

    /// <summary>Whether its cells spread farther than those along a line of this length would, m.</summary>
    public bool IsLongerThan(double length) => 12 * Spread.Eigen().Major > length.Squared();

    [MethodImpl(Compile.AtStart)]
    public void Gather(ReadOnlySpan<int> parts, Vec3 origin, Vec2 velocity, int budget = PointBudget)
    {
        (Origin, Velocity, Cells, Returns, IsFigure) = (origin, velocity, 0, 0, false);
        foreach (var part in parts)
        {
            (Cells, Returns, IsFigure) = (Cells + clusters[part].Count, Returns + clusters[part].Points, IsFigure || clusters[part].IsFigure);
        }

        IsCutOut = clusters[parts[0]].IsCutOut;
        IsEmbedded = clusters[parts[0]].Parent > Sprawling;
        _chosen.Clear();
        _contourCount = 0;
        var cells = clusters.Grid.Cells;
        var (drift, quota, first) = (velocity.Narrow(), Math.Clamp(budget / Cells, 1, MostFromOneCell), clusters[parts[0]].Mean);
        var (sum, squares, time, ground, bottom, highest) = (Vector2.Zero, Vector3.Zero, 0f, 0f, float.MaxValue, clusters.CellsOf(parts[0])[0]);
        foreach (var part in parts)
        {
            foreach (var member in clusters.CellsOf(part))
            {
                ref var cell = ref cells[member];
                var offset = cell.Position - drift * cell.Time - first;
                (sum, squares) = (sum + offset, squares + new Vector3(offset * offset, offset.X * offset.Y));
                (time, ground, bottom) = (time + cell.Time, ground + cell.Ground, float.MinNative(bottom, cell.Bottom));
                highest = cell.Top > cells[highest].Top ? member : highest;
                Choose(cell, member, quota);
            }
        }

        Take(drift);

        (sum, squares) = (sum / Cells, squares / Cells);
        (Mean, Spread) = (first + sum, new(squares.X - sum.X * sum.X, squares.Z - sum.X * sum.Y, squares.Y - sum.Y * sum.Y));
        (Time, Ground, Bottom, Top) = (time / Cells, origin.Z + ground / Cells, bottom, cells[highest].Top);
        Summit = origin + cells[highest].Position.Widen().WithZ(cells[highest].Ground + Top);
    }

    /// <summary>The points' bounds along and across a unit axis, about the sensor.</summary>
    [MethodImpl(Compile.AtStart)]
    public (Vec2 Min, Vec2 Max) Bounds(Vec2 axis)
    {
        Vector2 min = new(float.MaxValue), max = new(float.MinValue), fromX = new((float)axis.X, (float)-axis.Y), fromY = new((float)axis.Y, (float)axis.X);
        foreach (var point in Points)
        {
            var local = fromX * point.X + fromY * point.Y;
            (min, max) = (Vector2.MinNative(min, local), Vector2.MaxNative(max, local));
        }

        return (min.Widen(), max.Widen());
    }

    /// <summary>The points that lie farthest towards each side of a box with this unit axis, about the sensor, in the order of <see cref="Box.Normal"/>.</summary>
    [MethodImpl(Compile.AtStart)]
    public void Outermost(Vec2 axis, Span<Vec2> found)
    {
        var (min, max) = Bounds(axis);
        var direction = axis.Narrow();
        Vector4 reach = new((float)max.X, (float)max.Y, (float)-min.X, (float)-min.Y), beside = default;
        foreach (var point in Points)
        {
            float along = point.X * direction.X + point.Y * direction.Y, across = point.Y * direction.X - point.X * direction.Y;
            var isOutermost = Vector128.GreaterThan(Vector128.Create(along, across, -along, -across), reach.AsVector128() - Vector128.Create(1e-3f));
            beside = Vector128.ConditionalSelect(isOutermost, Vector128.Create(across, -along, -across, along), beside.AsVector128()).AsVector4();
        }

        for (var side = 0; side < 4; side++)
        {
            found[side] = new Vec2(reach[side], beside[side]).OutOf(Box.Normal(side).OutOf(axis));
        }
    }

    /// <summary>A point where it was measured, in the fixed frame.</summary>
    public SurfacePoint Measured(int index)
    {
        var point = _points[index];
        return new(Origin + new Vec3(point.X + Velocity.X * point.Time, point.Y + Velocity.Y * point.Time, point.Z), point.Time);
    }

    /// <summary>Up to <paramref name="count"/> points from all over the visible surface; valid until the next call.</summary>
    [MethodImpl(Compile.AtStart)]
    public ReadOnlySpan<SurfacePoint> Spaced(int count)
    {
        count = Math.Min(count, _points.Count);
        for (var i = 0; i < count; i++)
        {
            _sample[i] = Measured((2 * i + 1) * _points.Count / (2 * count));
        }

        return _sample.AsSpan(0, count);
    }

    /// <summary>Room for a value for each point; valid until the next call.</summary>
    public Span<float> Scratch(int count)
    {
        CollectionsMarshal.SetCount(_scratch, count);
        return CollectionsMarshal.AsSpan(_scratch);
    }

    /// <summary>The side of a cell, m.</summary>
    public double Pitch => clusters.Grid.Pitch;

    /// <summary>The obstacle cells in a rectangle about the sensor, the object's or not.</summary>
    [MethodImpl(Compile.Inline)]
    public Window CellsWithin(Vector2 min, Vector2 max) => clusters.Grid.CellsWithin(min, max);

    [MethodImpl(Compile.AtStart)]
    public void TraceContour()
    {
        var points = Points;
        var sight = Mean.Widen().Unit.Narrow();
        float least = float.MaxValue, most = float.MinValue;
        var bearings = Scratch(points.Length);
        for (var i = 0; i < points.Length; i++)
        {
            var bearing = bearings[i] = Bearing(points[i], sight);
            (least, most) = (float.MinNative(least, bearing), float.MaxNative(most, bearing));
        }

        _silhouette = (sight, least, most);

        // Bins narrower than the beams' spacing would let the roof show between two returns from the side.
        var scale = Math.Min((Bearings - 0.01f) / (most - least + 1e-6f), 1 / Math.Max(0.004f, 0.06f / (float)(Range + 0.1)));

        // A squared range with the point's index below it: the bits of positive floats sort as they do, and the least needs no branch.
        Span<long> nearest = stackalloc long[Bearings];
        nearest.Fill(long.MaxValue);
        for (var i = 0; i < points.Length; i++)
        {
            ref var known = ref nearest[float.ConvertToIntegerNative<int>(float.MinNative((bearings[i] - least) * scale, Bearings - 1))];
            var excess = ((long)BitConverter.SingleToInt32Bits(RangeSquared(points[i])) << 32) + i - known;
            known += excess & (excess >> 63);
        }

        var found = 0;
        foreach (var known in nearest)
        {
            nearest[found] = known;
            found += known < long.MaxValue ? 1 : 0;
        }

        _contourCount = Math.Min(found, MaxContour);
        for (var i = 0; i < _contourCount; i++)
        {
            // Of two bearings that must share a place, the farther return is likelier a bonnet's or a roof's. Both ends are kept.
            var (first, next) = found <= MaxContour ? (i, i + 1) : (i * (found - 1) / (MaxContour - 1), (i + 1) * (found - 1) / (MaxContour - 1));
            _contour[i] = (int)(i > 0 && next <= found ? Math.Min(nearest[first], nearest[next - 1]) : nearest[first]);
        }
    }

    /// <summary>Whether a place, about the sensor, lies on a bearing that the contour covers.</summary>
    public bool Covers(Vec2 place) => Bearing(new((float)place.X, (float)place.Y, 0, 0), _silhouette.Sight) is var bearing && bearing > _silhouette.Least && bearing < _silhouette.Most;

    /// <summary>Rises with the angle from a line of sight, from -2 to 2, and equals it when small.</summary>
    [MethodImpl(Compile.Inline)]
    public static float Bearing(in ObstaclePoint point, Vector2 sight)
    {
        float along = point.X * sight.X + point.Y * sight.Y, across = point.Y * sight.X - point.X * sight.Y;
        var share = across / (MathF.Abs(along) + MathF.Abs(across) + 1e-6f);
        return along >= 0 ? share : float.CopySign(2, across) - share;
    }

    [MethodImpl(Compile.Inline)]
    private static float RangeSquared(in ObstaclePoint point) => point.X * point.X + point.Y * point.Y;

    [MethodImpl(Compile.AtStart)]
    private void Choose(in ObstacleCell cell, int member, int quota)
    {
        var points = clusters.Grid.PointsOf(cell);
        var stride = quota == 1 ? points.Length : points.Length <= quota ? 1 : (points.Length + quota - 1) / quota;

        // Starting each cell at another point spreads the subset over the heights too.
        for (var i = stride == 1 ? 0 : (int)(((uint)member * 40503 & 0xFFFF) * (ulong)stride >> 16); i < points.Length; i += stride)
        {
            _chosen.Add((cell.First + i, cell.Ground + cell.Top));
        }
    }

    /// <summary>The points lie all over the scan. In loops with no branch, many are fetched at once.</summary>
    [MethodImpl(Compile.AtStart)]
    private void Take(Vector2 drift)
    {
        var chosen = CollectionsMarshal.AsSpan(_chosen);
        var all = clusters.Grid.Points;
        CollectionsMarshal.SetCount(_points, chosen.Length);
        var points = CollectionsMarshal.AsSpan(_points);
        foreach (var (index, _) in chosen)
        {
            all.Fetch(index);
        }

        for (var i = 0; i < chosen.Length; i++)
        {
            var point = all[chosen[i].Index];
            points[i] = new(point.X - drift.X * point.Time, point.Y - drift.Y * point.Time, float.MinNative(point.Z, chosen[i].Top), point.Time);
        }
    }
}
