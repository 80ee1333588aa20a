using System.Numerics;

namespace ExtentTracker.Core.Segmentation;

/// <summary>A set of grid squares, a bit for each, that numbers its members in order. It stays in cache where a table of numbers would not.</summary>
internal readonly struct SquareSet(int squares)
{
    private readonly ulong[] _words = new ulong[squares / 64 + 2];
    private readonly int[] _before = new int[squares / 64 + 2];

    public void Clear() => Array.Clear(_words);

    public void Add(int square) => _words[square >> 6] |= 1UL << square;

    /// <summary>Readies <see cref="NumberOf"/>, and returns how many members there are.</summary>
    public int Number()
    {
        var (words, before, count) = (_words, _before, 0);
        for (var i = 0; i < words.Length; i++)
        {
            before[i] = count;
            count += BitOperations.PopCount(words[i]);
        }

        return count;
    }

    /// <summary>How many members come before a square.</summary>
    public int NumberOf(int square) => _before[square >> 6] + BitOperations.PopCount(_words[square >> 6] & ((1UL << square) - 1));

    /// <summary>A bit for each of the 64 squares from this one on.</summary>
    public ulong From(int square) => (_words[square >> 6] >> square) | (_words[(square >> 6) + 1] << 1 << ~square);
}
