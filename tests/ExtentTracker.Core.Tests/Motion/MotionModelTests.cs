using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Motion;
using static ExtentTracker.Core.Motion.Kinematics;

namespace ExtentTracker.Core.Tests.Motion;

public sealed class MotionModelTests
{
    private const double Period = 0.3;

    [Theory]
    [InlineData(nameof(Gait.Rolls), 0.5)]
    [InlineData(nameof(Gait.Rolls), 0)]
    [InlineData(nameof(Gait.Walks), -0.5)]
    [InlineData(nameof(Gait.Flies), 0.5)]
    public void The_transitions_jacobian_matches_central_differences(string name, double yawRate)
    {
        double[] at = [1, 2, 7, -3, 0.4, yawRate, 1.5, -0.7, 0.3, 0.1];
        var (gait, jacobian) = (Enum.Parse<Gait>(name), new double[Size * Size]);
        MotionModel.Transition(at.ToArray(), Period, gait, jacobian);

        for (var i = 0; i < Size; i++)
        {
            FiniteDifferences.AssertGradient(jacobian[(i * Size)..((i + 1) * Size)], at, x => Advanced(x, gait)[i]);
        }
    }

    [Fact]
    public void The_slips_jacobian_matches_central_differences()
    {
        double[] at = [1, 2, 7, -3, 0.4, 0.2], row = new double[PoseSize];
        MotionModel.Slip(at, -1.1, row);

        FiniteDifferences.AssertGradient(row, at, x => MotionModel.Slip(x, -1.1, new double[PoseSize]));
    }

    [Fact]
    public void Turning_steers_a_rolling_body_and_not_a_walker()
    {
        double[] at = [0, 0, 9, 0, 0, 0.5, 0, 0, 0, 0];
        var (rolled, walked) = (Advanced(at, Gait.Rolls), Advanced(at, Gait.Walks));

        Assert.Equal(0.5 * Period, rolled[Yaw], 0.01);
        Assert.Equal(rolled[Yaw], new Vec2(rolled[Vx], rolled[Vy]).Angle, 1e-12);
        Assert.Equal(rolled[Yaw] / 2, new Vec2(rolled[X], rolled[Y]).Angle, 1e-12);
        Assert.Equal((9 * Period, 0, 9, 0, rolled[Yaw]), (walked[X], walked[Y], walked[Vx], walked[Vy], walked[Yaw]));
    }

    private static double[] Advanced(double[] at, Gait gait)
    {
        double[] x = [.. at];
        MotionModel.Transition(x, Period, gait, new double[Size * Size]);
        return x;
    }
}
