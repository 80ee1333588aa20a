using System.Numerics;
using ExtentTracker.Core.Numerics;

namespace ExtentTracker.Core.Tests.Numerics;

[Trait("Kind", "Kernel")]
public class NormalEquations4Tests
{
    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(40)]
    public void The_covariance_is_the_inverse_of_the_information(int residuals)
    {
        var (random, equations, prior) = (new Random(residuals), default(NormalEquations4), Matrix4x4.CreateScale(0.5f, 2, 30));
        for (var i = 0; i < residuals; i++)
        {
            equations.Add(new Vector4(random.NextSingle(), random.NextSingle(), random.NextSingle(), random.NextSingle()) - new Vector4(0.5f), 0, 100);
        }

        Assert.True(equations.TryFindCovariance(prior, out var covariance));

        var error = covariance * (equations.Information + prior) - Matrix4x4.Identity;
        Assert.All(Enumerable.Range(0, 4), row => Assert.InRange(error.GetRow(row).Length(), 0, 1e-4));
    }

    [Fact]
    public void An_unknown_that_nothing_measures_has_no_covariance()
    {
        var equations = default(NormalEquations4);
        equations.Add(Vector4.UnitX, 1, 1);

        Assert.False(equations.TryFindCovariance(default, out _));
    }
}
