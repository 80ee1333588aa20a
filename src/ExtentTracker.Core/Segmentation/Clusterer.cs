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
    private int[] _clusterOf = [];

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

    private void LinkToLaterSquares(Span<ObstacleCell> cells, int i)
    {
        ref var cell = ref cells[i];
        var range = cell.Position.Length();
        var sight = cell.Position / (range + 1e-6f);

        // Cell means lie up to a pitch further apart than their nearest points.
        var near = (float)options.Tolerance + grid.Pitch / 4;
        float across = near + AcrossPerMetre * range, along = near + AlongPerMetre * range, up = 2 * near + UpPerMetre * range;
        Vector2 toAlong = sight / along, toAcross = new Vector2(-sight.Y, sight.X) / across;
        var reachX = Math.Min((int)(new Vector2(sight.X * along, sight.Y * across).Length() / grid.Pitch + 0.7f), ObstacleGrid.Border);
        var reachY = Math.Min((int)(new Vector2(sight.Y * along, sight.X * across).Length() / grid.Pitch + 0.7f), ObstacleGrid.Border);
        var root = _sets.Find(i);
        for (var row = 0; row <= reachY; row++)
        {
            var first = row == 0 ? cell.Square + 1 : cell.Square + row * grid.Width - reachX;
            for (var bits = grid.OccupiedFrom(first) & ((1UL << (row == 0 ? reachX : 2 * reachX + 1)) - 1); bits != 0; bits &= bits - 1)
            {
                var j = grid.CellAt(first + BitOperations.TrailingZeroCount(bits));
                if (_sets.HasParent(j, root))
                {
                    continue;
                }

                ref var other = ref cells[j];
                var offset = other.Position - cell.Position;
                float a = offset.X * toAlong.X + offset.Y * toAlong.Y, b = offset.X * toAcross.X + offset.Y * toAcross.Y;
                if (a * a + b * b < 1 && !other.IsOverhead && float.MaxNative(other.Bottom - cell.Top, cell.Bottom - other.Top) < up)
                {
                    root = _sets.Union(root, j);
                }
            }
        }
    }
}
