using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Tests.Models.Contract;

namespace ExtentTracker.Core.Tests.Motion;

public sealed class RollingMotionTests
{
    private const double Period = 0.3, Speed = 9, Heading = 0.7, TurnRate = 0.5;

    private static double[] Rolling => [1, 2, Speed * Math.Cos(Heading), Speed * Math.Sin(Heading), Heading, TurnRate];

    [Theory]
    [InlineData(6, true, 0.5)]
    [InlineData(6, true, 0)]
    [InlineData(6, false, 0.5)]
    [InlineData(7, true, -0.5)]
    [InlineData(7, false, 0.5)]
    public void The_transitions_jacobian_matches_finite_differences(int n, bool rolls, double yawRate)
    {
        var at = new[] { 1, 2, 7, -3, 0.4, yawRate, 1.5 }[..n];
        var jacobian = new double[n * n];
        RollingMotion.Transition(at.ToArray(), Period, rolls, jacobian);

        for (var i = 0; i < n; i++)
        {
            FiniteDifferences.AssertGradient(jacobian[(i * n)..((i + 1) * n)], at, x => Advanced(x, rolls)[i]);
        }
    }

    [Fact]
    public void The_slips_jacobian_matches_finite_differences()
    {
        double[] at = [1, 2, 7, -3, 0.4, 0.2], row = new double[6];
        RollingMotion.Slip(at, row);

        FiniteDifferences.AssertGradient(row, at, x => RollingMotion.Slip(x, new double[6]));
    }

    [Fact]
    public void The_jacobian_of_a_late_point_matches_finite_differences()
    {
        var (point, normal, row) = (new Vec2(3, 1), Vec2.FromAngle(2), new double[6]);
        Frame(Rolling).FillRow(Frame(Rolling).Local(point, 0.08), 0.08, normal, row);

        FiniteDifferences.AssertGradient(row, Rolling, x => -normal.Dot(Frame(x).Local(point, 0.08)));

        static BodyFrame Frame(double[] x) => new(new(x[0], x[1]), new(x[2], x[3]), Vec2.FromAngle(x[4]), x[5]);
    }

    [Fact]
    public void Without_slip_it_is_the_constant_turn_rate_and_velocity_model()
    {
        var (next, turned) = (Advanced(Rolling, true), Heading + TurnRate * Period);

        Assert.Equal(1 + Speed / TurnRate * (Math.Sin(turned) - Math.Sin(Heading)), next[0], 1e-12);
        Assert.Equal(2 + Speed / TurnRate * (Math.Cos(Heading) - Math.Cos(turned)), next[1], 1e-12);
        Assert.Equal(0, (new Vec2(next[2], next[3]) - Vec2.FromAngle(turned) * Speed).Length, 1e-12);
    }

    [Fact]
    public void With_a_speed_rate_it_is_the_two_to_one_model_by_tustins_rule()
    {
        var next = Advanced([.. Rolling, 2], true);
        var (before, after) = (Vec2.FromAngle(Heading) * Speed, Vec2.FromAngle(Heading + TurnRate * Period) * (Speed + 2 * Period));

        Assert.Equal(0, (new Vec2(next[0] - 1, next[1] - 2) - (before + after) * (Period / 2)).Length, 1e-12);
        Assert.Equal(0, (new Vec2(next[2], next[3]) - after).Length, 1e-12);
    }

    [Fact]
    public void One_misread_position_is_reported_but_hardly_changes_the_velocity()
    {
        var (subject, motion) = (new Subject(), new RollingMotion(new(RollingMotion.PoseSize), 1, 0.25));
        motion.Start(subject.Known with { PositionCovariance = Sym2.Isotropic(0.003), VelocityCovariance = Sym2.Isotropic(0.1) });
        motion.Predict(0.1, subject.Size.X);

        var surprise = motion.UpdatePosition(motion.Position + new Vec2(2, 0), Sym2.Isotropic(0.01), 0);

        Assert.InRange(surprise, 100, 200);
        Assert.InRange((motion.Velocity - subject.VelocityAt(0)).Length, 0, 0.2);
    }

    private static double[] Advanced(double[] x, bool rolls)
    {
        RollingMotion.Transition(x, Period, rolls, new double[x.Length * x.Length]);
        return x;
    }
}
