using ExtentTracker.Core.Models.RectangleRbpf;
using ExtentTracker.Core.Tests.Models.Contract;
using static ExtentTracker.Core.Models.Rectangle.RearAxleMotion;

namespace ExtentTracker.Core.Tests.Models.RectangleRbpf;

public sealed class ParticleSetTests
{
    private readonly ParticleSet _set = new(new() { Rectangle = new() { Particles = 1000 } });

    public ParticleSetTests()
    {
        _set.Start(new Subject().Known);
        _set.DrawMotion();
    }

    [Fact]
    public void Drawing_spreads_the_particles_and_keeps_the_sets_mean_and_variance()
    {
        Assert.Equal(8, _set.Merged.State[Speed], 9);
        Assert.Equal(0.25, _set.Merged.State.Covariance(Speed, Speed), 0.02);
        Assert.Equal(0.125, _set.Edit()[0].State.Covariance(Speed, Speed), 9);
    }

    [Theory]
    [InlineData(4, false)]
    [InlineData(0.01, true)]
    public void It_resamples_only_when_few_particles_count_and_keeps_its_mean(double variance, bool resamples)
    {
        foreach (var (i, particle) in _set.Edit().ToArray().Index())
        {
            _set.Weigh(i, Math.Pow(particle.State[Speed] - 8.4, 2) / variance);
        }

        var (mean, effective) = (_set.Merged.State[Speed], _set.EffectiveSize);

        Assert.Equal(resamples, _set.ResampleIfDegenerate());
        Assert.Equal(resamples ? 1000 : effective, _set.EffectiveSize, 6);
        Assert.Equal(mean, _set.Merged.State[Speed], 0.01);
        Assert.Equal(8 + 0.4 * 0.125 / (0.125 + variance), mean, 0.02);
    }
}
