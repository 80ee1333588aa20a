using ExtentTracker.Core;
using ExtentTracker.Lab.Evaluation;

namespace ExtentTracker.Lab.Reports;

/// <summary>Compares each scan's objects with its labels, by the rules of <c>evaluate</c>.</summary>
internal sealed class TruthCheck
{
    private readonly Dictionary<long, ObjectFrame> _waiting = [];
    private readonly Dictionary<long, long> _lastTrackOf = [];
    private readonly List<MatchedFrame> _compared = [];

    public bool HasLabels { get; private set; }

    /// <summary>How many scans had labels.</summary>
    public int Scans => _compared.Count;

    /// <summary>The fixed frame that the labels name, if any.</summary>
    public string? Frame { get; private set; }

    public IReadOnlyList<Figure> Scores => Scans > 0 ? Scorecard.Of(_compared) : [];

    /// <summary>What is wrong in a scan, in words, and how badly. To miss something, or to call a mover standing, is worst.</summary>
    public static (double Weight, string Text) FaultsOf(MatchedFrame frame)
    {
        (int Count, double Weight, string Name)[] faults =
        [
            (frame.Labels.Count - frame.Matches.Count, 3, "missed"),
            (frame.Matches.Count(match => match.Label.IsMover && match.Track.Velocity.Length <= match.Label.Velocity.Length / 2), 3, "too slow"),
            (frame.Strays.Count(track => track.IsMover) + frame.Matches.Count(match => match.Label.Velocity.Length == 0 && match.Track.IsMover), 2, "falsely moving"),
            (frame.Matches.Count(match => match.IsSwitch), 2, "changed id"),
            (frame.Strays.Count(track => !track.IsMover), 0.5, "on no label"),
        ];
        var offset = frame.Matches.Select(match => match.CentreError).DefaultIfEmpty().Max();
        var words = faults.Where(fault => fault.Count > 0).Select(fault => $"{fault.Count} {fault.Name}").DefaultIfEmpty(FormattableString.Invariant($"a centre {offset:0.0} m off"));
        return (faults.Sum(fault => fault.Count * fault.Weight) + offset, string.Join(", ", words));
    }

    /// <summary>Before the scan is compared; any thread may.</summary>
    public void Add(ObjectFrame labels)
    {
        lock (_waiting)
        {
            (_waiting[SlotOf(labels.Stamp)], HasLabels, Frame) = (labels, true, labels.Frame ?? Frame);
        }
    }

    /// <summary>Null for a scan without labels.</summary>
    public MatchedFrame? Compare(long stamp, IEnumerable<TrackedObject> objects)
    {
        if (Take(stamp / 1e9) is not { } labels)
        {
            return null;
        }

        var tracks = objects.Select(ObjectBox.Of);
        _compared.Add(MatchedFrame.Of(labels, [.. tracks], new ScoringRules(), _lastTrackOf));
        return _compared[^1];
    }

    private static long SlotOf(double stamp) => (long)Math.Floor(stamp / MatchedFrame.StampTolerance);

    private ObjectFrame? Take(double stamp)
    {
        lock (_waiting)
        {
            for (var slot = SlotOf(stamp) - 1; slot <= SlotOf(stamp) + 1; slot++)
            {
                if (_waiting.TryGetValue(slot, out var labels) && Math.Abs(labels.Stamp - stamp) < MatchedFrame.StampTolerance)
                {
                    _waiting.Remove(slot);
                    return labels;
                }
            }

            return null;
        }
    }
}
