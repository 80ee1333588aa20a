using Clipper2Lib;
using ExtentTracker.Core.Dictionaries;
using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Lab.Metrics;

/// <summary>Intersection over union of two simple polygons, either way round.</summary>
internal static class PolygonIou
{
    /// <summary>Clipper rounds to this many decimals of a metre, so coordinates are taken about a vertex and may be UTM.</summary>
    private const int Decimals = 7;

    public static double Of(Vec2[] first, Vec2[] second)
    {
        Vec2[] a = Array.ConvertAll(first, vertex => vertex - first[0]), b = Array.ConvertAll(second, vertex => vertex - first[0]);
        var both = Math.Abs(Clipper.Area(Clipper.Intersect(Paths(a), Paths(b), FillRule.NonZero, Decimals)));
        return both > 0 ? both / (Math.Abs(Outlines.Area(a)) + Math.Abs(Outlines.Area(b)) - both) : 0;
    }

    private static PathsD Paths(Vec2[] outline) => [new PathD(outline.Select(vertex => new PointD(vertex.X, vertex.Y)))];
}
