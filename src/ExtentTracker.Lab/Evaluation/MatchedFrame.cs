using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Lab.Evaluation;

/// <summary>A label that counts, and its track. It is a switch if the label last had another track.</summary>
internal sealed record Match(ObjectBox Label, ObjectBox Track, bool IsSwitch)
{
    public double CentreError => Label.DistanceTo(Track);

    /// <summary>In degrees, taking front and back as alike.</summary>
    public double YawError => double.RadiansToDegrees(Angles.Wrap(Label.Yaw - Track.Yaw, Math.PI));

    public double VelocityError => (Label.Velocity - Track.Velocity).Length;
}

/// <summary>One scan, reduced to the labels that count and the tracks that can be judged.</summary>
/// <param name="Labels">The labels that count.</param>
/// <param name="Matches">Those of them that have a track.</param>
/// <param name="Strays">Tracks on no label, where there would be one, that move or claim a class. The rest are walls and bushes, which have no labels.</param>
internal sealed record MatchedFrame(IReadOnlyList<ObjectBox> Labels, IReadOnlyList<Match> Matches, IReadOnlyList<ObjectBox> Strays)
{
    /// <summary>Lines of the two files belong together when their stamps are closer than this, s.</summary>
    public const double StampTolerance = 0.005;

    public IReadOnlyList<ObjectBox> Tracks { get; } = [.. Matches.Select(match => match.Track), .. Strays];

    /// <summary>One frame for each line of truth. A line with no tracks line counts as a scan with no tracks.</summary>
    public static List<MatchedFrame> Of(IReadOnlyList<ObjectFrame> truth, IReadOnlyList<ObjectFrame> tracks, ScoringRules rules)
    {
        var lastTrackOf = new Dictionary<long, long>();
        return [.. truth.Zip(Align(truth, tracks), (labels, line) => Of(labels, line?.Objects ?? [], rules, lastTrackOf))];
    }

    /// <summary>For each line of truth, the last line of tracks with its stamp.</summary>
    public static IEnumerable<ObjectFrame?> Align(IReadOnlyList<ObjectFrame> truth, IReadOnlyList<ObjectFrame> tracks)
    {
        var slots = tracks.Index().ToLookup(line => Slot(line.Item));
        return truth.Select(labels => Enumerable.Range(-1, 3)
            .SelectMany(step => slots[Slot(labels) + step])
            .Where(line => Math.Abs(line.Item.Stamp - labels.Stamp) < StampTolerance)
            .OrderBy(line => line.Index)
            .LastOrDefault().Item);

        static long Slot(ObjectFrame frame) => (long)Math.Floor(frame.Stamp / StampTolerance);
    }

    /// <summary>A label keeps its track for as long as it admits it; the others pair off nearest first.</summary>
    public static MatchedFrame Of(ObjectFrame truth, IReadOnlyList<ObjectBox> tracks, ScoringRules rules, Dictionary<long, long> lastTrackOf)
    {
        var candidates =
            from label in truth.Objects
            from track in tracks
            where label.Admits(track)
            let last = lastTrackOf.TryGetValue(label.Id, out var id) ? id : (long?)null
            orderby last != track.Id, label.DistanceTo(track)
            select new Match(label, track, last is not null && last != track.Id);
        var byLabel = new Dictionary<long, Match>();
        var taken = new HashSet<long>();
        foreach (var match in candidates.ToList())
        {
            if (!taken.Contains(match.Track.Id) && byLabel.TryAdd(match.Label.Id, match))
            {
                taken.Add(match.Track.Id);
                lastTrackOf[match.Label.Id] = match.Track.Id;
            }
        }

        var counted = truth.Objects.Where(label => rules.Counts(label, truth.Area)).ToList();
        return new(
            counted,
            [.. counted.Where(label => byLabel.ContainsKey(label.Id)).Select(label => byLabel[label.Id])],
            [.. tracks.Where(track => !taken.Contains(track.Id) && rules.Covers(track, truth.Area) && (track.IsMover || track.Class != ObjectBox.Unknown))]);
    }
}
