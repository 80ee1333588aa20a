using System.Runtime.InteropServices;

namespace ExtentTracker.Core.Geometry;

/// <summary>A reusable, closed triangle mesh in an object's own frame: origin at the centre of its box, x along its length.</summary>
public sealed class Mesh
{
    private readonly List<Vec3> _vertices = [];
    private readonly List<double> _deviations = [];
    private readonly List<int> _triangles = [];

    public ReadOnlySpan<Vec3> Vertices => CollectionsMarshal.AsSpan(_vertices);

    /// <summary>The standard deviation of the surface at each vertex, m; zero where the model has none.</summary>
    public ReadOnlySpan<double> Deviations => CollectionsMarshal.AsSpan(_deviations);

    /// <summary>Three vertex indices for each triangle, anticlockwise as seen from outside.</summary>
    public ReadOnlySpan<int> Triangles => CollectionsMarshal.AsSpan(_triangles);

    /// <summary>Set by the caller to ask for <see cref="Deviations"/>, which cost more than the surface itself.</summary>
    public bool WantsDeviations { get; set; }

    internal void Clear()
    {
        _vertices.Clear();
        _deviations.Clear();
        _triangles.Clear();
    }

    internal int AddVertex(Vec3 vertex, double deviation = 0)
    {
        _vertices.Add(vertex);
        _deviations.Add(deviation);
        return _vertices.Count - 1;
    }

    /// <summary>Room for so many more vertices, with no deviations yet.</summary>
    internal Span<Vec3> AddVertices(int count, out Span<double> deviations)
    {
        CollectionsMarshal.SetCount(_vertices, _vertices.Count + count);
        CollectionsMarshal.SetCount(_deviations, _vertices.Count);
        deviations = CollectionsMarshal.AsSpan(_deviations)[^count..];
        deviations.Clear();
        return CollectionsMarshal.AsSpan(_vertices)[^count..];
    }

    internal void AddTriangles(ReadOnlySpan<int> indices) => _triangles.AddRange(indices);

    internal void AddTriangle(int a, int b, int c)
    {
        _triangles.Add(a);
        _triangles.Add(b);
        _triangles.Add(c);
    }

    internal void AddQuad(int a, int b, int c, int d)
    {
        AddTriangle(a, b, c);
        AddTriangle(a, c, d);
    }

    /// <summary>Gives the mesh half a turn about its z axis.</summary>
    internal void TurnAbout()
    {
        foreach (ref var vertex in CollectionsMarshal.AsSpan(_vertices))
        {
            vertex = new(-vertex.X, -vertex.Y, vertex.Z);
        }
    }

    internal void AddBox(Vec3 size)
    {
        var (x, y, z) = size / 2;
        AddPrism([new(x, y), new(-x, y), new(-x, -y), new(x, -y)], -z, z);
    }

    /// <summary>Extrudes an anticlockwise outline. Its caps are the index triples given, or else a fan, which suits a convex outline.</summary>
    internal void AddPrism(ReadOnlySpan<Vec2> outline, double bottom, double top, ReadOnlySpan<int> cap = default)
    {
        var (first, caps) = (_vertices.Count, cap.IsEmpty ? Math.Max(outline.Length - 2, 0) : cap.Length / 3);
        var vertices = AddVertices(2 * outline.Length, out _);
        var indices = AddIndices(6 * (outline.Length + caps));
        for (var i = 0; i < outline.Length; i++, indices = indices[6..])
        {
            (vertices[2 * i], vertices[2 * i + 1]) = (outline[i].WithZ(bottom), outline[i].WithZ(top));
            var (here, next) = (first + 2 * i, i + 1 < outline.Length ? first + 2 * i + 2 : first);
            (indices[0], indices[1], indices[2]) = (here, next, next + 1);
            (indices[3], indices[4], indices[5]) = (here, next + 1, here + 1);
        }

        for (var i = 0; i < caps; i++, indices = indices[6..])
        {
            var (a, b, c) = cap.IsEmpty ? (0, i + 1, i + 2) : (cap[3 * i], cap[3 * i + 1], cap[3 * i + 2]);
            (indices[0], indices[1], indices[2]) = (first + 2 * a + 1, first + 2 * b + 1, first + 2 * c + 1);
            (indices[3], indices[4], indices[5]) = (first + 2 * a, first + 2 * c, first + 2 * b);
        }
    }

    /// <summary>Room for so many more of the triangles' indices.</summary>
    private Span<int> AddIndices(int count)
    {
        CollectionsMarshal.SetCount(_triangles, _triangles.Count + count);
        return CollectionsMarshal.AsSpan(_triangles)[^count..];
    }
}
