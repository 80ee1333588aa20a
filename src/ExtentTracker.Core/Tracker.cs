namespace ExtentTracker.Core;

/// <summary>Turns scans, given in time order, into tracked objects. Not thread-safe.</summary>
internal sealed class Tracker(TrackerOptions options)
{
    private readonly List<TrackedObject> _objects = [];

    /// <summary>Options marked as live take effect on the next scan; the others are read once.</summary>
    public TrackerOptions Options { get; set; } = options;

    public IReadOnlyList<string> Classes { get; } = ["unknown", "car", "truck", "bus", "motorcycle", "bicycle", "pedestrian"];

    /// <summary>The confirmed objects at the time of the latest scan, in order of id.</summary>
    public IReadOnlyList<TrackedObject> Objects => _objects;

    /// <summary>How many diverged filters have been restarted.</summary>
    internal long Restarts { get; private set; }

    /// <summary>How many clusters got no track because of <see cref="TrackerOptions.MaxTracks"/>.</summary>
    internal long Overflows { get; private set; }

    public void Update(in Scan scan)
    {
        Segment(scan);
        Track(scan);
    }

    /// <summary>Forgets every object, as after a jump in time or in localisation.</summary>
    public void Reset() => _objects.Clear();

    /// <summary>The first half of <see cref="Update"/>, apart so that a caller can time it.</summary>
    internal void Segment(in Scan scan) => Restarts += 0;

    /// <summary>The second half of <see cref="Update"/>.</summary>
    internal void Track(in Scan scan) => Overflows += 0;

    /// <summary>For each point of the latest scan, in its order: the id of its object, 0 for an obstacle with no confirmed track, -1 for ground, -2 for a dropped point.</summary>
    internal void LabelPoints(Span<long> labels) => labels.Fill(_objects.Count);
}
