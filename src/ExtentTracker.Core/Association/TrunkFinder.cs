using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Reading;
using ExtentTracker.Core.Segmentation;
using ExtentTracker.Core.Visibility;

namespace ExtentTracker.Core.Association;

/// <summary>
/// Finds people who are side by side by the light between them. It needs no heads, which a lidar misses when it is low and
/// close, or when its rings are far apart.
/// </summary>
internal sealed class TrunkFinder(Clusters clusters)
{
    /// <summary>Across the elbows of a large adult, m.</summary>
    private const float Widest = 0.9f;

    /// <summary>Above an adult's hips, so that a gap is not that between two legs, m.</summary>
    private const float Shortest = 1;

    /// <summary>Five people abreast, m.</summary>
    private const float LongestRow = 4.5f;

    /// <summary>Three rings of a few returns each.</summary>
    private const int FewestReturns = 10;

    /// <summary>More than a row of people covers.</summary>
    private const int MostCells = 96;

    private readonly List<Figure> _found = new(MostCells);

    /// <summary>Valid until the next call.</summary>
    [MethodImpl(Compile.AtStart)]
    public ReadOnlySpan<Figure> Find(int cluster, RangeImage image)
    {
        _found.Clear();
        if (clusters[cluster] is not { Top: > Shortest and < Figure.Tallest, Count: > 1 and <= MostCells, Points: >= 2 * FewestReturns, Diagonal: > 2 * Figure.Narrowest and < LongestRow })
        {
            return [];
        }

        var cells = clusters.Grid.Cells;
        Span<int> members = stackalloc int[clusters[cluster].Count];
        Span<float> bearings = stackalloc float[members.Length];
        clusters.CellsOf(cluster).CopyTo(members);
        var sight = clusters[cluster].Mean;
        var (bottom, top) = (float.MaxValue, float.MinValue);
        for (var i = 0; i < members.Length; i++)
        {
            ref readonly var cell = ref cells[members[i]];
            bearings[i] = PolarLayout.Turns(-Vector2.Dot(sight, cell.Position), cell.Position.X * sight.Y - cell.Position.Y * sight.X);
            (bottom, top) = (float.MinNative(bottom, cell.Ground + float.MaxNative(cell.Bottom, (float)EndFinder.Sill)), float.MaxNative(top, cell.Ground + cell.Top));
        }

        bearings.Sort(members);
        for (int first = 0, end = 1; end <= members.Length; end++)
        {
            var isLast = end == members.Length;
            if (isLast ? first > 0 : image.HasGap(cells[members[end - 1]].Position.Widen(), cells[members[end]].Position.Widen(), bottom, top, Figure.Radius))
            {
                // A hedge or a fence has gaps too, but among pieces of any size.
                if (AsPerson(members[first..end]) is not { } figure)
                {
                    return [];
                }

                _found.Add(figure);
                first = end;
            }
        }

        return CollectionsMarshal.AsSpan(_found);
    }

    /// <summary>The cells between two gaps, in order of bearing, if they have the size of a person.</summary>
    private Figure? AsPerson(ReadOnlySpan<int> members)
    {
        var cells = clusters.Grid.Cells;
        var (sum, count, summit, bottom) = (Vector2.Zero, 0, members[0], float.MaxValue);
        foreach (var member in members)
        {
            ref readonly var cell = ref cells[member];
            (sum, count, bottom) = (sum + cell.Position * cell.Count, count + cell.Count, Math.Min(bottom, cell.Bottom));
            summit = cell.Top > cells[summit].Top ? member : summit;
        }

        var figure = new Figure(sum / count, cells[summit].Top, summit);
        var reach = 0f;
        foreach (var member in members)
        {
            reach = Math.Max(reach, Vector2.Distance(cells[member].Position, figure.Position));
        }

        var width = Vector2.Distance(cells[members[0]].Position, cells[members[^1]].Position) + clusters.Grid.Pitch / 2;
        var isUpright = figure.Top > Shortest && figure.Top - bottom > Figure.Bust;
        return isUpright && count >= FewestReturns && width > Figure.Narrowest && reach < Widest / 2 ? figure : null;
    }
}
