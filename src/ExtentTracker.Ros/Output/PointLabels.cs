using ExtentTracker.Core;
using ExtentTracker.Ros.Serialization;

namespace ExtentTracker.Ros.Output;

/// <summary>What the tracker made of each point of the latest scan: an object's id, or one of these constants, or less for a point that it ignored.</summary>
internal sealed class PointLabels
{
    public const long Untracked = 0, Ground = -1;

    private Sequence<long> _labels;

    /// <summary>Valid until the next call.</summary>
    public ReadOnlySpan<long> Of(Tracker tracker, int count)
    {
        var labels = _labels.Resize(count);
        tracker.LabelPoints(labels);
        return labels;
    }
}
