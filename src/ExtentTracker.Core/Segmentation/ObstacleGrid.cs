using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Numerics;

namespace ExtentTracker.Core.Segmentation;

/// <summary>The returns above the ground, sorted into the squares of a grid that is aligned with the fixed frame. Cells are in row order.</summary>
internal sealed class ObstacleGrid
{
    /// <summary>Room that is made in advance: enough for a street.</summary>
    public const int TypicalCells = 1 << 15;

    /// <summary>Squares kept free around the edge, so that looking at neighbours needs no bounds test.</summary>
    public const int Border = 24;

    /// <summary>An empty stretch of this height parts an object from what hangs over it, m.</summary>
    private const float Headroom = 0.8f;

    private readonly SegmentationOptions _options;

    /// <summary>A square with nothing lower than this holds a crown, a sign or a bridge: no road user floats there, m.</summary>
    private readonly float _overhead;

    private ObstacleCell[] _cells = [];
    private ObstaclePoint[] _points = [];
    private int[] _source = [], _cellOf = [], _ends = [], _anySource = [];
    private Vector2 _shift;
    private int _cellCount, _pointCount;
    private (int Column, int Row) _corner;

    public ObstacleGrid(SegmentationOptions options)
    {
        _options = options;
        _overhead = (float)Math.Max(2.3, 0.55 * options.MaxHeight);

        // Past 2,000 squares a side the grid would outgrow the caches; the squares grow in its place.
        Pitch = (float)Math.Max(options.Tolerance * 2 / 3, options.MaxRange / 1000);
        Width = (int)(2 * options.MaxRange / Pitch) + 2 * Border + 4;
        (Occupied, Grounded) = (new(Width * Width), new(Width * Width));
        ReserveCells(TypicalCells);
        ReservePoints(PlacedCloud.Typical);
    }

    public float Pitch { get; }

    public int Width { get; }

    /// <summary>The squares that have a cell; their numbers are indices into <see cref="Cells"/>.</summary>
    public SquareSet Occupied { get; }

    /// <summary>Those of them that are not overhead.</summary>
    public SquareSet Grounded { get; }

    public Span<ObstacleCell> Cells => _cells.AsSpan(0, _cellCount);

    public ReadOnlySpan<ObstaclePoint> Points => _points.AsSpan(0, _pointCount);

    /// <summary>For each obstacle point in the scan's order, its index in the scan.</summary>
    public ReadOnlySpan<int> Sources => _source.AsSpan(0, _pointCount);

    /// <summary>For each obstacle point in the scan's order, its cell.</summary>
    public ReadOnlySpan<int> CellOfSource => _cellOf.AsSpan(0, _pointCount);

    /// <summary>A cell's square, counted from the fixed frame's origin, so that it is the same from scan to scan.</summary>
    [MethodImpl(Compile.Inline)]
    public (int Column, int Row) FixedSquareOf(in ObstacleCell cell)
    {
        var (row, column) = Math.DivRem(cell.Square, Width);
        return (_corner.Column + column, _corner.Row + row);
    }

    /// <summary>The cells in a rectangle about the sensor, gathered in the list given.</summary>
    [MethodImpl(Compile.AtStart)]
    public ReadOnlySpan<int> CellsWithin(Vector2 min, Vector2 max, List<int> found)
    {
        found.Clear();
        Vector2 first = Vector2.Clamp(min / Pitch + _shift, default, new(Width - 1)), last = Vector2.Clamp(max / Pitch + _shift, default, new(Width - 1));
        for (int left = (int)first.Y * Width + (int)first.X, columns = (int)last.X - (int)first.X + 1, rows = (int)last.Y - (int)first.Y; rows >= 0; rows--, left += Width)
        {
            for (int cell = Occupied.NumberOf(left), end = Occupied.NumberOf(left + columns); cell < end; cell++)
            {
                found.Add(cell);
            }
        }

        return CollectionsMarshal.AsSpan(found);
    }

