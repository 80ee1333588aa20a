using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Numerics;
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

    private readonly List<(int Index, float Top)> _chosen = new(SamplePoints.Typical);
    private readonly int[] _contour = new int[MaxContour];
    private readonly SurfacePoint[] _sample = new SurfacePoint[PointBudget];
    private int _contourCount;

    /// <summary>The sensor's position at the scan's time; points are about it.</summary>
    public Vec3 Origin { get; private set; }

    /// <summary>The velocity that was taken out of the points.</summary>
    public Vec2 Velocity { get; private set; }

    public SamplePoints Points { get; } = new();

    public Silhouette Silhouette { get; } = new();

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

    /// <summary>All of the scan's cells, the object's or not.</summary>
    public ObstacleGrid Grid => clusters.Grid;

    /// <summary>Whether its cells spread farther than those along a line of this length would, m.</summary>
    public bool IsLongerThan(double length) => EvenSpread.Length(Spread.Eigen().Major) > length;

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

        Points.Take(clusters.Grid.Points, CollectionsMarshal.AsSpan(_chosen), drift);
        (sum, squares) = (sum / Cells, squares / Cells);
        (Mean, Spread) = (first + sum, new(squares.X - sum.X * sum.X, squares.Z - sum.X * sum.Y, squares.Y - sum.Y * sum.Y));
        (Time, Ground, Bottom, Top) = (time / Cells, origin.Z + ground / Cells, bottom, cells[highest].Top);
        Summit = origin + cells[highest].Position.Widen().WithZ(cells[highest].Ground + Top);
        Silhouette.Measure(Points, Mean.Widen().Unit.Narrow());
    }

    /// <summary>The points' bounds along and across a unit axis, about the sensor.</summary>
    [MethodImpl(Compile.AtStart)]
    public (Vec2 Min, Vec2 Max) Bounds(Vec2 axis)
    {
        var direction = axis.Narrow();
        Span<Vector<float>> xs = Points.X, ys = Points.Y;
        Vector<float> back = new(float.MaxValue), front = -back, right = back, left = front;
        for (var i = 0; i < xs.Length; i++)
        {
            Vector<float> along = xs[i] * direction.X + ys[i] * direction.Y, across = ys[i] * direction.X - xs[i] * direction.Y;
            (back, front) = (Vector.MinNative(back, along), Vector.MaxNative(front, along));
            (right, left) = (Vector.MinNative(right, across), Vector.MaxNative(left, across));
        }

        return (new(back.Lowest(), right.Lowest()), new(front.Highest(), left.Highest()));
    }

    /// <summary>The points that lie farthest towards each side of a box with this unit axis, about the sensor, in the order of <see cref="Box.Normal"/>.</summary>
    [MethodImpl(Compile.AtStart)]
    public void Outermost(Vec2 axis, Span<Vec2> found)
    {
        const float Rounding = 1e-3f;
        var (min, max) = Bounds(axis);
        ReadOnlySpan<double> reach = [max.X, max.Y, -min.X, -min.Y];
        for (var side = 0; side < 4; side++, axis = axis.Left)
        {
            var point = Points.PlanOf(Points.LastBeyond(axis.Narrow(), (float)reach[side] - Rounding));
            found[side] = new Vec2(reach[side], axis.Cross(point.Widen())).OutOf(axis);
        }
    }

    /// <summary>A point where it was measured, in the fixed frame.</summary>
    [MethodImpl(Compile.Inline)]
    public SurfacePoint Measured(int index)
    {
        var point = Points[index];
        return new(Origin + new Vec3(point.X + Velocity.X * point.Time, point.Y + Velocity.Y * point.Time, point.Z), point.Time);
    }

    /// <summary>Up to <paramref name="count"/> points from all over the visible surface; valid until the next call.</summary>
    [MethodImpl(Compile.AtStart)]
    public ReadOnlySpan<SurfacePoint> Spaced(int count)
    {
        count = Math.Min(count, Points.Length);
        for (var i = 0; i < count; i++)
        {
            _sample[i] = Measured((2 * i + 1) * Points.Length / (2 * count));
        }

        return _sample.AsSpan(0, count);
    }

    [MethodImpl(Compile.AtStart)]
    public void TraceContour()
    {
        // Bins narrower than the beams' spacing would let the roof show between two returns from the side: rad, and m.
        const float FiringGap = 0.004f, Finest = 0.06f;

        // Keeps that angle finite at the sensor itself, m.
        const double LeastRange = 0.1;
        var span = Silhouette.Most - Silhouette.Least;
        var scale = Math.Min((Bearings - 0.01f) / (span + 1e-6f), 1 / Math.Max(FiringGap, Finest / (float)(Range + LeastRange)));
        Span<long> nearest = stackalloc long[Math.Clamp((int)(span * scale) + 1, 1, Bearings)];
        Silhouette.Deal(scale, 0, nearest.Length - 1);
        Silhouette.FindNearest(nearest);
        var found = 0;
        foreach (var known in nearest)
        {
            nearest[found] = known;
            found += known != Silhouette.Empty ? 1 : 0;
        }

        _contourCount = Math.Min(found, MaxContour);
        for (var i = 0; i < _contourCount; i++)
        {
            // Of two bearings that must share a place, the farther return is likelier a bonnet's or a roof's. Both ends are kept.
            var (first, next) = found <= MaxContour ? (i, i + 1) : (i * (found - 1) / (MaxContour - 1), (i + 1) * (found - 1) / (MaxContour - 1));
            _contour[i] = Silhouette.PointOf(i > 0 && next <= found ? Math.Min(nearest[first], nearest[next - 1]) : nearest[first]);
        }
    }

    [MethodImpl(Compile.Inline)]
    private void Choose(in ObstacleCell cell, int member, int quota)
    {
        var points = clusters.Grid.PointsOf(cell);
        var stride = quota == 1 ? points.Length : points.Length <= quota ? 1 : (points.Length + quota - 1) / quota;

        // Starting each cell at another point spreads the subset over the heights too. This is the golden ratio in 16 bits.
        const uint Golden = 40503;
        for (var i = stride == 1 ? 0 : (int)(((uint)member * Golden & 0xFFFF) * (ulong)stride >> 16); i < points.Length; i += stride)
        {
            _chosen.Add((cell.First + i, cell.Ground + cell.Top));
        }
    }
}
