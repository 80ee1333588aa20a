namespace ExtentTracker.Bags.PointFiles;

/// <summary>Expands LZF, the compression of PCD files: a row of literal runs and of references to what has already come out.</summary>
internal static class Lzf
{
    /// <summary>The longest reference takes 3 bytes and stands for 264.</summary>
    public const int MostExpansion = 88;

    // A control byte's top three bits are 0 for a literal run, else a reference's length; the highest means that a byte of length follows.
    private const int LengthShift = 5;
    private const int LowBits = 0x1F;
    private const int LongReference = 7;
    private const int LengthBias = 2;

    /// <summary>Returns whether the input was sound, and filled the output exactly.</summary>
    public static bool TryExpand(ReadOnlySpan<byte> input, Span<byte> output)
    {
        var (read, written) = (0, 0);
        while (read < input.Length)
        {
            var (length, low) = (input[read] >> LengthShift, input[read] & LowBits);
            read++;
            if (length == 0)
            {
                length = low + 1;
                if (length > input.Length - read || !input.Slice(read, length).TryCopyTo(output[written..]))
                {
                    return false;
                }

                (read, written) = (read + length, written + length);
                continue;
            }

            if (input.Length - read < (length == LongReference ? 2 : 1))
            {
                return false;
            }

            length += LengthBias + (length == LongReference ? input[read++] : 0);
            var distance = (low << 8) + input[read++] + 1;
            if (distance > written || length > output.Length - written)
            {
                return false;
            }

            // Byte by byte, because a reference may reach into its own output.
            for (var end = written + length; written < end; written++)
            {
                output[written] = output[written - distance];
            }
        }

        return written == output.Length;
    }
}
