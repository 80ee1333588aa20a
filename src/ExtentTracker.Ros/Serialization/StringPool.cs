using System.Text;

namespace ExtentTracker.Ros.Serialization;

/// <summary>Frame and field names recur in every message; this hands out the same strings again, in bounded memory.</summary>
internal static class StringPool
{
    private const int LongestPooled = 256;
    private const int Capacity = 4096;

    [ThreadStatic]
    private static HashSet<string>? _strings;

    public static string Get(ReadOnlySpan<byte> utf8, string? likely)
    {
        if (likely is not null && Ascii.Equals(utf8, likely))
        {
            return likely;
        }

        if (utf8.Length > LongestPooled)
        {
            return Encoding.UTF8.GetString(utf8);
        }

        Span<char> text = stackalloc char[LongestPooled];
        text = text[..Encoding.UTF8.GetChars(utf8, text)];
        _strings ??= new(StringComparer.Ordinal);
        if (!_strings.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text, out var pooled))
        {
            if (_strings.Count == Capacity)
            {
                _strings.Clear();
            }

            _strings.Add(pooled = new string(text));
        }

        return pooled;
    }
}
