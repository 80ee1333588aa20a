using ExtentTracker.Core.Extent;

namespace ExtentTracker.Core.Tests.Extent;

public class IntervalTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void A_box_hangs_on_the_end_that_was_seen_however_much_of_the_rest_shows(double seen)
    {
        var (middle, variance) = new Interval(10, 10 + seen, 0, Ends.Unbounded).Place(4, expected: 15);

        Assert.Equal(12, middle, 1e-9);
        Assert.InRange(variance, 0, 0.01);
    }

    [Fact]
    public void With_neither_end_seen_the_box_stays_where_it_was_and_the_fix_is_vague()
    {
        var (middle, variance) = new Interval(10, 11, Ends.Unbounded, Ends.Unbounded).Place(4, expected: 11.3);

        Assert.Equal(11.3, middle, 1e-9);
        Assert.InRange(variance, 1, 10);
    }

    [Fact]
    public void A_hidden_part_keeps_its_size_and_only_free_space_shrinks_it()
    {
        Dimension hidden = new(4.4, 4.6), empty = hidden;
        for (var scan = 0; scan < 20; scan++)
        {
            (hidden, empty) = (hidden.Revised(2, Ends.Unbounded, bestView: false, sparse: false), empty.Revised(2, 2.2, bestView: false, sparse: false));
        }

        Assert.InRange(hidden.Least, 4.25, 4.4);
        Assert.InRange(empty.Least, 2, 2.3);
    }
}
