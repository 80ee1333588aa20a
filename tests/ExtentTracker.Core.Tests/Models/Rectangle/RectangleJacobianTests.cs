using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models.Rectangle;
using ExtentTracker.Core.Tests.Motion;

namespace ExtentTracker.Core.Tests.Models.Rectangle;

public sealed class RectangleJacobianTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Conditions_on_the_box_agree_with_central_differences_of_the_state(int side)
    {
        const double Time = 0.06;
        double[] state = [3, -2, 7, 1, 0.8, 0.4, 1, -1, 0.2, 0.1, 3.1, 0.4, 1.3, 1.4];
        Vec2 point = new(5, 1), direction = Vec2.FromAngle(1.1 + side * Math.PI / 2);
        Func<BoundingBox, Condition>[] conditions = [b => b.Outside(side, point), b => b.Skew(side, direction), b => b.Beyond(direction, point, 0.4)];
        foreach (var condition in conditions)
        {
            var row = At(state).Row(condition(At(state).BoxAt(Time)), Time, new double[state.Length]).ToArray();
            FiniteDifferences.AssertGradient(row, state, x => condition(At(x).BoxAt(Time)).Value);
        }
    }

    private static RectangleBelief At(double[] state)
    {
        var belief = new RectangleBelief();
        state.CopyTo(belief.State.Mean);
        return belief;
    }
}
