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

    /// <summary>A quick, sufficient test that <paramref name="member"/> is in the set of <paramref name="root"/>.</summary>
    public bool HasParent(int member, int root) => _parent[member] == root;

    public int Find(int member)
    {
        var parent = _parent;
        while (parent[member] != member)
        {
            member = parent[member] = parent[parent[member]];
        }

        return member;
    }

    /// <summary>Returns the root of the joined set.</summary>
    public int Union(int a, int b)
    {
        int rootA = Find(a), rootB = Find(b), root = Math.Min(rootA, rootB);
        return _parent[rootA] = _parent[rootB] = _parent[b] = root;
    }
}
