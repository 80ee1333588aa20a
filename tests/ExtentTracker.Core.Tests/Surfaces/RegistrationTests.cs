using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Surfaces;
using ExtentTracker.Core.Tests.Models.Contract;

namespace ExtentTracker.Core.Tests.Surfaces;

public sealed class RegistrationTests
{
    private static readonly Subject Corner = new() { From = new(8, 7), Heading = 0.1, Speed = 0, HasEnds = false };

    [Theory]
    [InlineData(0.15, -0.1, 0)]
    [InlineData(-0.05, 0.1, 0.03)]
    [InlineData(0.5, 0.3, 0)]
    public void It_recovers_the_displacement_of_a_corner(double x, double y, double turn)
    {
        var moved = Corner with { From = Corner.From + new Vec2(x, y), Heading = Corner.Heading + turn };
        var kinematics = Registered(Corner, moved);

        Assert.InRange((kinematics.Position - moved.From).Length, 0, 0.04);
        Assert.Equal(moved.Heading, kinematics.Axis.Angle, 0.015);
        Assert.InRange(kinematics.PositionCovariance.Trace, 1e-4, 0.01);
    }

    [Fact]
    public void It_measures_across_a_flat_wall_and_says_nothing_along_it()
    {
        var wall = Corner with { From = new(0, 7), Heading = 0, Size = new(6, 0.3, 1.5) };
        var kinematics = Registered(wall, wall with { From = new(0.2, 7.1) });

        Assert.Equal(7.1, kinematics.Position.Y, 0.02);
        Assert.InRange(kinematics.PositionCovariance.Yy, 0, 0.005);
        Assert.InRange(kinematics.PositionCovariance.Xx, 0.9 * 0.25, 0.25);
    }

    private static Kinematics Registered(Subject before, Subject after)
    {
        var (kinematics, memory) = (new Kinematics(), new SurfaceMemory());
        kinematics.Start(before.Known with { PositionCovariance = Sym2.Isotropic(0.25) }, MotionNoise.Of(new()));
        for (var scan = 0; scan < 5; scan++)
        {
            memory.Add(before.See(scan).Points, kinematics.Frame, before.Size);
        }

        Registration.Apply(kinematics, memory, after.See(5).View, default);
        return kinematics;
    }
}
