using ExtentTracker.Core.Dictionaries;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models.LinearSpline;
using MathNet.Numerics.Distributions;
using static ExtentTracker.Core.Tests.References.PlainSplineLikelihoods;

namespace ExtentTracker.Core.Tests.Models.Splines;

public sealed class LikelihoodTests
{
    private static readonly DictionaryShape Fighter = ShapeDictionary.BuiltIn("aircraft").Shapes.Single(shape => shape.Name == "swing_wing_fighter");
    private static readonly DictionaryShape Square = new([new(1, 1), new(-1, 1), new(-1, -1), new(1, -1)], 1) { Name = "square", Class = "crate" };

    [Theory, Trait("Kind", "Kernel")]
    [InlineData(1)]
    [InlineData(17)]
    [InlineData(150)]
    public void Both_likelihoods_agree_with_their_plain_forms_wherever_the_shape_is_placed(int count)
    {
        var random = new Random(count);
        var placement = new ShapePlacement(new(691_000, 5_334_000), Vec2.FromAngle(2), new(22, 18));
        var (stretch, surface) = (placement.Stretch(Fighter), new SurfaceLikelihood(Fighter, 100));
        var local = Stretched(random.GetItems(Fighter.Outline, count)).Select(v => v + Vec2.FromAngle(random.Next(7)) * random.NextDouble()).ToArray();
        var points = Array.ConvertAll(local, point => placement.Centre + point.OutOf(placement.Axis));

        Assert.Equal(Contour(Vectors(Stretched(Fighter.Outline.ToArray())), Vectors(local), 0.8), ContourLikelihood.Whole(Fighter, placement, points, 0.8), 1e-4 * count);
        Assert.Equal(Surface(Vectors(Stretched(surface.Particles)), Vectors(local), 0.8), surface.Of(placement, points, 0.8), 1e-4 * count);

        IEnumerable<Vec2> Stretched(IEnumerable<Vec2> vertices) => vertices.Select(v => new Vec2(v.X * stretch.X, v.Y * stretch.Y));
    }

    [Fact, Trait("Kind", "Kernel")]
    public void Each_density_integrates_to_one()
    {
        var surface = new SurfaceLikelihood(Square, 64);

        Assert.Equal(1, Integral(point => ContourLikelihood.Whole(Square, Upright(Square), [point], 0.2)), 1e-3);
        Assert.Equal(1, Integral(point => surface.Of(Upright(Square), [point], 0.2)), 1e-3);
        Assert.Equal(1 + 36 * ContourLikelihood.StrayDensity, Integral(point => ContourLikelihood.Facing(Square, Upright(Square), [point], new(9, 4), 0.2)), 1e-3);

        static double Integral(Func<Vec2, double> log) => Enumerable.Range(0, 3600).Sum(i => Math.Exp(log(new(i % 60 * 0.1 - 3, i / 60 * 0.1 - 3)))) * 0.01;
    }

    [Fact]
    public void Particles_lie_inside_a_concave_shape_and_balance_at_its_centroid()
    {
        var particles = new SurfaceLikelihood(Fighter, 1024).Particles.ToList();

        Assert.All(particles, particle => Assert.True(Outlines.SignedDistance(Fighter.Outline, particle) < 1e-5));
        Assert.Equal(0, (particles.Aggregate((a, b) => a + b) / particles.Count - Fighter.AreaCentroid).Length, 0.03);
    }

    [Fact]
    public void Only_edges_that_face_the_sensor_explain_a_point()
    {
        Assert.True(ContourLikelihood.Facing(Square, Upright(Square), [new(1, 0)], new(10, 0), 0.1) > 0);
        Assert.Equal(Math.Log(ContourLikelihood.StrayDensity), ContourLikelihood.Facing(Square, Upright(Square), [new(-1, 0)], new(10, 0), 0.1), 1e-6);
    }

    [Fact]
    public void A_sensor_above_the_object_sees_every_edge() =>
        Assert.True(ContourLikelihood.Facing(Square, Upright(Square), [new(-1, 0), new(1, 0)], default, 0.1) > -2);

    [Fact]
    public void Many_points_of_one_view_count_no_more_than_a_few()
    {
        Assert.Equal(Of(8), Of(400), 1e-6);

        static double Of(int count) => ContourLikelihood.Facing(Square, Upright(Square), [.. Enumerable.Repeat(new Vec2(1.1, 0), count)], new(10, 0), 0.1);
    }

    [Fact, Trait("Kind", "Kernel")]
    public void A_far_point_leaves_the_logarithm_finite() =>
        Assert.Equal(Math.Log(ContourLikelihood.LeastDensity), ContourLikelihood.Whole(Fighter, Upright(Fighter), [new(5e4, -3e4)], 0.1), 1e-3);

    [Fact]
    public void Cardinality_is_binomial_and_falls_without_vanishing_beyond_its_trials()
    {
        Assert.Equal(Binomial.PMFLn(0.72, 16, 11), Shaper.Cardinality(11, 16, 0.72), 1e-9);
        Assert.InRange(Shaper.Cardinality(20, 16, 0.72), -100, Shaper.Cardinality(17, 16, 0.72) - 1);
    }

    private static ShapePlacement Upright(DictionaryShape shape) => new(default, new(1, 0), shape.Size.Xy);
}
