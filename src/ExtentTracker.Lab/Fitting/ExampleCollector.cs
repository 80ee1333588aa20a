using ExtentTracker.Core;
using ExtentTracker.Core.Classification;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Tracks;
using ExtentTracker.Lab.Evaluation;

namespace ExtentTracker.Lab.Fitting;

/// <summary>Pairs a tracker's tracks with labels, scan by scan, and keeps their features as the classifier had them.</summary>
/// <param name="options">The tracker's.</param>
/// <param name="rules">Where there are labels.</param>
/// <param name="isComplete">Whether no road user can have been overlooked by the labels.</param>
internal sealed class ExampleCollector(TrackerOptions options, ScoringRules rules, bool isComplete)
{
    /// <summary>A track's lidar returns, and its radar returns, centre on a label's box to within this, m.</summary>
    private const double LidarMargin = 0.3, RadarMargin = 1;

    /// <summary>A track that is longer by this than its label's diagonal holds something else as well, m.</summary>
    private const double Excess = 0.6;

    /// <summary>The share of road users that a recording's labels leave out, as when they were drawn from a camera that could not see them.</summary>
    private const double Overlooked = 0.1;

    /// <summary>One track's scans are much alike, so no more than these are kept.</summary>
    private const int MostOfOneTrack = 5;

    private readonly Candidates _candidates = new(options.LinearSpline.GetDictionary(), options.Classification.Excluded);
    private readonly List<(long Track, Example Example)> _found = [];

    /// <summary>The labels' classes that the dictionary lacks. Their tracks are left out.</summary>
    public SortedSet<string> Strangers { get; } = new(StringComparer.Ordinal);

    /// <summary>A track counts as its number of scans, as it does when it is scored.</summary>
    public IEnumerable<Example> Examples =>
        from found in _found
        group found.Example by (found.Track, found.Example.Class) into track
        let scans = track.ToList()
        let kept = Math.Min(scans.Count, MostOfOneTrack)
        from i in Enumerable.Range(0, kept)
        select scans[(2 * i + 1) * scans.Count / (2 * kept)] with { Weight = (double)scans.Count / kept };

    public void Add(Tracker tracker, in Scan scan, ObjectFrame labels)
    {
        var (time, sensor) = (scan.Time, scan.Kind);
        var seen = tracker.Tracks.ToArray().Where(track => track is { IsConfirmed: true, IsOversize: false, IsOnEgo: false } && track.Existence.SeenAt == time);
        foreach (var tracks in seen.GroupBy(track => LabelOf(track, labels, sensor)))
        {
            foreach (var (rank, track) in tracks.OrderByDescending(track => track.Cells).Index())
            {
                // What has travelled is a road user, even if it has no label.
                var isOverlooked = tracks.Key is null && !isComplete && track.Motion.HasMoved;
                if (!isOverlooked && rules.Covers(new(track.Id, ObjectBox.Unknown, track.Centre.WithZ(0), 0, default, default), labels.Area))
                {
                    Add(track, sensor, tracks.Key, isFragment: rank > 0);
                }
            }
        }
    }

    private static ObjectBox? LabelOf(Track track, ObjectFrame labels, SensorKind sensor)
    {
        var (centre, margin) = sensor == SensorKind.Radar ? (track.Centre, RadarMargin) : (track.SeenCentre, LidarMargin);
        var (nearest, clearance) = (labels.Objects.MinBy(Outside), track.Appearance.Values[(int)Feature.Clearance]);
        return nearest is not null && Outside(nearest) < margin && !(nearest.Size.Z > 0 && clearance > nearest.Size.Z) ? nearest : null;

        double Outside(ObjectBox label)
        {
            var (x, y) = (centre - label.Centre.Xy).Into(Vec2.FromAngle(label.Yaw));
            return Math.Max(Math.Abs(x) - label.Size.X / 2, Math.Abs(y) - label.Size.Y / 2);
        }
    }

    private void Add(Track track, SensorKind sensor, ObjectBox? label, bool isFragment)
    {
        var index = label is null ? 0 : _candidates.Classes.ToList().IndexOf(label.Class.ToLowerInvariant());
        if (index < 0)
        {
            Strangers.Add(label!.Class);
            return;
        }

        var traits = track.Traits(default, 0) with { Lengthwise = track.Class.Lengthwise };
        if (_candidates.Match(traits) == 0)
        {
            return;
        }

        var (values, open) = (_candidates.Describe(track.Appearance), new List<Option>());
        foreach (var of in _candidates.Open)
        {
            _candidates.Compare(of, ref values);
            open.Add(new(of, (float)Math.Log(_candidates.Sizes.Weights[of]), values));
        }

        // Where its size rules its class out, all that can be learnt is not to give it another.
        var isMerged = label is not null && traits.Extent.Longer.Least > label.Size.Xy.Length + Excess;
        var example = new Example(track.Appearance.Sensor ?? sensor, [.. open], index, isFragment || isMerged || !_candidates.Open.Contains(index));
        _found.Add((track.Id, example with { Overlooked = label is null && !isComplete ? Overlooked : 0 }));
    }
}
