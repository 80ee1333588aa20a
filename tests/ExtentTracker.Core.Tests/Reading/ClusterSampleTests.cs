using System.Numerics;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Reading;
using ExtentTracker.Core.Segmentation;
using static ExtentTracker.Core.Tests.References.RandomCells;

namespace ExtentTracker.Core.Tests.Reading;

[Trait("Kind", "Kernel")]
public class ClusterSampleTests
{
    public static TheoryData<int, float> Sizes => new() { { 1, 1 }, { 7, 1 }, { 37, 2 }, { 900, 5 }, { 60_000, 22 } };

    [Theory]
    [MemberData(nameof(Sizes))]
    public void Its_extremes_are_those_of_its_points_one_by_one(int count, float side)
    {
        var sample = SampleOf(Scatter(new(count), count, 20, 9, side));
        var (points, axis, outermost) = (PlansOf(sample), Vec2.FromAngle(0.7), new Vec2[4]);

        sample.Outermost(axis, outermost);

        for (var face = 0; face < 4; face++, axis = axis.Left)
        {
            var reaches = points.ConvertAll(point => point.Widen().Dot(axis));
            Assert.Equal(reaches.Max(), outermost[face].Dot(axis), 1e-4);
            Assert.InRange(points.Min(point => (point.Widen() - outermost[face]).Length), 0, 2e-3);
            Assert.Equal(reaches.Count(reach => reach > reaches.Max() - 0.3), sample.Points.CountBeyond(axis.Narrow(), (float)reaches.Max() - 0.3f));
        }
    }

    [Theory]
    [MemberData(nameof(Sizes))]
    public void Its_silhouette_covers_the_bearings_of_its_points_and_no_others(int count, float side)
    {
        var sample = SampleOf(Scatter(new(count), count, 20, 9, side));
        var angles = PlansOf(sample).ConvertAll(point => point.Widen().Angle);

        for (var angle = -Math.PI; angle < Math.PI; angle += 0.0101)
        {
            Assert.Equal(angle > angles.Min() && angle < angles.Max(), sample.Silhouette.Covers((Vec2.FromAngle(angle) * 5).Narrow()));
        }
    }

    [Fact]
    public void A_thinned_contour_keeps_both_ends_and_leaves_out_a_roof_that_shows_between_two_firings()
    {
        // Forty bearings a degree apart. Every third meets only the roof, a metre behind the side.
        var firings = Enumerable.Range(0, 40).Select(i => Vec2.FromAngle(double.DegreesToRadians(i - 20)) * (i % 3 == 1 ? 11 : 10)).ToList();
        var sample = SampleOf(firings.ConvertAll(place => new ObstaclePoint((float)place.X, (float)place.Y, 1, 0)));

        sample.TraceContour();

        var contour = sample.Contour.ToArray().Select(index => sample.Points.PlanOf(index).Widen()).ToList();
        Assert.Equal(ClusterSample.MaxContour, contour.Count);
        Assert.Equal(contour.OrderBy(point => point.Angle), contour);
        Assert.Equal(firings[0].Angle, contour[0].Angle, 1e-5);
        Assert.Equal(firings[^1].Angle, contour[^1].Angle, 1e-5);

        // Taken evenly, a third would be on the roof. Only those that have a place to themselves may be.
        Assert.InRange(contour.Count(point => point.Length > 10.5), 0, ClusterSample.MaxContour / 6);
    }

    private static List<Vector2> PlansOf(ClusterSample sample) => [.. Enumerable.Range(0, sample.Points.Length).Select(sample.Points.PlanOf)];

    /// <summary>Of all the points as one cluster.</summary>
    private static ClusterSample SampleOf(List<ObstaclePoint> points)
    {
        var clusters = new Clusters(GridOf(points));
        clusters.Assign(new int[clusters.Grid.Cells.Length], 1);
        var sample = new ClusterSample(clusters);
        sample.Gather([0], default, default);
        return sample;
    }
}
