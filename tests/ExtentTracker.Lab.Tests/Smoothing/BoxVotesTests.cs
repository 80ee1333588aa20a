using ExtentTracker.Lab.Smoothing;

namespace ExtentTracker.Lab.Tests.Smoothing;

public sealed class BoxVotesTests
{
    private static readonly Cuboid Car = new(new(0, 0, 0.75), 0.1, new(4.5, 1.8, 1.5));

    [Fact]
    public void Scans_in_which_it_had_merged_with_a_neighbour_are_outvoted() =>
        Assert.Equal(Car, Median((Car, 1, 5), (new(new(2.5, 0, 0.75), 0.2, new(9.5, 1.9, 1.5)), 1, 3)));

    [Fact]
    public void Boxes_that_lie_crosswise_to_the_best_view_have_no_vote() =>
        Assert.Equal(Car, Median((Car with { Yaw = 1.6, Centre = new(1, 1, 0.75) }, 1, 20), (Car, 5, 1)));

    [Fact]
    public void A_close_look_outlasts_any_number_of_distant_ones() =>
        Assert.Equal(Car, Median((Car, 200, 1), (Car with { Size = new(3, 1.8, 1.5) }, 1, 1000)));

    private static Cuboid Median(params (Cuboid Box, double Weight, int Times)[] views)
    {
        var votes = new BoxVotes();
        foreach (var view in views.SelectMany(view => Enumerable.Repeat(view, view.Times)))
        {
            votes.Add(view.Box, view.Weight);
        }

        return votes.Median();
    }
}
