using System.Globalization;
using System.Text;

namespace ExtentTracker.Ros.Serialization;

/// <summary>A string field that changes with every message, built in place without allocating.</summary>
internal struct Utf8Text
{
    /// <summary>Room that is kept for a number, so that a counter that gains a digit does not allocate.</summary>
    private const int UsualDigits = 16;

    private Sequence<byte> _bytes;

    public readonly ReadOnlySpan<byte> Bytes => _bytes.Span;

    public void Clear() => _bytes.Clear();

    /// <summary>A view of the text from a byte offset on, so that many short texts can share one buffer.</summary>
    public readonly Utf8Text From(int offset) => new() { _bytes = _bytes.From(offset) };

    public void Set(ReadOnlySpan<byte> utf8) => utf8.CopyTo(_bytes.Resize(utf8.Length));

    public void Append(ReadOnlySpan<char> text) => Encoding.UTF8.GetBytes(text, _bytes.Next(Encoding.UTF8.GetByteCount(text)));

    public void Append<T>(T number, ReadOnlySpan<char> format)
        where T : struct, IUtf8SpanFormattable
    {
        // The largest double has 309 digits in fixed notation.
        Span<byte> digits = stackalloc byte[330];
        number.TryFormat(digits, out var length, format, CultureInfo.InvariantCulture);
        var start = _bytes.Count;
        _bytes.Resize(start + Math.Max(length, UsualDigits));
        digits[..length].CopyTo(_bytes.Resize(start + length)[start..]);
    }

    public override readonly string ToString() => Encoding.UTF8.GetString(Bytes);
}
