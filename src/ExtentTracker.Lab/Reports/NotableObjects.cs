using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Lab.Reports;

/// <summary>Follows every living object, and remembers the most notable of those that are gone.</summary>
internal sealed class NotableObjects
{
    private const int Most = 24;
    private readonly Mesh _scratch = new();
    private Dictionary<long, ObjectHistory> _living = [], _next = [];
    private List<ObjectHistory> _gone = [];

    /// <summary>How many objects there have been.</summary>
    public long Count { get; private set; }

    public IEnumerable<ObjectHistory> Best => MostNotable(_gone.Concat(_living.Values));

    public void Add(double time, IReadOnlyList<TrackedObject> objects)
    {
        foreach (var o in objects)
        {
            if (!_living.Remove(o.Id, out var history))
            {
                history = new(o.Id);
                Count++;
            }

            history.Add(time, o, _scratch);
            _next[o.Id] = history;
        }

        if (_living.Count > 0)
        {
            _gone = [.. MostNotable(_gone.Concat(_living.Values))];
            _living.Clear();
        }

        (_living, _next) = (_next, _living);
    }

    private static IEnumerable<ObjectHistory> MostNotable(IEnumerable<ObjectHistory> histories) =>
        histories.Where(history => history.Notability > 0).OrderByDescending(history => history.Notability).ThenBy(history => history.Id).Take(Most);
}
