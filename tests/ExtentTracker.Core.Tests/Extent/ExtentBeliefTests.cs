using ExtentTracker.Core.Extent;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Views;

namespace ExtentTracker.Core.Tests.Extent;

public sealed class ExtentBeliefTests
{
    private static readonly Vec3 Car = new(4.4, 1.8, 1.5);

    [Fact]
    public void The_unseen_length_is_laid_where_no_beam_has_passed()
    {
        var box = SeenFromBehind().Completed(Car, new(0.1, 0.01), new(1, 0)).Box;

        Assert.Equal(0.5, box.Reach(2), 0.01);
        Assert.Equal(3.9, box.Reach(0), 0.01);
        Assert.Equal(0, box.Centre.Y, 9);
        Assert.True(box.CentreVariance.X > 10 * box.CentreVariance.Y);
    }

    [Fact]
    public void Without_ends_a_box_grows_away_from_the_sensor()
    {
        var box = ExtentBelief.Of(new(default, new(1, 1, 1))).Completed(Car, default, new(-1, 0)).Box;

        Assert.InRange(box.Centre.X, -1.7, -1);
    }

    [Fact]
    public void A_quarter_turn_of_the_frame_swaps_length_and_width_and_leaves_the_box_on_the_body()
    {
        var extent = SeenFromBehind().Completed(Car, new(0.1, 0.01), new(1, 0));
        var turned = extent.Turned(Math.PI / 2);

        Assert.All([0, 1, 2, 3], side =>
        {
            Assert.Equal(extent.Box.Reach((side + 1) % 4), turned.Box.Reach(side), 9);
            Assert.Equal(extent[(side + 1) % 4].Least, turned[side].Least, 9);
        });
    }

    // A metre of a car's tail about the frame's origin, with its front in shadow.
    private static ExtentBelief SeenFromBehind()
    {
        var sides = default(FourEnds);
        (sides[0], sides[1]) = (new(new(0.5, 0), End.Unbounded), new(new(0, 0.9), 0.1));
        (sides[2], sides[3]) = (new(new(-0.5, 0), 0.06), new(new(0, -0.9), 0.1));
        return ExtentBelief.Of(default).Revised(new(sides, 0, 0, 1.5, 0.1), new(default, default, new(1, 0), 0), 0);
    }
}
