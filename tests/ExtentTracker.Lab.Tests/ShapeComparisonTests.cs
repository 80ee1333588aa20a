using ExtentTracker.Lab.Metrics;
using ExtentTracker.Lab.Simulation;

namespace ExtentTracker.Lab.Tests;

public class ShapeComparisonTests
{
    [Theory]
    [InlineData("gp3d")]
    [InlineData("bspline")]
    public void A_shape_learned_in_passing_fits_a_car_better_than_even_its_true_box(string model)
    {
        var scores = ShapeComparison.Measure(model, Shapes.Car(), seeds: 1);

        Assert.Equal(6, scores.Samples);
        Assert.True(scores.Mesh > Math.Max(scores.Box, scores.TrueBox) + 0.03, $"{scores}");
    }
}
