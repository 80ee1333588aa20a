using ExtentTracker.Core;

namespace ExtentTracker.Bags.Replaying;

/// <summary>Counts a replay's objects by id: each once, under the class that it had for most of its life. Its memory does not grow with the bag.</summary>
internal sealed class ObjectCensus
{
    /// <summary>Slower than anyone walks, and faster than what stands still is ever shown, m/s.</summary>
    private const double MoverSpeed = 0.3;

    /// <summary>No track stays unpublished for this many scans and then comes back.</summary>
    private const int Absence = 256;

    private readonly Dictionary<long, Life> _recent = new(4096);
    private readonly Dictionary<string, (long Objects, long Movers)> _byClass = [];
    private long _scans;

    /// <summary>The commonest first.</summary>
    public IEnumerable<(string Class, long Objects, long Movers)> Classes => _byClass
        .Where(entry => entry.Value.Objects > 0)
        .OrderByDescending(entry => entry.Value.Objects).ThenBy(entry => entry.Key, StringComparer.Ordinal)
        .Select(entry => (entry.Key, entry.Value.Objects, entry.Value.Movers));

    public long Objects => _byClass.Values.Sum(count => count.Objects);

    /// <summary>The objects that moved at any time.</summary>
    public long Movers => _byClass.Values.Sum(count => count.Movers);

    public void Add(IReadOnlyList<TrackedObject> objects)
    {
        _scans++;
        for (var i = 0; i < objects.Count; i++)
        {
            var tracked = objects[i];
            if (_recent.TryGetValue(tracked.Id, out var before))
            {
                Count(before.Class, before.HasMoved, -1);
            }

            var life = _recent[tracked.Id] = before.After(tracked, _scans);
            Count(life.Class, life.HasMoved, 1);
        }

        if (_scans % Absence == 0)
        {
            ForgetAbsent();
        }
    }

    private void Count(string name, bool hasMoved, int change)
    {
        var (objects, movers) = _byClass.GetValueOrDefault(name);
        _byClass[name] = (objects + change, movers + (hasMoved ? change : 0));
    }

    private void ForgetAbsent()
    {
        foreach (var (id, seen) in _recent)
        {
            if (_scans - seen.LastScan > Absence)
            {
                _recent.Remove(id);
            }
        }
    }

    /// <summary>The class is by Boyer and Moore's majority vote: each scan adds to its lead or takes from it, and with no lead left it changes.</summary>
    private readonly record struct Life(string Class, long Lead, bool HasMoved, long LastScan)
    {
        public Life After(TrackedObject tracked, long scan)
        {
            var favourite = Lead == 0 ? tracked.Class : Class;
            return new(favourite, Lead + (favourite == tracked.Class ? 1 : -1), HasMoved || tracked.Velocity.Length > MoverSpeed, scan);
        }
    }
}
