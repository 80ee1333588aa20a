using System.Runtime.InteropServices;

namespace ExtentTracker.Bags.Storage;

/// <summary>Messages in memory, in a buffer that is used again and again.</summary>
internal sealed class MessageBlock
{
    private readonly List<Entry> _entries = [];
    private byte[] _bytes = [];
    private bool _inOrder = true;

    /// <summary>For a loader to fill and grow.</summary>
    public ref byte[] Bytes => ref _bytes;

    /// <summary>How much of <see cref="Bytes"/> <see cref="Append"/> has filled.</summary>
    public int Appended { get; private set; }

    public int Count => _entries.Count;

    public BagMessage this[int index]
    {
        get
        {
            var entry = _entries[index];
            return new BagMessage(entry.Topic, entry.LogTime, _bytes.AsMemory(entry.Offset, entry.Length));
        }
    }

    public void Clear()
    {
        _entries.Clear();
        _inOrder = true;
        Appended = 0;
    }

    /// <summary>Adds a message whose data already lies in <see cref="Bytes"/>.</summary>
    public void Add(BagTopic topic, long logTime, int offset, int length)
    {
        _inOrder &= _entries.Count == 0 || _entries[^1].LogTime <= logTime;
        _entries.Add(new Entry(topic, logTime, offset, length));
    }

    /// <summary>Adds a copy of a message.</summary>
    public void Append(BagTopic topic, long logTime, ReadOnlySpan<byte> data)
    {
        Buffers.Grow(ref _bytes, Appended + data.Length, keep: Appended);
        data.CopyTo(_bytes.AsSpan(Appended));
        Add(topic, logTime, Appended, data.Length);
        Appended += data.Length;
    }

    /// <summary>Messages of one log time keep their order.</summary>
    public void SortByTime()
    {
        if (!_inOrder)
        {
            CollectionsMarshal.AsSpan(_entries).Sort(static (a, b) => (a.LogTime, a.Offset).CompareTo((b.LogTime, b.Offset)));
        }
    }

    private readonly record struct Entry(BagTopic Topic, long LogTime, int Offset, int Length);
}
