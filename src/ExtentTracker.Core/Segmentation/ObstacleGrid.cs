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

    /// <summary>How many squares away a lone return still belongs to something solid.</summary>
    private const int Fringe = 2;

    /// <summary>An empty stretch of this height parts an object from what hangs over it, m.</summary>
    private const float Headroom = 0.8f;

    private readonly SquareSort _sort;

    /// <summary>A square with nothing lower than this holds a crown, a sign or a bridge: no road user floats there, m.</summary>
    private readonly float _overhead;

    private ObstacleCell[] _cells = Prefaulted.Array<ObstacleCell>(TypicalCells);
    private Vector2 _shift;
    private (int Column, int Row) _corner;

    public ObstacleGrid(SegmentationOptions options)
    {
        _overhead = (float)Math.Max(2.3, 0.55 * options.MaxHeight);

        // Past 2,000 squares a side the grid would outgrow the caches; the squares grow in its place.
        Pitch = (float)Math.Max(options.Tolerance * 2 / 3, options.MaxRange / 1000);
        Width = (int)(2 * options.MaxRange / Pitch) + 2 * Border + 4;
        (_sort, Grounded) = (new(options, Pitch, Width), new(Width * Width));
    }

    public float Pitch { get; }

    public int Width { get; }

    /// <summary>The squares that have a cell; their numbers are indices into <see cref="Cells"/>.</summary>
    public SquareSet Occupied => _sort.Occupied;

    /// <summary>Those of them that are not overhead.</summary>
    public SquareSet Grounded { get; }

    public Span<ObstacleCell> Cells => _cells.AsSpan(0, _sort.Cells);

    public ReadOnlySpan<ObstaclePoint> Points => _sort.Points;

    /// <summary>Where in the scan the obstacle points are.</summary>
    public ReadOnlySpan<Run> Runs => _sort.Runs;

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
        var squares = origin / Pitch;
        _shift = new Vector2(Width / 2) + (squares - new Vec2(Math.Floor(squares.X), Math.Floor(squares.Y))).Narrow();
        _corner = unchecked(((int)(long)Math.Floor(squares.X) - Width / 2, (int)(long)Math.Floor(squares.Y) - Width / 2));
        _sort.Sort(cloud, times, ground, _shift);
        _cells = _cells.Length < _sort.Cells ? new ObstacleCell[2 * _sort.Cells] : _cells;
        Grounded.Clear();
        var cells = Cells;
        for (var i = 0; i < cells.Length; i++)
        {
            var (first, count, square) = _sort.LastRunOf(i);
            ref var cell = ref cells[i];
            (cell.First, cell.Count, cell.Square, cell.Ground) = (_sort.StartOf(i), _sort.StartOf(i + 1) - _sort.StartOf(i), square, ground[cloud.GroundCell[first + count - 1]]);
        }

        var points = Points;
        foreach (ref var cell in cells)
        {
            Summarise(ref cell, points.Slice(cell.First, cell.Count), airborne);
        }

        KeepFringes();
    }

    /// <summary>Whether something solid lies right beside a cell.</summary>
    [MethodImpl(Compile.Inline)]
    private bool IsFringe(in ObstacleCell cell)
    {
        var solid = 0UL;
        for (var row = -Fringe; row <= Fringe; row++)
        {
            solid |= Grounded.From(cell.Square + row * Width - Fringe);
        }

        return (solid & ((2UL << (2 * Fringe)) - 1)) != 0;
    }

    /// <summary>A lone return right beside something solid is a twig or an edge of it, and not airborne.</summary>
    [MethodImpl(Compile.AtStart)]
    private void KeepFringes()
    {
        foreach (ref var cell in Cells)
        {
            cell.IsAirborne = cell.IsAirborne && !IsFringe(cell);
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

    [MethodImpl(Compile.Inline)]
    private void Summarise(ref ObstacleCell cell, ReadOnlySpan<ObstaclePoint> points, in AirborneFilter? airborne)
    {
        var lanes = MemoryMarshal.Cast<ObstaclePoint, Vector4>(points);
        Vector4 sum = default, least = lanes[0], most = lanes[0];
        foreach (var point in lanes)
        {
            (sum, least, most) = (sum + point, Vector4.MinNative(least, point), Vector4.MaxNative(most, point));
        }

        sum /= points.Length;
        (cell.Position, cell.Time, cell.Bottom, cell.Top) = (new(sum.X, sum.Y), sum.W, least.Z - cell.Ground, most.Z - cell.Ground);
        cell.IsAirborne = cell.Bottom <= _overhead && airborne is { } filter && filter.IsAirborne(points);
        (cell.IsOverhead, cell.IsRoadUser) = (cell.Bottom > _overhead || cell.IsAirborne, false);
        if (!cell.IsOverhead)
        {
            Grounded.Add(cell.Square);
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
