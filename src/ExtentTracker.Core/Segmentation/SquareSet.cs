using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ExtentTracker.Core.Segmentation;

/// <summary>A set of grid squares, a bit for each, that numbers its members in order. It stays in cache where a table of numbers would not.</summary>
internal readonly struct SquareSet(int squares)
{
    /// <summary>Most words are empty, so they are looked at so many at a time.</summary>
    private const int Group = 4;

    private readonly ulong[] _words = new ulong[Words(squares)];
    private readonly int[] _before = new int[Words(squares)];

    public void Clear() => Array.Clear(_words);

    [MethodImpl(Compile.Inline)]
    public void AddIf(bool isMember, int square) => _words[square >> 6] |= (isMember ? 1UL : 0) << square;

    /// <summary>Becomes the set of some squares, with <see cref="NumberOf"/> ready. Lists its members in order, and returns how many there are.</summary>
    public int Fill(ReadOnlySpan<int> given, Span<int> members)
    {
        Clear();
        Add(given);
        return List(members);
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

    [MethodImpl(Compile.Inline)]
    public bool Contains(int square) => (_words[square >> 6] >> square & 1) != 0;

    /// <summary>How many members come before a square.</summary>
    [MethodImpl(Compile.Inline)]
    public int NumberOf(int square) => _before[square >> 6] + BitOperations.PopCount(_words[square >> 6] & ((1UL << square) - 1));

    /// <summary>A bit for each of the 64 squares from this one on.</summary>
    public ulong From(int square) => (_words[square >> 6] >> square) | (_words[(square >> 6) + 1] << 1 << ~square);

    private static int Words(int squares) => (squares / 64 / Group + 2) * Group;

    /// <summary>From four places in turn: neighbours share a word, and each would wait for the last one's write.</summary>
    [MethodImpl(Compile.AtStart)]
    private void Add(ReadOnlySpan<int> given)
    {
        var (words, quarter) = (_words, given.Length / 4);
        for (var i = 0; i < quarter; i++)
        {
            int a = given[i], b = given[i + quarter], c = given[i + 2 * quarter], d = given[i + 3 * quarter];
            words[a >> 6] |= 1UL << a;
            words[b >> 6] |= 1UL << b;
            words[c >> 6] |= 1UL << c;
            words[d >> 6] |= 1UL << d;
        }

        foreach (var square in given[(4 * quarter)..])
        {
            words[square >> 6] |= 1UL << square;
        }
    }

    [MethodImpl(Compile.AtStart)]
    private int List(Span<int> members)
    {
        var (words, before, count) = (_words, _before, 0);
        for (var first = 0; first < words.Length; first += Group)
        {
            Vector128.Create(count).CopyTo(before, first);
            var group = words.AsSpan(first, Group);
            for (var i = (group[0] | group[1] | group[2] | group[3]) == 0 ? Group : 0; i < Group; i++)
            {
                before[first + i] = count;
                for (var bits = group[i]; bits != 0; bits &= bits - 1)
                {
                    members[count++] = 64 * (first + i) + BitOperations.TrailingZeroCount(bits);
                }
            }
        }

        return count;
    }
}
