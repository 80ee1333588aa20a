using System.Numerics;
using System.Runtime.CompilerServices;

namespace ExtentTracker.Core.Segmentation;

/// <summary>A set of grid squares, a bit for each, that numbers its members in order. It stays in cache where a table of numbers would not.</summary>
internal readonly struct SquareSet(int squares)
{
    private readonly ulong[] _words = new ulong[squares / 64 + 2];
    private readonly int[] _before = new int[squares / 64 + 2];

    public void Clear() => Array.Clear(_words);

    [MethodImpl(Compile.Inline)]
    public void AddIf(bool isMember, int square) => _words[square >> 6] |= (isMember ? 1UL : 0) << square;

    /// <summary>Becomes the set of these squares, with <see cref="NumberOf"/> ready. Returns how many members there are.</summary>
    [MethodImpl(Compile.AtStart)]
    public int Fill(ReadOnlySpan<int> members)
    {
        var (words, before, count) = (_words, _before, 0);
        Array.Clear(words);
        foreach (var square in members)
        {
            words[square >> 6] |= 1UL << square;
        }

        for (var i = 0; i < words.Length; i++)
        {
            before[i] = count;
            count += BitOperations.PopCount(words[i]);
        }

        return count;
    }

    /// <summary>Replaces the squares that it was filled with by their numbers.</summary>
    [MethodImpl(Compile.AtStart)]
    public unsafe void Number(Span<int> members)
    {
        fixed (ulong* words = _words)
        fixed (int* before = _before)
        {
            foreach (ref var square in members)
            {
                nint word = square >> 6;
                square = before[word] + BitOperations.PopCount(words[word] << ~square) - 1;
            }
        }
    }

    /// <summary>Writes its members in order.</summary>
    [MethodImpl(Compile.AtStart)]
    public void List(Span<int> members)
    {
        var (words, count) = (_words, 0);
        for (var i = 0; i < words.Length; i++)
        {
            for (var bits = words[i]; bits != 0; bits &= bits - 1)
            {
                members[count++] = 64 * i + BitOperations.TrailingZeroCount(bits);
            }
        }
    }

    /// <summary>How many members come before a square.</summary>
    [MethodImpl(Compile.Inline)]
    public int NumberOf(int square) => _before[square >> 6] + BitOperations.PopCount(_words[square >> 6] & ((1UL << square) - 1));

    /// <summary>A bit for each of the 64 squares from this one on.</summary>
    public ulong From(int square) => (_words[square >> 6] >> square) | (_words[(square >> 6) + 1] << 1 << ~square);
}
