using CsCheck;
using ExtentTracker.Core.Extent;
using ExtentTracker.Core.Views;

namespace ExtentTracker.Core.Tests.Extent;

public sealed class BoundTests
{
    private static readonly Bound Car = new(4.4, 4.6);

    [Fact]
    public void A_view_cut_short_by_occlusion_changes_nothing() => Assert.Equal(Car, After(Car, new(2, End.Unbounded), 20, 0));

    [Fact]
    public void Free_space_shrinks_it_but_one_view_does_not_decide()
    {
        Assert.InRange(After(Car, new(2, 2.1), 1, 0).Least, 3, 4.4);
        Assert.Equal(2, After(Car, new(2, 2.1), 20, 0).Least, 0.05);
    }

    [Fact]
    public void Returns_beyond_it_make_it_grow() => Assert.Equal(6, After(Car, new(6, End.Unbounded), 20, 0).Least, 0.01);

    [Fact]
    public void What_views_no_longer_confirm_is_forgotten_if_asked() => Assert.Equal(2, After(Car, new(2, End.Unbounded), 60, 0.1).Least, 0.01);

    [Fact]
    public void The_least_never_passes_the_most() =>
        Gen.Select(Gen.Double[-5, 20], Gen.Double[0, 60], Gen.Double[0, 1]).Array[1, 10].Sample(
            views => views.Aggregate(Bound.Unknown, (bound, view) => bound.Revised(new(view.Item1, view.Item1 + view.Item2), view.Item3)).Slack >= 0,
            seed: "0N0XIzNsQ0O2");

    private static Bound After(Bound bound, Bound view, int times, double forgetting) =>
        Enumerable.Range(0, times).Aggregate(bound, (before, _) => before.Revised(view, forgetting));
}
