namespace ExtentTracker.Lab.Reports;

/// <summary>Evenly spaced items of a stream of any length, within a budget: when that is full, every second item goes.</summary>
internal sealed class Thinned<T>(long budget, Func<T, long> cost)
{
    private List<T> _items = [];
    private long _offered, _spent;

    public IReadOnlyList<T> Items => _items;

    /// <summary>One item in this many is kept.</summary>
    public long Stride { get; private set; } = 1;

    /// <summary>Counts an item, and says whether it is one to <see cref="Add"/>.</summary>
    public bool WantsNext() => _offered++ % Stride == 0;

    public void Add(T item)
    {
        _items.Add(item);
        _spent += cost(item);
        while (_spent > budget && _items.Count > 1)
        {
            _items = [.. _items.Where((_, i) => i % 2 == 0)];
            _spent = _items.Sum(cost);
            Stride *= 2;
        }
    }
}
