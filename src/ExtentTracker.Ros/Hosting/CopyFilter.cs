namespace ExtentTracker.Ros.Hosting;

/// <summary>Of a message that both a reliable and a best-effort subscription get, lets only the first to arrive pass.</summary>
internal sealed class CopyFilter
{
    /// <summary>The deepest history that a subscription can have.</summary>
    private const int Capacity = 100;

    private readonly List<int> _onlyReliable = new(Capacity);
    private readonly List<int> _onlyBestEffort = new(Capacity);

    public bool IsCopy(ReadOnlySpan<byte> payload, bool isReliable)
    {
        var (own, other) = isReliable ? (_onlyReliable, _onlyBestEffort) : (_onlyBestEffort, _onlyReliable);
        var key = KeyOf(payload);
        if (other.Remove(key))
        {
            return true;
        }

        if (own.Count == Capacity)
        {
            own.RemoveAt(0);
        }

        own.Add(key);
        return false;
    }

    /// <summary>For a message from the reliable subscription that is dropped anyway.</summary>
    public void Forget(ReadOnlySpan<byte> payload) => _onlyBestEffort.Remove(KeyOf(payload));

    public void Clear()
    {
        _onlyReliable.Clear();
        _onlyBestEffort.Clear();
    }

    private static int KeyOf(ReadOnlySpan<byte> payload)
    {
        var hash = default(HashCode);
        hash.AddBytes(payload);
        return hash.ToHashCode();
    }
}
