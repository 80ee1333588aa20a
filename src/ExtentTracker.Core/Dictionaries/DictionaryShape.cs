using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Dictionaries;

/// <summary>One kind of object: its outline from above, and what else is known of it before it is seen.</summary>
internal sealed class DictionaryShape
{
    private readonly Vec2[] _outline;
    private readonly int[] _triangles;

    /// <param name="outline">A simple polygon, either way round, about any origin.</param>
    /// <param name="height">Metres.</param>
    public DictionaryShape(Vec2[] outline, double height)
    {
        var (min, max) = Outlines.Bounds(outline);
        _outline = Array.ConvertAll(outline, vertex => vertex - (min + max) / 2);
        if (Outlines.Area(_outline) < 0)
        {
            Array.Reverse(_outline);
        }

        _triangles = new int[3 * (outline.Length - 2)];
        Outlines.Triangulate(_outline, _triangles);
        (Size, Area) = ((max - min).WithZ(height), Outlines.Area(_outline));
        var a = _outline[^1];
        foreach (var b in _outline)
        {
            Perimeter += (b - a).Length;
            ContourCentroid += (a + b) * ((b - a).Length / 2);
            AreaCentroid += (a + b) * (a.Cross(b) / (6 * Area));
            a = b;
        }

        ContourCentroid /= Perimeter;
    }

    public required string Name { get; init; }

    public required string Class { get; init; }

    /// <summary>Anticlockwise, about the centre of its box, with x to the front, m.</summary>
    public ReadOnlySpan<Vec2> Outline => _outline;

    /// <summary>Index triples that tile <see cref="Outline"/>.</summary>
    public ReadOnlySpan<int> Triangles => _triangles;

    /// <summary>Typical full length, width and height, m.</summary>
    public Vec3 Size { get; }

    /// <summary>Standard deviations of <see cref="Size"/> among objects of this kind, m.</summary>
    public Vec3 Spread { get; init; }

    /// <summary>m/s; infinite when the dictionary gives none.</summary>
    public double TopSpeed { get; init; } = double.PositiveInfinity;

    /// <summary>How common it is, relative to the other shapes; not normalised.</summary>
    public double Weight { get; init; } = 1;

    /// <summary>The share of illuminated resolution cells that return a point.</summary>
    public double Reflectivity { get; init; } = 1;

    public double Perimeter { get; }

    public double Area { get; }

    /// <summary>The mean of points drawn from the contour.</summary>
    public Vec2 ContourCentroid { get; }

    /// <summary>The mean of points drawn from the surface.</summary>
    public Vec2 AreaCentroid { get; }

    /// <summary>This shape with fewer vertices; itself if the outline would collapse or cross itself.</summary>
    public DictionaryShape Decimated(double tolerance)
    {
        var outline = Outlines.Decimate(_outline, tolerance);
        return outline.Length < 3 || outline.Length == _outline.Length || Outlines.Crossing(outline) is not null
            ? this
            : new DictionaryShape(outline, Size.Z)
            {
                Name = Name,
                Class = Class,
                Spread = Spread,
                TopSpeed = TopSpeed,
                Weight = Weight,
                Reflectivity = Reflectivity,
            };
    }
}
