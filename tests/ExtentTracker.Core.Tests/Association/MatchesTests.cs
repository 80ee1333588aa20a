using ExtentTracker.Core.Association;

namespace ExtentTracker.Core.Tests.Association;

public sealed class MatchesTests
{
    [Fact]
    public void A_merge_that_is_turned_round_gives_the_part_all_items_of_the_whole()
    {
        var matches = new Matches();
        matches.Reset(tracks: 3, items: 3);
        matches.Pair(track: 0, item: 0);
        matches.Join(track: 0, item: 2);
        matches.Pair(track: 2, item: 1);
        matches.Merge(whole: 0, part: 1);

        matches.Reverse(0);
        matches.Link(tracks: 3);

        Assert.Equal([(1, 0)], matches.Merges.ToArray());
        Assert.Equal([[], [0, 2], [1]], Enumerable.Range(0, 3).Select(track => matches.ItemsOf(track).ToArray()));
    }
}
