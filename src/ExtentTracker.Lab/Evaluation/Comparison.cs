using ExtentTracker.Core.Association;

namespace ExtentTracker.Lab.Evaluation;

/// <summary>The labels and tracks of one scan, as a metric sees them: every one of them counts.</summary>
internal sealed record Comparison(IReadOnlyList<ObjectBox> Labels, IReadOnlyList<ObjectBox> Tracks)
{
    /// <summary>The one-to-one pairs, as indices, with the greatest total gain. A pair with no gain is never made.</summary>
    public List<(int Label, int Track)> BestPairs(Func<int, int, double> gain)
    {
        var worthwhile = (
            from i in Enumerable.Range(0, Labels.Count)
            from j in Enumerable.Range(0, Tracks.Count)
            let worth = gain(i, j)
            where worth > 0
            select (Label: i, Track: j, Gain: worth)).ToList();

        // The solver takes costs that are not negative: each is what a label forgoes of the greatest gain.
        var greatest = worthwhile.Select(pair => pair.Gain).DefaultIfEmpty().Max();
        var assignment = new OptimalAssignment();
        assignment.Reset(Labels.Count, Tracks.Count);
        worthwhile.ForEach(pair => assignment.Allow(pair.Label, pair.Track, greatest - pair.Gain));
        assignment.Solve(unpairedCost: greatest);
        return [.. Enumerable.Range(0, Labels.Count).Select(i => (Label: i, Track: assignment.ColumnOf(i))).Where(pair => pair.Track >= 0)];
    }
}
