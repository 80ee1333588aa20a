using System.Numerics;
using System.Runtime.CompilerServices;
using ExtentTracker.Core.Numerics;
using Lanes = System.Numerics.Vector<float>;

namespace ExtentTracker.Core.Segmentation;

/// <summary>
/// Links obstacle cells into connected clusters. The tolerance grows with range, and faster along the line of sight than
/// across it, because neighbouring beams land far apart on a surface seen at a grazing angle.
/// </summary>
internal sealed class Clusterer(ObstacleGrid grid, SegmentationOptions options)
{
    /// <summary>The growth of the tolerance: two beams of a 0.2 degree lidar across, and a ring and a bit of a 32-ring one upwards.</summary>
    private const float AcrossPerMetre = 0.007f, AlongPerMetre = 0.018f, UpPerMetre = 0.02f;

    private readonly DisjointSets _sets = new();
    private int[] _clusterOf = Prefaulted.Array<int>(ObstacleGrid.TypicalCells);

    [MethodImpl(Compile.AtStart)]
    public void Cluster(Clusters clusters)
    {
        var cells = grid.Cells;
        _sets.Reset(cells.Length);
        if (_clusterOf.Length < cells.Length)
        {
            _clusterOf = new int[2 * cells.Length];
        }

        for (var first = 0; first < cells.Length; first += Lanes.Count)
        {
            var lanes = grid.Columns.From(first);
            var reaches = ReachesOf(lanes);
            for (var low = (new CellRun(first, cells.Length).IsInside & ~lanes.IsOverhead).Bits(); low != 0; low &= low - 1)
            {
                var lane = BitOperations.TrailingZeroCount(low);
                LinkToLaterSquares(first + lane, cells[first + lane], reaches, lane);
            }
        }

        // A set's root is its lowest member, so it is numbered before the others ask.
        var count = 0;
        for (var i = 0; i < cells.Length; i++)
        {
            var parent = _sets.ParentOf(i);
            _clusterOf[i] = cells[i].IsOverhead ? -1 : parent == i ? count++ : _clusterOf[parent];
        }

        clusters.Assign(_clusterOf.AsSpan(0, cells.Length), count);
    }

    [MethodImpl(Compile.Inline)]
    private Reaches ReachesOf(CellLanes cells)
    {
        // Cell means lie up to a pitch further apart than their nearest points.
        var near = new Lanes((float)options.Tolerance + grid.Pitch / 4);
        var range = Vector.SquareRoot(cells.DistanceSquared(default));
        Lanes x = cells.X / (range + new Lanes(1e-6f)), y = cells.Y / (range + new Lanes(1e-6f));
        Lanes along = near + range * AlongPerMetre, across = near + range * AcrossPerMetre;
        return new(x / along, y / along, -y / across, x / across, near * 2 + range * UpPerMetre, Squares(x * along, y * across), Squares(y * along, x * across));
    }

    /// <summary>How many squares an ellipse spans to either side, along an axis on which its own two have these lengths.</summary>
    [MethodImpl(Compile.Inline)]
    private Vector<int> Squares(Lanes a, Lanes b) =>
        Vector.ConvertToInt32Native(Vector.MinNative(Vector.SquareRoot(a * a + b * b) / grid.Pitch + new Lanes(0.6f), new(ObstacleGrid.Border)));

    [MethodImpl(Compile.AtStart)]
    private void LinkToLaterSquares(int index, in ObstacleCell cell, in Reaches reaches, int lane)
    {
        var reach = new Reach(cell, reaches, lane);
        var (root, columns) = (_sets.Find(index), reaches.Columns[lane]);

        // Whatever it could reach in later rows is nearer still to the cell right above it.
        var (rows, above) = (reaches.Rows[lane], grid.Occupied.NumberOf(cell.Square + grid.Width));
        if (grid.Occupied.Contains(cell.Square + grid.Width) && reach.Takes(grid.Columns.From(above))[0] != 0)
        {
            (root, rows) = (_sets.Join(root, above), 0);
        }

        foreach (var run in new Window(grid.Occupied, cell.Square - columns, 2 * columns + 1, rows + 1, grid.Width))
        {
            var isLater = run.IsInside & Vector.GreaterThan(run.Indices, new(index));
            root = _sets.JoinLater(root, index, run.First, reach.Takes(grid.Columns.From(run.First)) & isLater);
        }
    }

    /// <summary>In each lane, the ellipse around a cell within which it links, as two rows that map it to the unit circle; how far up it links; and the squares that this spans.</summary>
    private readonly record struct Reaches(Lanes AlongX, Lanes AlongY, Lanes AcrossX, Lanes AcrossY, Lanes Up, Vector<int> Columns, Vector<int> Rows);

    /// <summary>That of one cell, in every lane.</summary>
    private readonly struct Reach
    {
        private readonly Lanes _x, _y, _bottom, _top, _up, _alongX, _alongY, _acrossX, _acrossY;

        [MethodImpl(Compile.Inline)]
        public Reach(in ObstacleCell cell, in Reaches reaches, int lane)
        {
            (_x, _y, _bottom, _top, _up) = (new(cell.Position.X), new(cell.Position.Y), new(cell.Bottom), new(cell.Top), new(reaches.Up[lane]));
            (_alongX, _alongY, _acrossX, _acrossY) = (new(reaches.AlongX[lane]), new(reaches.AlongY[lane]), new(reaches.AcrossX[lane]), new(reaches.AcrossY[lane]));
        }

        [MethodImpl(Compile.Inline)]
        public Vector<int> Takes(CellLanes others)
        {
            Lanes x = others.X - _x, y = others.Y - _y, along = x * _alongX + y * _alongY, across = x * _acrossX + y * _acrossY;
            return (along * along + across * across).Below(1) & Vector.LessThan(Vector.MaxNative(others.Bottom - _top, _bottom - others.Top), _up) & ~others.IsOverhead;
        }
    }
}
