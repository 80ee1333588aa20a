using ExtentTracker.Core.Evidence;

namespace ExtentTracker.Core.Tests.Evidence;

public sealed class LengthwiseTests
{
    [Fact]
    public void What_has_crept_a_long_way_lies_along_its_travel_as_surely_as_what_is_fast()
    {
        var fast = Lengthwise.OfMover(new(10, 0), hasTravelled: false);

        Assert.Equal(fast, Lengthwise.OfMover(new(1, 0), hasTravelled: true));
        Assert.Equal(-fast, Lengthwise.OfMover(new(0, 1), hasTravelled: true));
        Assert.InRange(Lengthwise.OfMover(new(1, 0), hasTravelled: false), 1, fast / 2);
    }
}
