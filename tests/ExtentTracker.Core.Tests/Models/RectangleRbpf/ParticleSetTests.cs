using ExtentTracker.Core.Models.Rectangle;
using ExtentTracker.Core.Models.RectangleRbpf;
using static ExtentTracker.Core.Motion.Kinematics;

namespace ExtentTracker.Core.Tests.Models.RectangleRbpf;

public sealed class ParticleSetTests
{
    private readonly RectangleBelief _belief = new();

    public ParticleSetTests()
    {
        for (var i = 0; i < RectangleBelief.Dimension; i++)
        {
            _belief.State.Reset(i, i == Vx ? 8 : 0, 0.25);
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(7)]
    [InlineData(100)]
    public void Drawing_spreads_the_particles_and_keeps_the_sets_mean_and_variance(int count)
    {
        var set = new ParticleSet(count);
        Assert.Equal(0.125, set.DrawFrom(_belief)[0].State.Covariance(Vx, Vx), 9);

        set.MergeInto(_belief);
        Assert.Equal(8, _belief.State[Vx], 9);
        Assert.Equal(0.25, _belief.State.Covariance(Vx, Vx), 9);
        Assert.Equal(0.25, _belief.State.Covariance(YawRate, YawRate), 9);
    }

    [Theory]
    [InlineData(4)]
    [InlineData(0.01)]
    public void Weighted_particles_give_the_kalman_filters_posterior(double variance)
    {
        var set = new ParticleSet(1000);
        foreach (var (i, particle) in set.DrawFrom(_belief).ToArray().Index())
        {
            set.Weigh(i, particle.State.Update([0, 0, 1], 8.4 - particle.State[Vx], variance));
        }

        set.MergeInto(_belief);
        Assert.Equal(8 + 0.4 * 0.25 / (0.25 + variance), _belief.State[Vx], 0.002);
        Assert.Equal(1, _belief.State.Covariance(Vx, Vx) * (1 / 0.25 + 1 / variance), 0.02);
    }
}
