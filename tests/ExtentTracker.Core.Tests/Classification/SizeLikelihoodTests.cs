using System.Numerics;
using ExtentTracker.Core.Classification;

namespace ExtentTracker.Core.Tests.Classification;

[Trait("Kind", "Kernel")]
public class SizeLikelihoodTests
{
    private static readonly SizePrior Car = new(Vector.Create(4.5f), Vector.Create(1 / 0.4f));

    [Fact]
    public void Bounds_that_leave_everything_open_favour_nothing() => Assert.Equal(1, Odds(0, 60, leak: 0), 0.001);

    [Fact]
    public void Bounds_one_deviation_to_either_side_hold_two_thirds_of_the_prior()
    {
        var ofUnknown = Math.Log((4.9 + 0.2) / (4.1 + 0.2)) / Math.Log(100);

        Assert.Equal(0.683, Odds(4.1, 4.9, leak: 0) * ofUnknown, 0.025);
    }

    [Theory]
    [InlineData(1e-3)]
    [InlineData(1e-9)]
    public void What_is_far_too_short_keeps_the_chance_that_its_bound_is_wrong_however_small_that_is(double leak)
    {
        var ofUnknown = leak + Math.Log((1.3 + 0.2) / (0.3 + 0.2)) / Math.Log(100);

        Assert.Equal(1, Odds(0.3, 1.3, leak) * ofUnknown / leak, 0.001);
    }

    [Fact]
    public void What_is_twice_as_long_cannot_be_a_car() => Assert.Equal(0, Odds(9, 60, leak: 0.01));

    private static double Odds(double least, double most, double leak) => new SizeLikelihood(new(least, most), error: 0, leak).Odds(Car)[0];
}
