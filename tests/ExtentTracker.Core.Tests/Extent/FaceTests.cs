using ExtentTracker.Core.Extent;
using ExtentTracker.Core.Views;

namespace ExtentTracker.Core.Tests.Extent;

public sealed class FaceTests
{
    private static readonly Bound Sharp = new(2, 2.1), Hidden = new(2, End.Unbounded), Spray = new(3, 3.1);

    [Fact]
    public void An_end_that_one_view_showed_gives_way_and_one_that_many_showed_holds()
    {
        Assert.InRange(After(Seen(1), Hidden, 20).Bound.Most, 3.5, End.Unbounded);
        Assert.Equal(Bound.Seen, After(Seen(10), Hidden, 20).Bound.Slack, 0.05);
    }

    [Fact]
    public void One_view_does_not_move_a_firm_face_and_several_do()
    {
        Assert.Equal(Sharp, After(Seen(10), Spray, 1).Bound);
        Assert.Equal(3, After(Seen(10), Spray, 10).Bound.Least, 0.05);
    }

    [Fact]
    public void An_end_that_returns_have_passed_is_given_up() =>
        Assert.InRange(After(Seen(1), new(2.8, End.Unbounded), 1).Bound.Slack, 10, End.Unbounded);

    private static Face Seen(int views) => After(new(Sharp, 0, 1), Sharp, views - 1);

    private static Face After(Face face, Bound view, int times) => Enumerable.Range(0, times).Aggregate(face, (before, _) => before.Revised(view, 0, 0));
}
