using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models.Rectangle;
using static ExtentTracker.Core.Models.Rectangle.RearAxleMotion;

namespace ExtentTracker.Core.Tests.Models.Rectangle;

public sealed class RectangleJacobianTests
{
    [Theory]
    [InlineData(0.7, 1)]
    [InlineData(-0.3, -1)]
    [InlineData(0.004, 1)]
    [InlineData(0, 1)]
    public void Motion_and_range_rate_agree_with_central_differences(double yawRate, int front)
    {
        double[] state = [3, -2, 0.8, 2.2, 0.9, 7, yawRate, 0.3, 1.2];
        var (jacobian, row) = (new double[Dimension * Dimension], new double[Dimension]);
        Vec2 offset = new(1.5, -0.7), direction = Vec2.FromAngle(2);
        Step(state.ToArray(), 0.3, front, jacobian);
        RangeRate(state, front, offset, direction, row);

        for (var i = 0; i < Dimension; i++)
        {
            var element = i;
            AssertSlopes(jacobian[(i * Dimension)..((i + 1) * Dimension)], state, x =>
            {
                Step(x, 0.3, front, new double[jacobian.Length]);
                return x[element];
            });
        }

        AssertSlopes(row, state, x => RangeRate(x, front, offset, direction, new double[Dimension]));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Conditions_on_the_box_agree_with_central_differences(int side)
    {
        double[] box = [3, -2, 0.8, 2.2, 0.9];
        Vec2 point = new(5, 1), direction = Vec2.FromAngle(1.1 + side * Math.PI / 2);
        Func<BoundingBox, Condition>[] conditions = [b => b.Outside(side, point), b => b.Skew(side, direction), b => b.Beyond(direction, point, 0.4)];
        foreach (var condition in conditions)
        {
            Condition At(double[] x) => condition(new(new(x[0], x[1]), x[2], new(x[3], x[4])));

            var (_, byCentre, byYaw, byHalf) = At(box);
            AssertSlopes([byCentre.X, byCentre.Y, byYaw, byHalf.X, byHalf.Y], box, x => At(x).Value);
        }
    }

    [Fact]
    public void The_rear_axle_keeps_to_its_circle_and_the_centre_swings_outside_it()
    {
        // The axle starts at the origin, 1 m behind the centre, and drives a quarter of a circle of 5 m.
        double[] state = [1, 0, 0, 2, 0.9, 5, 1, 0, 0];
        Step(state, Math.PI / 2, 1, new double[Dimension * Dimension]);

        Assert.Equal((5, 6), (Math.Round(state[X], 9), Math.Round(state[Y], 9)));
    }

    private static void AssertSlopes(double[] slopes, double[] at, Func<double[], double> function)
    {
        const double Step = 1e-5;
        for (var j = 0; j < at.Length; j++)
        {
            double[] up = [.. at], down = [.. at];
            up[j] += Step;
            down[j] -= Step;
            Assert.Equal((function(up) - function(down)) / (2 * Step), slopes[j], 1e-6);
        }
    }
}