    [MethodImpl(Compile.AtStart)]
    public void Fill(PlacedCloud cloud, ReadOnlySpan<float> times, ReadOnlySpan<float> ground, Vec2 origin, AirborneFilter? airborne)
    {
        if (_source.Length <= cloud.Count)
        {
            ReservePoints(cloud.X.Length);
        }

        var squares = origin / Pitch;
        _shift = new Vector2(Width / 2) + (squares - new Vec2(Math.Floor(squares.X), Math.Floor(squares.Y))).Narrow();
        _corner = unchecked(((int)(long)Math.Floor(squares.X) - Width / 2, (int)(long)Math.Floor(squares.Y) - Width / 2));
        SelectAboveGround(cloud, ground);
        MarkSquares(cloud);
        CountByCell();
        SortByCell(cloud, times);
        Grounded.Clear();
        for (var i = 0; i < _cellCount; i++)
        {
            var source = _anySource[i];
            Summarise(i, SquareOf(cloud.X[source], cloud.Y[source], 1 / Pitch, _shift, Width), ground[cloud.GroundCell[source]], airborne);
        }

        KeepFringes();
    }

    [MethodImpl(Compile.Inline)]
    private static int SquareOf(float x, float y, float scale, Vector2 shift, int width) =>
        float.ConvertToIntegerNative<int>(y * scale + shift.Y) * width + float.ConvertToIntegerNative<int>(x * scale + shift.X);

    /// <summary>A lone return right beside something solid is a twig or an edge of it, and not airborne.</summary>
    [MethodImpl(Compile.AtStart)]
    private void KeepFringes()
    {
        const int Fringe = 2;
        foreach (ref var cell in Cells)
        {
            for (var row = -Fringe; row <= Fringe && cell.IsAirborne; row++)
            {
                cell.IsAirborne = (Grounded.From(cell.Square + row * Width - Fringe) & ((2UL << (2 * Fringe)) - 1)) == 0;
            }
        }

        foreach (ref var cell in Cells)
        {
            if (cell.IsOverhead && !cell.IsAirborne && cell.Bottom <= _overhead)
            {
                cell.IsOverhead = false;
                Grounded.Add(cell.Square);
            }
        }
    }

    private void ReservePoints(int count) => (_source, _cellOf, _points) = (Prefaulted.Array<int>(count), Prefaulted.Array<int>(count), Prefaulted.Array<ObstaclePoint>(count));

    private void ReserveCells(int count) => (_cells, _ends, _anySource) = (Prefaulted.Array<ObstacleCell>(count), Prefaulted.Array<int>(count), Prefaulted.Array<int>(count));

    [MethodImpl(Compile.AtStart)]
    private void SelectAboveGround(PlacedCloud cloud, ReadOnlySpan<float> ground)
    {
        var middle = (float)(_options.MaxHeight + _options.GroundClearance) / 2;
        var half = (float)(_options.MaxHeight - _options.GroundClearance) / 2;
        ReadOnlySpan<float> z = cloud.Z.AsSpan(0, cloud.Count);
        ReadOnlySpan<int> cells = cloud.GroundCell.AsSpan(0, z.Length);
        var (source, count) = (_source, 0);
        for (var i = 0; i < z.Length; i++)
        {
            source[count] = i;
            count += MathF.Abs(z[i] - ground[cells[i]] - middle) < half ? 1 : 0;
        }

        _pointCount = count;
    }

    /// <summary>Leaves each point's square where its cell will be.</summary>
    [MethodImpl(Compile.AtStart)]
    private void MarkSquares(PlacedCloud cloud)
    {
        var (xs, ys, occupied, scale, shift, width) = (cloud.X, cloud.Y, Occupied, 1 / Pitch, _shift, Width);
        var sources = Sources;
        var squares = _cellOf.AsSpan(0, sources.Length);
        occupied.Clear();
        for (var k = 0; k < sources.Length; k++)
        {
            occupied.Add(squares[k] = SquareOf(xs[sources[k]], ys[sources[k]], scale, shift, width));
        }

        if ((_cellCount = occupied.Number()) >= _cells.Length)
        {
            ReserveCells(2 * _cellCount);
        }
    }

