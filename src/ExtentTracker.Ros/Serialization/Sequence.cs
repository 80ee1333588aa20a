namespace ExtentTracker.Ros.Serialization;

/// <summary>A message's growable array. It keeps its elements when it shrinks, so that their own buffers are reused too.</summary>
internal struct Sequence<T>
{
    private T[]? _items;
    private int _start;

    public Sequence(params ReadOnlySpan<T> items) => items.CopyTo(Resize(items.Length));

    public int Count { get; private set; }

    public readonly Span<T> Span => _items.AsSpan(_start, Count);

    public readonly ref T this[int index] => ref Span[index];

    /// <summary>An empty sequence that grows to this size without allocating.</summary>
    public static Sequence<T> WithCapacity(int capacity) => new() { _items = new T[capacity] };

    public readonly Span<T>.Enumerator GetEnumerator() => Span.GetEnumerator();

    public readonly Sequence<TResult> Select<TResult>(Converter<T, TResult> convert) => new(Array.ConvertAll(Span.ToArray(), convert));

    public void Clear() => Count = 0;

    public void Add(T item) => Next() = item;

    /// <summary>Appends an element, which holds whatever was last in its place.</summary>
    public ref T Next() => ref Resize(Count + 1)[^1];

    /// <summary>Appends elements, which hold whatever was last in their place.</summary>
    public Span<T> Next(int count) => Resize(Count + count)[^count..];

    /// <summary>A view of the elements from <paramref name="index"/> on, so that many short sequences can share one buffer.</summary>
    public readonly Sequence<T> From(int index) => this with { _start = _start + index, Count = Count - index };

    public Span<T> Resize(int count)
    {
        if (_start + count > (_items?.Length ?? 0))
        {
            Array.Resize(ref _items, Math.Max(_start + count, 2 * (_items?.Length ?? 0)));
        }

        Count = count;
        return Span;
    }
}
