using ExtentTracker.Core.Segmentation;

namespace ExtentTracker.Core.Tests.References;

/// <summary>Obstacle grids for the tests of what searches and samples them.</summary>
internal static class RandomCells
{
    /// <summary>Over level ground at the sensor's height.</summary>
    public static ObstacleGrid GridOf(IReadOnlyList<ObstaclePoint> points)
    {
        var cloud = new PlacedCloud();
        cloud.Resize(points.Count);
        for (var i = 0; i < points.Count; i++)
        {
            (cloud.X[i], cloud.Y[i], cloud.Z[i]) = (points[i].X, points[i].Y, points[i].Z);
        }

        var grid = new ObstacleGrid(new(), cloud);
        grid.Fill([0], default, new PolarBins(), keepsLoneReturns: true);
        return grid;
    }

    /// <summary>Spread evenly over a square about a place, and between two heights.</summary>
    public static List<ObstaclePoint> Scatter(Random random, int count, float x, float y, float side, float bottom = 0.5f, float top = 1) =>
    [
        .. from _ in Enumerable.Range(0, count)
           select new ObstaclePoint(x + side * (random.NextSingle() - 0.5f), y + side * (random.NextSingle() - 0.5f), float.Lerp(bottom, top, random.NextSingle()), 0),
    ];
}
