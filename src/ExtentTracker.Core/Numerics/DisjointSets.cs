using System.Runtime.CompilerServices;

namespace ExtentTracker.Core.Numerics;

/// <summary>Union-find in a reused buffer. The root of a set is its lowest member.</summary>
internal sealed class DisjointSets
{
    private int[] _parent = new int[1 << 15];

    public void Reset(int count)
    {
        if (_parent.Length < count)
        {
            _parent = new int[2 * count];
        }

        for (var i = 0; i < count; i++)
        {
            _parent[i] = i;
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
    public int Join(int root, int member)
    {
        var other = Find(member);
        return _parent[root] = _parent[other] = _parent[member] = Math.Min(root, other);
    }
}
