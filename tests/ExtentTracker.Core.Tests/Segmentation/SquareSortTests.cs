using System.Numerics;
using ExtentTracker.Core.Segmentation;

namespace ExtentTracker.Core.Tests.Segmentation;

[Trait("Kind", "Kernel")]
public class SquareSortTests
{
    private const int Width = 64;

    [Theory]
    [InlineData(0)]
    [InlineData(37)]
    [InlineData(5003)]
    [InlineData(200_000)]
    public void Each_cell_holds_the_points_above_the_ground_in_its_square(int count)
    {
        var (random, cloud, options) = (new Random(count), new PlacedCloud(), new SegmentationOptions());
        cloud.Resize(count);
        for (var i = 0; i < count; i++)
        {
            // Half of the points stay in the square of the one before.
            (cloud.X[i], cloud.Y[i]) = i > 0 && random.Next(2) == 0 ? (cloud.X[i - 1], cloud.Y[i - 1]) : (random.Next(Width) + 0.5f, random.Next(Width) + 0.5f);
            (cloud.Z[i], cloud.GroundCell[i]) = (random.Next(7), random.Next(2));
        }

        var sort = new SquareSort(options, pitch: 1, Width);
        sort.Sort(cloud, [0, float.NaN], Vector2.Zero);

        var expected = Enumerable.Range(0, count)
            .Where(i => cloud.GroundCell[i] == 0 && cloud.Z[i] > options.GroundClearance && cloud.Z[i] < options.MaxHeight)
            .GroupBy(i => (int)cloud.Y[i] * Width + (int)cloud.X[i])
            .OrderBy(square => square.Key)
            .ToList();
        Assert.Equal(expected.Select(square => square.Key), sort.Squares.ToArray());
        Assert.Equal(expected.Select(square => square.ToArray()), Enumerable.Range(0, sort.Cells).Select(SourcesOf));
        Assert.Equal(expected.Select(SumOf), sort.Sums.ToArray());

        int[] SourcesOf(int cell) => [.. sort.Order.Slice(sort.Starts[cell], sort.Sums[cell].Count).ToArray().Order()];

        SquareSum SumOf(IEnumerable<int> points) => new()
        {
            Total = new(points.Sum(i => cloud.X[i]), points.Sum(i => cloud.Y[i]), 0, 0),
            Count = points.Count(),
            Lowest = points.Min(i => cloud.Z[i]),
            Highest = points.Max(i => cloud.Z[i]),
        };
    }
}
