using System.Globalization;
using System.Text;
using ExtentTracker.Bags.Storage;

namespace ExtentTracker.Bags.PointFiles;

/// <summary>Reads the lines of text that a PCD or PLY file starts with.</summary>
internal ref struct HeaderLines(ReadOnlySpan<byte> start)
{
    private readonly ReadOnlySpan<byte> _start = start;

    /// <summary>Where the next line starts.</summary>
    public int Position { get; private set; }

    /// <summary>Small enough that the product of two does not overflow.</summary>
    public static long Count(string word) => int.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out var count)
        ? count
        : throw new InvalidDataException("a count in its header is no whole number of at most nine digits");

    /// <summary>The words of the next line.</summary>
    public string[] Next()
    {
        var length = _start[Position..].IndexOf((byte)'\n');
        if (length < 0)
        {
            throw new InvalidDataException($"its header is cut off, or is over the limit of {BagLimits.HeaderBytes / 1024} KiB");
        }

        var line = Encoding.UTF8.GetString(_start.Slice(Position, length));
        Position += length + 1;
        return line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
    }
}
