namespace ExtentTracker.Lab.Reports;

/// <summary>Evenly spaced items of a stream of any length, within a budget: when that is full, every second item goes.</summary>
/// <param name="budget">The most that the items may cost.</param>
/// <param name="cost">Of one item.</param>
/// <param name="lighten">Gives a cheaper form of an item. All items take it before any goes.</param>
internal sealed class Thinned<T>(long budget, Func<T, long> cost, Func<T, T>? lighten = null)
{
    private List<T> _items = [];
    private long _offered, _spent;
    private bool _isLight;

    public IReadOnlyList<T> Items => _items;

    /// <summary>One item in this many is kept.</summary>
    public long Stride { get; private set; } = 1;

    /// <summary>Counts an item, and says whether it is one to <see cref="Add"/>.</summary>
    public bool WantsNext() => _offered++ % Stride == 0;

    public void Add(T item)
    {
        _items.Add(_isLight ? lighten!(item) : item);
        _spent += cost(_items[^1]);
        while (_spent > budget && _items.Count > 1)
        {
            (_items, Stride, _isLight) = lighten is not null && !_isLight
                ? ([.. _items.Select(lighten)], Stride, true)
                : (_items.Where((_, i) => i % 2 == 0).ToList(), 2 * Stride, _isLight);
            _spent = _items.Sum(cost);
        }
    }
}
