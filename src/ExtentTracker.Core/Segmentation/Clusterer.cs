using System.Numerics;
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

    private readonly DisjointSets _sets = new();
    private int[] _clusterOf = new int[1 << 15];

    public void Cluster(Clusters clusters)
    {
        var cells = grid.Cells;
        _sets.Reset(cells.Length);
        if (_clusterOf.Length < cells.Length)
        {
            _clusterOf = new int[2 * cells.Length];
        }

        for (var i = 0; i < cells.Length; i++)
        {
            if (!cells[i].IsOverhead)
            {
                LinkToLaterSquares(cells, i);
            }
        }

        // A set's root is its lowest member, so it is numbered before the others ask.
        var count = 0;
        for (var i = 0; i < cells.Length; i++)
        {
            var root = _sets.Find(i);
            _clusterOf[i] = cells[i].IsOverhead ? -1 : root == i ? count++ : _clusterOf[root];
        }

        clusters.Assign(_clusterOf.AsSpan(0, cells.Length), count);
    }

    private int Squares(float a, float b) => float.ConvertToIntegerNative<int>(MathF.Sqrt(a * a + b * b) / grid.Pitch + 0.6f);

    private void LinkToLaterSquares(Span<ObstacleCell> cells, int i)
    {
        ref var cell = ref cells[i];
        var range = cell.Position.Length();
        var sight = cell.Position / (range + 1e-6f);

        // Cell means lie up to a pitch further apart than their nearest points.
        var near = (float)options.Tolerance + grid.Pitch / 4;
        float across = near + AcrossPerMetre * range, along = near + AlongPerMetre * range, up = 2 * near + UpPerMetre * range;
        Vector2 toAlong = sight / along, toAcross = new Vector2(-sight.Y, sight.X) / across;
        var reachX = Math.Min(Squares(sight.X * along, sight.Y * across), ObstacleGrid.Border);
        var reachY = Math.Min(Squares(sight.Y * along, sight.X * across), ObstacleGrid.Border);
        var root = _sets.Find(i);
        var (width, mask) = (grid.Width, (1UL << (2 * reachX + 1)) - 1);
        for (int row = 0, first = cell.Square - reachX; row <= reachY; row++, first += width)
        {
            for (var bits = grid.GroundedFrom(first) & (row == 0 ? mask << (reachX + 1) & mask : mask); bits != 0;)
            {
                var j = grid.CellAt(first + BitOperations.TrailingZeroCount(bits));
                var linked = _sets.HasParent(j, root);
                if (!linked)
                {
                    ref var other = ref cells[j];
                    var offset = other.Position - cell.Position;
                    float a = offset.X * toAlong.X + offset.Y * toAlong.Y, b = offset.X * toAcross.X + offset.Y * toAcross.Y;
                    linked = a * a + b * b < 1 & float.MaxNative(other.Bottom - cell.Top, cell.Bottom - other.Top) < up;
                    root = linked ? _sets.Union(root, j) : root;
                }

                // Squares side by side link up among themselves, so one link serves for a whole run of them.
                bits &= linked ? bits + (bits & (0 - bits)) : bits - 1;
            }
        }
    }
}
