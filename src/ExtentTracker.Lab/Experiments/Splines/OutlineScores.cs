using ExtentTracker.Core.Dictionaries;
using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Lab.Experiments.Splines;

/// <summary>How alike two closed outlines are.</summary>
internal static class OutlineScores
{
    private const int ChamferSamples = 64;

    /// <summary>The mean distance from a point of one outline to the other, averaged over both ways.</summary>
    public static double Chamfer(Vec2[] a, Vec2[] b)
    {
        return (From(a, b) + From(b, a)) / 2;

        static double From(Vec2[] a, Vec2[] b) =>
            Along(a, Enumerable.Range(0, ChamferSamples).Select(i => (i + 0.5) / ChamferSamples)).Average(point => Math.Abs(Outlines.SignedDistance(b, point)));
    }

    /// <summary>The points at the given shares of the way round an outline.</summary>
    public static IEnumerable<Vec2> Along(Vec2[] outline, IEnumerable<double> shares)
    {
        var edges = outline.Select((start, i) => outline[(i + 1) % outline.Length] - start).ToArray();
        var lengths = Array.ConvertAll(edges, edge => edge.Length);
        var perimeter = lengths.Sum();
        foreach (var share in shares)
        {
            var (left, i) = (share * perimeter, 0);
            while (i < edges.Length - 1 && left > lengths[i])
            {
                left -= lengths[i++];
            }

            yield return outline[i] + edges[i].Unit * left;
        }
    }
}