    [MethodImpl(Compile.AtStart)]
    private void CountByCell()
    {
        var (ends, anySource, occupied) = (_ends, _anySource, Occupied);
        var sources = Sources;
        var cellOf = _cellOf.AsSpan(0, sources.Length);
        Array.Clear(ends, 0, _cellCount + 1);
        for (var k = 0; k < cellOf.Length; k++)
        {
            var cell = cellOf[k] = occupied.NumberOf(cellOf[k]);
            ends[cell]++;
            anySource[cell] = sources[k];
        }

        for (int cell = 0, end = 0; cell <= _cellCount; cell++)
        {
            ends[cell] = end += ends[cell];
        }
    }

    /// <summary>Fills each cell's run from its end, which leaves the ends at the starts.</summary>
    [MethodImpl(Compile.AtStart)]
    private void SortByCell(PlacedCloud cloud, ReadOnlySpan<float> times)
    {
        var (xs, ys, zs, ends) = (cloud.X, cloud.Y, cloud.Z, _ends);
        var sources = Sources;
        var cellOf = _cellOf.AsSpan(0, sources.Length);
        var points = MemoryMarshal.Cast<ObstaclePoint, Vector4>(_points.AsSpan(0, sources.Length));

        // One sweep brings them into the cache faster than the scattered writes would.
        points.Clear();
        for (var k = 0; k < sources.Length; k++)
        {
            var i = sources[k];
            points[--ends[cellOf[k]]] = new(xs[i], ys[i], zs[i], times[i]);
        }
    }

    [MethodImpl(Compile.AtStart)]
    private void Summarise(int index, int square, float ground, in AirborneFilter? airborne)
    {
        ref var cell = ref _cells[index];
        (cell.First, cell.Count, cell.Square, cell.Ground) = (_ends[index], _ends[index + 1] - _ends[index], square, ground);
        var points = _points.AsSpan(cell.First, cell.Count);
        var lanes = MemoryMarshal.Cast<ObstaclePoint, Vector4>(points);
        Vector4 sum = default, least = lanes[0], most = lanes[0];
        foreach (var point in lanes)
        {
            (sum, least, most) = (sum + point, Vector4.MinNative(least, point), Vector4.MaxNative(most, point));
        }

        sum /= points.Length;
        (cell.Position, cell.Time, cell.Bottom, cell.Top) = (new(sum.X, sum.Y), sum.W, least.Z - ground, most.Z - ground);
        cell.IsAirborne = cell.Bottom <= _overhead && airborne is { } filter && filter.IsAirborne(points);
        (cell.IsOverhead, cell.IsRoadUser) = (cell.Bottom > _overhead || cell.IsAirborne, false);
        if (!cell.IsOverhead)
        {
            Grounded.Add(square);
            cell.Top = cell.Top > _overhead ? TopUnderOverhang(points, cell) : cell.Top;
        }
    }

    [MethodImpl(Compile.AtStart)]
    private float TopUnderOverhang(ReadOnlySpan<ObstaclePoint> points, in ObstacleCell cell)
    {
        float below = cell.Bottom, above = cell.Top;
        foreach (var point in points)
        {
            // Without a branch: a point on the other side of the line is pushed out of the way.
            var height = point.Z - cell.Ground;
            var aside = float.CopySign(1e3f, height - _overhead);
            (below, above) = (float.MaxNative(below, float.MinNative(height, -aside)), float.MinNative(above, float.MaxNative(height, -aside)));
        }

        // Beams fan out, so the empty stretch has to grow with range to mean anything.
        return above - below > Headroom + 0.01f * cell.Position.Length() ? below : cell.Top;
    }
}
