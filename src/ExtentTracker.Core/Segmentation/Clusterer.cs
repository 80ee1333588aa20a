using System.Numerics;
using System.Runtime.CompilerServices;
using ExtentTracker.Core.Numerics;

namespace ExtentTracker.Core.Segmentation;

/// <summary>
/// Links obstacle cells into connected clusters. The tolerance grows with range, and faster along the line of sight than
/// across it, because neighbouring beams land far apart on a surface seen at a grazing angle.
/// </summary>
internal sealed class Clusterer(ObstacleGrid grid, SegmentationOptions options)
{
    /// <summary>The growth of the tolerance: two beams of a 0.2 degree lidar across, and a ring and a bit of a 32-ring one upwards.</summary>
    private const float AcrossPerMetre = 0.007f, AlongPerMetre = 0.018f, UpPerMetre = 0.02f;

    /// <summary>Reaches are worked out this many at a time, so that their roots and divisions overlap.</summary>
    private const int Batch = 64;

    private readonly DisjointSets _sets = new();
    private int[] _clusterOf = Prefaulted.Array<int>(1 << 15);

    [MethodImpl(Compile.AtStart)]
    public void Cluster(Clusters clusters)
    {
        var cells = grid.Cells;
        _sets.Reset(cells.Length);
        if (_clusterOf.Length < cells.Length)
        {
            _clusterOf = new int[2 * cells.Length];
        }

        Span<Reach> reaches = stackalloc Reach[Batch];
        for (var next = 0; next < cells.Length;)
        {
            foreach (ref var reach in reaches[..Prepare(cells, ref next, reaches)])
            {
                LinkToLaterSquares(cells, reach);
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

    [MethodImpl(Compile.AtStart)]
    private int Prepare(ReadOnlySpan<ObstacleCell> cells, ref int next, Span<Reach> reaches)
    {
        // Cell means lie up to a pitch further apart than their nearest points.
        var (near, perMetre, count, i) = ((float)options.Tolerance + grid.Pitch / 4, 1 / grid.Pitch, 0, next);
        for (; i < cells.Length && count < reaches.Length; i++)
        {
            var range = cells[i].Position.Length();
            var sight = cells[i].Position / (range + 1e-6f);
            Vector2 sideways = new(-sight.Y, sight.X), along = new(near + AlongPerMetre * range), across = new(near + AcrossPerMetre * range);
            var squares = Vector2.SquareRoot(sight * sight * along * along + sideways * sideways * across * across) * perMetre;
            squares = Vector2.MinNative(squares + new Vector2(0.6f), new(ObstacleGrid.Border));
            reaches[count] = new(i, sight / along, sideways / across, 2 * near + UpPerMetre * range, float.ConvertToIntegerNative<int>(squares.X), float.ConvertToIntegerNative<int>(squares.Y));
            count += cells[i].IsOverhead ? 0 : 1;
        }

        next = i;
        return count;
    }

    [MethodImpl(Compile.AtStart)]
    private void LinkToLaterSquares(ReadOnlySpan<ObstacleCell> cells, in Reach reach)
    {
        ref readonly var cell = ref cells[reach.Cell];
        var (root, grounded, occupied) = (_sets.Find(reach.Cell), grid.Grounded, grid.Occupied);
        var wholeRow = (1UL << (2 * reach.Columns + 1)) - 1;
        var mask = wholeRow << (reach.Columns + 1) & wholeRow;

        // Whatever it could reach in later rows is nearer still to the cell right above it.
        var rows = reach.Rows;
        if ((grounded.From(cell.Square + grid.Width) & 1) != 0 && occupied.NumberOf(cell.Square + grid.Width) is var above && reach.Takes(cell, cells[above]))
        {
            (root, rows) = (_sets.Join(root, above), 0);
        }

        for (int row = 0, first = cell.Square - reach.Columns; row <= rows; row++, first += grid.Width, mask = wholeRow)
        {
            for (var bits = grounded.From(first) & mask; bits != 0;)
            {
                var j = occupied.NumberOf(first + BitOperations.TrailingZeroCount(bits));
                var linked = _sets.ParentOf(j) == root;
                if (!linked && reach.Takes(cell, cells[j]))
                {
                    (root, linked) = (_sets.Join(root, j), true);
                }

                // Squares side by side link up among themselves, so one link serves for a whole run of them.
                bits &= linked ? bits + (bits & (0 - bits)) : bits - 1;
            }
        }
    }

    /// <summary>The ellipse around a cell within which it links, and the squares that this spans.</summary>
    private readonly record struct Reach(int Cell, Vector2 ToAlong, Vector2 ToAcross, float Up, int Columns, int Rows)
    {
        [MethodImpl(Compile.Inline)]
        public bool Takes(in ObstacleCell cell, in ObstacleCell other)
        {
            var offset = other.Position - cell.Position;
            float along = offset.X * ToAlong.X + offset.Y * ToAlong.Y, across = offset.X * ToAcross.X + offset.Y * ToAcross.Y;
            return along * along + across * across < 1 & float.MaxNative(other.Bottom - cell.Top, cell.Bottom - other.Top) < Up;
        }
    }
}
