using ExtentTracker.Lab.Smoothing;

namespace ExtentTracker.Lab.Tests.Smoothing;

public sealed class StructureIdsTests
{
    private static readonly Cuboid Bush = new(new(5, 5, 0.5), 0, new(2, 1, 1));

    [Theory]
    [InlineData(0.3, 2, 1)]
    [InlineData(3, 2, 2)]
    [InlineData(0.3, 11, 2)]
    public void What_appears_where_something_lately_vanished_gets_its_id(double shift, double seconds, long expected)
    {
        var ids = Counting();
        ids.Assign(new Dictionary<long, Cuboid> { [40] = Bush }, 0);
        ids.Assign(new Dictionary<long, Cuboid>(), 0.1);

        var later = ids.Assign(new Dictionary<long, Cuboid> { [41] = Bush with { Centre = new(5 + shift, 5, 0.5) } }, seconds);

        Assert.Equal(expected, later[41]);
    }

    [Fact]
    public void Two_parts_of_what_vanished_do_not_share_its_id()
    {
        var ids = Counting();
        ids.Assign(new Dictionary<long, Cuboid> { [40] = Bush }, 0);

        var parts = ids.Assign(new Dictionary<long, Cuboid> { [41] = Bush, [42] = Bush }, 0.1);

        Assert.Equal([1, 2], parts.Values.Order());
    }

    private static StructureIds Counting()
    {
        var last = 0L;
        return new(() => ++last);
    }
}
