using System.Numerics;
using System.Runtime.CompilerServices;

namespace ExtentTracker.Core.Numerics;

/// <summary>Union-find in a reused buffer, for members that are visited in order and joined to later ones. The root of a set is its lowest member.</summary>
internal sealed class DisjointSets
{
    private int[] _parent = new int[1 << 15];

    public void Reset(int count)
    {
        if (_parent.Length < count + Vector<int>.Count)
        {
            _parent = new int[2 * (count + Vector<int>.Count)];
        }

        for (var i = 0; i < count; i += Vector<int>.Count)
        {
            (new Vector<int>(i) + Vector<int>.Indices).CopyTo(_parent, i);
        }
    }

    /// <summary>A lower member of the same set, often its root; the member itself if it is the root.</summary>
    public int ParentOf(int member) => _parent[member];

    [MethodImpl(Compile.Inline)]
    public int Find(int member)
    {
        var parent = _parent;
        while (parent[member] != member)
        {
            member = parent[member] = parent[parent[member]];
        }

        return member;
    }

    /// <summary>Joins a member's set to that of a root, and returns the root of both.</summary>
    [MethodImpl(Compile.Inline)]
    public int Join(int root, int member)
    {
        var other = Find(member);
        return _parent[root] = _parent[other] = _parent[member] = Math.Min(root, other);
    }

    /// <summary>Joins some later members to the set of the one that is being visited, and returns the root of all.</summary>
    /// <param name="root">Of that set.</param>
    /// <param name="visited">That member.</param>
    /// <param name="first">The member in the first lane.</param>
    /// <param name="chosen">The lanes to join.</param>
    [MethodImpl(Compile.Inline)]
    public int JoinLater(int root, int visited, int first, Vector<int> chosen)
    {
        ref var place = ref _parent.AsSpan(first, Vector<int>.Count)[0];
        var parents = Vector.LoadUnsafe(ref place);

        // One that is still its own parent is alone in its set. Only those with an earlier parent bring a set with them.
        var foreign = chosen & Vector.LessThanOrEqual(parents, new(visited)) & ~Vector.Equals(parents, new(root));
        for (var lanes = foreign.Bits(); lanes != 0; lanes &= lanes - 1)
        {
            root = Join(root, first + BitOperations.TrailingZeroCount(lanes));
        }

        Vector.ConditionalSelect(chosen, new(root), Vector.LoadUnsafe(ref place)).StoreUnsafe(ref place);
        return root;
    }
}
