using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using ExtentTracker.Ros.Messages;

namespace ExtentTracker.Bags.PointFiles;

/// <summary>Turns points that are written as text into binary rows.</summary>
internal static class TextPoints
{
    private static ReadOnlySpan<byte> Blanks => " \t\r\n"u8;

    public static void Parse(ReadOnlySpan<byte> text, PointLayout layout, Span<byte> rows)
    {
        for (var skipped = 0L; skipped < layout.SkippedLines && !text.IsEmpty; skipped++)
        {
            NextLine(ref text);
        }

        for (var point = 0; point < layout.Count; point++)
        {
            var line = NextLine(ref text);
            if (!TryParseRow(line, layout, rows.Slice(point * layout.Step, layout.Step)))
            {
                throw new InvalidDataException(text.IsEmpty
                    ? $"it is cut off at point {point + 1} of {layout.Count}"
                    : $"point {point + 1} does not have a number for each field");
            }
        }
    }

    private static ReadOnlySpan<byte> NextLine(scoped ref ReadOnlySpan<byte> text) => Next(ref text, "\n"u8);

    private static ReadOnlySpan<byte> Next(scoped ref ReadOnlySpan<byte> text, scoped ReadOnlySpan<byte> ends)
    {
        text = text.TrimStart(Blanks);
        var length = text.IndexOfAny(ends) is >= 0 and var end ? end : text.Length;
        var part = text[..length];
        text = text[length..];
        return part;
    }

    private static bool TryParseRow(ReadOnlySpan<byte> line, PointLayout layout, Span<byte> row)
    {
        for (var i = 0; i < layout.Fields.Count; i++)
        {
            var field = layout.Fields[i];
            var size = PointLayout.SizeOf(field.Datatype);
            for (var k = 0; k < field.Count; k++)
            {
                if (!TryParseNumber(Next(ref line, Blanks), out var value))
                {
                    return false;
                }

                Store(value, field.Datatype, row.Slice((int)field.Offset + (k * size), size));
            }
        }

        return Next(ref line, Blanks).IsEmpty;
    }

    // C writes infinity as inf, which .NET does not read. Like nan, it means no return.
    private static bool TryParseNumber(ReadOnlySpan<byte> word, out double value)
    {
        value = double.NaN;
        return Ascii.EqualsIgnoreCase(word.TrimStart("+-"u8), "inf"u8) || double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out value);
    }

    private static void Store(double value, byte type, Span<byte> place)
    {
        if (type == PointFieldMsg.Float32)
        {
            MemoryMarshal.Write(place, (float)value);
        }
        else if (type == PointFieldMsg.Float64)
        {
            MemoryMarshal.Write(place, value);
        }
        else
        {
            // In little-endian order, a narrower integer is the start of a wider one.
            Span<long> whole = [(long)value];
            MemoryMarshal.AsBytes(whole)[..place.Length].CopyTo(place);
        }
    }
}
