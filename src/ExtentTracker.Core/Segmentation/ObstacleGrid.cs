using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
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

    private readonly PlacedCloud _cloud;
    private readonly SquareSort _sort;

    /// <summary>The squares that surely hold something that stands on the ground.</summary>
    private readonly SquareSet _solid;

    /// <summary>The cells that have so few returns that they may be airborne.</summary>
    private readonly List<int> _sparse = new(TypicalCells);

    private readonly Overhangs _overhangs;

    private ObstacleCell[] _cells = Prefaulted.Array<ObstacleCell>(TypicalCells);
    private Vector2 _shift;
    private (int Column, int Row) _corner;

    public ObstacleGrid(SegmentationOptions options, PlacedCloud cloud)
    {
        _cloud = cloud;
        _overhangs = new(options);

        // Past 2,000 squares a side the grid would outgrow the caches; the squares grow in its place.
        Pitch = (float)Math.Max(options.Tolerance * 2 / 3, options.MaxRange / 1000);
        Width = (int)(2 * options.MaxRange / Pitch) + 2 * Border + 4;
        (_sort, _solid) = (new(options, Pitch, Width), new(Width * Width));
    }

    public float Pitch { get; }

    public int Width { get; }

    /// <summary>The squares that have a cell; their numbers are indices into <see cref="Cells"/>.</summary>
    public SquareSet Occupied => _sort.Occupied;

    public Span<ObstacleCell> Cells => _cells.AsSpan(0, _sort.Cells);

    /// <summary>The same, for searches among neighbours.</summary>
    public CellColumns Columns { get; } = new();

    /// <inheritdoc cref="SquareSort.Sources"/>
    public ReadOnlySpan<int> Sources => _sort.Sources;

    /// <inheritdoc cref="SquareSort.CellOfSource"/>
    public ReadOnlySpan<int> CellOfSource => _sort.CellOfSource;

    /// <summary>Those of all cells, each cell's from its <see cref="ObstacleCell.First"/> on.</summary>
    public CellPoints Points => new(_cloud, _sort.Order);

    [MethodImpl(Compile.Inline)]
    public CellPoints PointsOf(in ObstacleCell cell) => new(_cloud, _sort.Order.Slice(cell.First, cell.Count));

    /// <summary>A cell's square, counted from the fixed frame's origin, so that it is the same from scan to scan.</summary>
    [MethodImpl(Compile.Inline)]
    public (int Column, int Row) FixedSquareOf(in ObstacleCell cell)
    {
        var (row, column) = Math.DivRem(cell.Square, Width);
        return (_corner.Column + column, _corner.Row + row);
    }

    /// <summary>The cells in a rectangle about the sensor, row by row.</summary>
    [MethodImpl(Compile.Inline)]
    public Window CellsWithin(Vector2 min, Vector2 max)
    {
        var corners = Vector4.ClampNative(new Vector4(min.X, min.Y, max.X, max.Y) / Pitch + new Vector4(_shift.X, _shift.Y, _shift.X, _shift.Y), default, new(Width - 1));
        var squares = Vector128.ConvertToInt32Native(corners.AsVector128());
        return new(Occupied, squares[1] * Width + squares[0], squares[2] - squares[0] + 1, squares[3] - squares[1] + 1, Width);
    }

    /// <param name="ground">The height of each ground cell.</param>
    /// <param name="origin">The sensor's place in the fixed frame.</param>
    /// <param name="beams">The scan by direction, to tell what hangs in the air.</param>
    /// <param name="keepsLoneReturns">Whether those are taken for solid things, and never for snow or spray.</param>
    [MethodImpl(Compile.AtStart)]
    public void Fill(ReadOnlySpan<float> ground, Vec2 origin, PolarBins beams, bool keepsLoneReturns)
    {
        var squares = origin / Pitch;
        _shift = new Vector2(Width / 2) + (squares - new Vec2(Math.Floor(squares.X), Math.Floor(squares.Y))).Narrow();
        _corner = unchecked(((int)(long)Math.Floor(squares.X) - Width / 2, (int)(long)Math.Floor(squares.Y) - Width / 2));
        _sort.Sort(_cloud, ground, _shift);
        _cells = _cells.Length < _sort.Cells ? new ObstacleCell[2 * _sort.Cells] : _cells;
        Summarise(ground);

        // The first ground cell is the one under the sensor.
        _overhangs.LeaveOut(this, beams, sensorHeight: -ground[0]);
        if (!keepsLoneReturns)
        {
            FindSolid();
            FindAirborne(new(beams));
        }

        Columns.Fill(Cells);
    }

    [MethodImpl(Compile.AtStart)]
    private void Summarise(ReadOnlySpan<float> ground)
    {
        var cells = Cells;
        var sums = _sort.Sums;
        ReadOnlySpan<int> starts = _sort.Starts, squares = _sort.Squares, order = _sort.Order, groundCells = _cloud.GroundCell;
        for (var i = 0; i < cells.Length; i++)
        {
            ref var cell = ref cells[i];
            var (mean, floor) = (sums[i].Total / sums[i].Count, ground[groundCells[order[starts[i]]]]);
            (cell.Position, cell.Time, cell.Ground, cell.Bottom, cell.Top) = (mean.AsVector2(), mean.Z, floor, sums[i].Lowest - floor, sums[i].Highest - floor);
            (cell.First, cell.Count, cell.Square) = (starts[i], sums[i].Count, squares[i]);
            (cell.IsOverhead, cell.IsAirborne) = (false, false);
        }
    }

    /// <summary>Notes the cells that are solid by their number of returns alone, and lists the other low ones. Without a branch, since the two are mixed.</summary>
    [MethodImpl(Compile.AtStart)]
    private void FindSolid()
    {
        var cells = Cells;
        CollectionsMarshal.SetCount(_sparse, cells.Length);
        var sparse = CollectionsMarshal.AsSpan(_sparse);
        var (count, solid) = (0, _solid);
        solid.Clear();
        for (var i = 0; i < cells.Length; i++)
        {
            ref readonly var cell = ref cells[i];
            var isSparse = !cell.IsOverhead & AirborneFilter.IsSparse(cell);
            solid.AddIf(!cell.IsOverhead & !isSparse, cell.Square);
            sparse[count] = i;
            count += isSparse ? 1 : 0;
        }

        CollectionsMarshal.SetCount(_sparse, count);
    }

    /// <summary>A lone return right beside something solid is a twig or an edge of it. Most are, and their beams need not be looked at.</summary>
    [MethodImpl(Compile.AtStart)]
    private void FindAirborne(in AirborneFilter filter)
    {
        var cells = Cells;
        foreach (var i in _sparse)
        {
            _solid.AddIf(!IsFringe(cells[i]) && !filter.AreAlone(PointsOf(cells[i])), cells[i].Square);
        }

        foreach (var i in _sparse)
        {
            cells[i].IsOverhead = cells[i].IsAirborne = !IsFringe(cells[i]) && AreNeighboursAlone(cells[i], filter);
        }
    }

    [MethodImpl(Compile.AtStart)]
    private bool AreNeighboursAlone(in ObstacleCell cell, in AirborneFilter filter)
    {
        foreach (var run in new Window(Occupied, cell.Square - Fringe * Width - Fringe, 2 * Fringe + 1, 2 * Fringe + 1, Width))
        {
            foreach (ref readonly var other in Cells.Slice(run.First, run.Count))
            {
                if (!other.IsOverhead && other.Square != cell.Square && !filter.AreAlone(PointsOf(other)))
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>Whether something solid lies right beside a cell.</summary>
    [MethodImpl(Compile.Inline)]
    private bool IsFringe(in ObstacleCell cell)
    {
        var solid = 0UL;
        for (var row = -Fringe; row <= Fringe; row++)
        {
            solid |= _solid.From(cell.Square + row * Width - Fringe);
        }

        return (solid & ((2UL << (2 * Fringe)) - 1)) != 0;
    }
}
