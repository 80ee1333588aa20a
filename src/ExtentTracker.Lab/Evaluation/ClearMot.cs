namespace ExtentTracker.Lab.Evaluation;

/// <summary>Bernardin and Stiefelhagen, Evaluating Multiple Object Tracking Performance: The CLEAR MOT Metrics.</summary>
internal sealed class ClearMot
{
    private double _distance;

    public int Labels { get; private set; }

    public int Misses { get; private set; }

    public int FalsePositives { get; private set; }

    public int Mismatches { get; private set; }

    public double? Mota => 1 - Figure.Ratio(Misses + FalsePositives + Mismatches, Labels);

    /// <summary>The mean distance between matched centres, m.</summary>
    public double? Motp => Figure.Ratio(_distance, Labels - Misses);

    public void AddSequence(IEnumerable<Comparison> frames)
    {
        var lastTrackOf = new Dictionary<long, long>();
        var standing = new HashSet<(long Label, long Track)>();
        foreach (var frame in frames)
        {
            var pairs = Correspondences(frame, standing);
            Labels += frame.Labels.Count;
            Misses += frame.Labels.Count - pairs.Count;
            FalsePositives += frame.Tracks.Count - pairs.Count;
            standing.Clear();
            foreach (var (label, track) in pairs)
            {
                _distance += label.DistanceTo(track);
                Mismatches += lastTrackOf.GetValueOrDefault(label.Id, track.Id) == track.Id ? 0 : 1;
                lastTrackOf[label.Id] = track.Id;
                standing.Add((label.Id, track.Id));
            }
        }
    }

    /// <summary>The previous scan's pairs hold while they are valid. Of the rest, as many are paired as can be, at the least total distance.</summary>
    private static List<(ObjectBox Label, ObjectBox Track)> Correspondences(Comparison frame, HashSet<(long, long)> standing)
    {
        var kept = (
            from label in frame.Labels
            from track in frame.Tracks
            where standing.Contains((label.Id, track.Id)) && label.Admits(track)
            select (Label: label, Track: track)).ToList();
        var rest = new Comparison([.. frame.Labels.Except(kept.Select(pair => pair.Label))], [.. frame.Tracks.Except(kept.Select(pair => pair.Track))]);
        var pairWorth = rest.Labels.Sum(label => 2 + label.Size.X);
        var fresh = rest.BestPairs((i, j) => rest.Labels[i].Admits(rest.Tracks[j]) ? pairWorth - rest.Labels[i].DistanceTo(rest.Tracks[j]) : 0);
        return [.. kept, .. fresh.Select(pair => (rest.Labels[pair.Label], rest.Tracks[pair.Track]))];
    }
}
