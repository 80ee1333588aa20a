using System.Text;
using ExtentTracker.Core.Dictionaries;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models;
using ExtentTracker.Core.Models.LinearSpline;
using ExtentTracker.Core.Tests.Models.Contract;
using ExtentTracker.Core.Tests.Motion;

namespace ExtentTracker.Core.Tests.Models.Splines;

public sealed class LinearSplineTests
{
    private const string Twins = """
        version: 1
        shapes:
          - {name: bright, height: 1, outline: [[5, 5], [-5, 5]], mirror: true}
          - {name: dull, height: 1, outline: [[5, 5], [-5, 5]], mirror: true, reflectivity: 0.3}
        """;

    private static LinearSplineOptions TwinOptions => new LinearSplineOptions { Dictionary = "twins.yaml" }.Load(_ => Encoding.UTF8.GetBytes(Twins));

    [Theory]
    [InlineData(18, 0)]
    [InlineData(5, 1)]
    public void The_number_of_returns_tells_equal_outlines_apart_by_reflectivity(int returns, int expected)
    {
        var shaper = new Shaper(TwinOptions with { Resolution = 5 });
        shaper.Start([0, 0]);

        shaper.Update([Fit(0), Fit(1)]);

        Assert.InRange(shaper.Probabilities[expected], 0.99, 1);

        double Fit(int shape) => shaper.LogLikelihood(shape, new(default, new(1, 0), new(10, 10)), new Vec2[returns], 1);
    }

    [Fact]
    public void The_classifier_mixes_then_weighs_and_can_change_its_mind()
    {
        var shaper = new Shaper(TwinOptions with { Persistence = 0.9 });
        shaper.Start([0, -5000]);

        shaper.Update([-2000, -2000 + Math.Log(27)]);

        Assert.Equal((1, 0.75), (shaper.Mode, Math.Round(shaper.Probabilities[1], 9)));
    }

    [Theory]
    [InlineData(4.4, 1.8, "car")]
    [InlineData(12, 2.55, "bus")]
    [InlineData(0.6, 0.55, "pedestrian")]
    public void An_object_seen_from_one_side_gets_the_shape_of_its_class(double length, double width, string expected)
    {
        var subject = new Subject { Size = new(length, width, 1.7), Speed = 1.5 };

        Assert.Equal(expected, ((LinearSplineModel)subject.Track(ModelKind.Named("linear_spline"), 20).Model).Shape.Class);
    }

    [Theory]
    [InlineData(8)]
    [InlineData(-8)]
    public void The_nose_leads_whichever_way_the_x_axis_points(double speed)
    {
        var mesh = new Mesh();
        new Subject { Speed = speed }.Track(ModelKind.Named("linear_spline"), 10).BuildMesh(mesh);
        var vertices = mesh.Vertices.ToArray();

        Assert.True(WidthAtEnd(speed) < WidthAtEnd(-speed));

        double WidthAtEnd(double direction) => Math.Abs(vertices.MaxBy(vertex => vertex.X * direction).Y);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_pose_follows_the_slope_of_the_returns_likelihood(bool fromContour)
    {
        const double Noise = 0.8;
        var shape = ShapeDictionary.BuiltIn("aircraft").Shapes.Single(shape => shape.Name == "multirole_fighter");
        var surface = new SurfaceLikelihood(shape, 8000);
        Vec2[] points = [new(-13, 1), new(6, 1.5), new(7, -7), new(-4, -1.2), new(14, 2)];
        var slope = new ScatterSources(shape, fromContour ? Scattering.Contour : Scattering.Surface).Weigh(new(default, new(-1, 0), shape.Size.Xy), points, Noise).Gradient;

        FiniteDifferences.AssertGradient([slope.X, slope.Y, slope.Z / 10], [0, 0, 0], LogLikelihood, step: 0.01, tolerance: 0.1);

        // The turn is in tenths of a radian, which move these points about as far as the other steps do.
        double LogLikelihood(double[] pose)
        {
            var placement = new ShapePlacement(new(pose[0], pose[1]), -Vec2.FromAngle(pose[2] / 10), shape.Size.Xy);
            return fromContour ? ContourLikelihood.Whole(shape, placement, points, Noise) : surface.Of(placement, points, Noise);
        }
    }

    [Fact]
    public void Returns_from_behind_the_near_side_are_not_part_of_the_outline()
    {
        Vec2[] points = [.. from depth in new[] { 0.3, -0.9, -0.2 } from i in Enumerable.Range(0, 30) select new Vec2(i * 0.14 - 2, depth)];

        var count = VisibleOutline.Extract(points, new(0, -15));

        Assert.Equal(VisibleOutline.Sectors, count);
        Assert.All(points[..count], point => Assert.Equal(-0.9, point.Y));
    }
}
