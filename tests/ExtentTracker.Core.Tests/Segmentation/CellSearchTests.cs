using System.Numerics;
using ExtentTracker.Core.Numerics;
using ExtentTracker.Core.Segmentation;
using static ExtentTracker.Core.Tests.References.RandomCells;

namespace ExtentTracker.Core.Tests.Segmentation;

[Trait("Kind", "Kernel")]
public class CellSearchTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(300)]
    [InlineData(20_000)]
    public void A_window_gives_each_cell_in_it_once_and_none_from_beyond_its_squares(int points)
    {
        var grid = GridOf(Scatter(new(points), points, 10, -3, side: points == 1 ? 1 : 12));
        var (middle, half) = (new Vector2(10, -3), new Vector2(4, 1.5f));

        var found = new List<(int Cell, Vector2 Position)>();
        foreach (var run in grid.CellsWithin(middle - half, middle + half))
        {
            var lanes = grid.Columns.From(run.First);
            for (var lane = 0; lane < Vector<int>.Count; lane++)
            {
                found.AddRange(run.IsInside[lane] == 0 ? [] : [(run.Indices[lane], new(lanes.X[lane], lanes.Y[lane]))]);
            }
        }

        var cells = grid.Cells.ToArray().Select((cell, index) => (Cell: index, cell.Position)).ToList();
        Assert.NotEmpty(found);
        Assert.Distinct(found);
        Assert.Superset(Within(half), found.ToHashSet());
        Assert.Subset(Within(half + new Vector2(grid.Pitch)), found.ToHashSet());

        HashSet<(int, Vector2)> Within(Vector2 reach) => [.. cells.Where(cell => Vector2.LessThanAll(Vector2.Abs(cell.Position - middle), reach))];
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Sets_joined_a_vector_at_a_time_are_the_connected_parts(int seed)
    {
        const int Members = 500;
        var (random, sets) = (new Random(seed), new DisjointSets());
        var lowest = Enumerable.Range(0, Members).ToArray();
        sets.Reset(Members);
        for (var member = 0; member < Members - 1; member++)
        {
            var first = random.Next(member + 1, Math.Min(member + 20, Members));
            var lanes = Enumerable.Range(first, Vector<int>.Count).Select(other => other < Members && random.Next(Vector<int>.Count) == 0 ? -1 : 0).ToArray();
            var root = sets.JoinLater(sets.Find(member), member, first, new(lanes));

            var joined = Enumerable.Range(first, lanes.Length).Where(other => lanes[other - first] != 0).Append(member).Select(other => lowest[other]).ToList();
            lowest = Array.ConvertAll(lowest, set => joined.Contains(set) ? joined.Min() : set);
            Assert.Equal(lowest[member], root);
        }

        Assert.Equal(lowest, Enumerable.Range(0, Members).Select(sets.Find));
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(400_000, 1)]
    public void An_empty_scan_has_no_cluster_and_a_field_of_more_cells_than_there_was_room_for_has_one(int points, int expected)
    {
        var clusters = new Clusters(GridOf(Scatter(new(1), points, 0, 0, side: 40)));

        new Clusterer(clusters.Grid, new()).Cluster(clusters);

        Assert.Equal(points > 0, clusters.Grid.Cells.Length > ObstacleGrid.TypicalCells);
        Assert.Equal(expected, clusters.Count);
    }

    [Theory]
    [InlineData(5, 0, 400)]
    [InlineData(-20, 20, 250)]
    [InlineData(0, 60, 100)]
    public void Near_cells_share_a_cluster_and_none_is_far_from_the_rest_of_its_own(float x, float y, int points)
    {
        var options = new SegmentationOptions();
        var crowns = Scatter(new(1), points, x, y, side: 12, bottom: 3, top: 3.2f);
        var clusters = new Clusters(GridOf([.. Scatter(new(2), points, x, y, side: 12), .. crowns]));
        new Clusterer(clusters.Grid, options).Cluster(clusters);

        var cells = clusters.Grid.Cells.ToArray();
        var members = Enumerable.Range(0, clusters.Count).SelectMany(cluster => clusters.CellsOf(cluster).ToArray().Select(cell => (Cluster: cluster, cells[cell].Position))).ToList();
        Assert.Equal(cells.Count(cell => !cell.IsOverhead), members.Count);
        Assert.InRange(clusters.Count, 5, members.Count - 20);
        foreach (var (cluster, position) in members)
        {
            // Along the line of sight, the tolerance grows by 1.8 % of the range.
            var farthest = options.Tolerance + clusters.Grid.Pitch + 0.018 * position.Length();
            var others = members.Where(other => other.Position != position).ToLookup(other => other.Cluster == cluster, other => Vector2.Distance(other.Position, position));
            Assert.True(others[false].Min() > options.Tolerance);
            Assert.True(others[true].DefaultIfEmpty().Min() < farthest);
        }
    }
}
