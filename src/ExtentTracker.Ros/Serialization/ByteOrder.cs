namespace ExtentTracker.Ros.Serialization;

/// <summary>The host is little-endian, as is every Linux target that .NET ships for.</summary>
internal static class ByteOrder
{
    public static void ReverseEach(Span<byte> numbers, int size)
    {
        for (var at = 0; size > 1 && at < numbers.Length; at += size)
        {
            numbers.Slice(at, size).Reverse();
        }
    }
}
