namespace ExtentTracker.Lab.Smoothing;

/// <summary>Gives ids to standing structure. What appears where something lately vanished is that thing again, and gets its id.</summary>
internal sealed class StructureIds(Func<long> newId)
{
    private readonly List<Known> _vanished = [];
    private Dictionary<long, Known> _present = [];

    /// <summary>The id of each of one scan's structures, by the id of its track.</summary>
    public Dictionary<long, long> Assign(IReadOnlyDictionary<long, Cuboid> boxes, double time)
    {
        _vanished.AddRange(_present.Where(pair => !boxes.ContainsKey(pair.Key)).Select(pair => pair.Value));
        _vanished.RemoveAll(known => time - known.SeenAt > Chain.StandingGap || known.SeenAt > time);
        _present = boxes.ToDictionary(pair => pair.Key, pair => new Known(IdOf(pair.Key, pair.Value), pair.Value, time));
        return _present.ToDictionary(pair => pair.Key, pair => pair.Value.Id);
    }

    private long IdOf(long track, Cuboid box)
    {
        if (_present.TryGetValue(track, out var present))
        {
            return present.Id;
        }

        var latest = _vanished.FindLastIndex(known => known.Box.Covers(box) || box.Covers(known.Box));
        if (latest < 0)
        {
            return newId();
        }

        var id = _vanished[latest].Id;
        _vanished.RemoveAt(latest);
        return id;
    }

    private sealed record Known(long Id, Cuboid Box, double SeenAt);
}
