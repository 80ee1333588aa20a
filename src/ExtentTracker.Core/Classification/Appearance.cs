using System.Runtime.CompilerServices;
using ExtentTracker.Core.Dictionaries;
using ExtentTracker.Core.Extent;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models.LinearSpline;
using ExtentTracker.Core.Reading;
using ExtentTracker.Core.Visibility;

namespace ExtentTracker.Core.Classification;

/// <summary>
/// Log odds from one scan that something of a road user's size is one, and not a bush, a fence or a bank. Each term is
/// about zero for a typical vehicle; the weights were fitted on the standing objects of four real drives, and rounded.
/// </summary>
internal readonly ref struct Appearance(ClusterSample sample, RangeImage image, Vec2 centre, Vec2 axis, Vec2 size)
{
    public double Weigh(DictionaryShape shape) => Contour(shape) + Substance(shape) + Opacity() + Surroundings();

    /// <summary>The linear-spline likelihood of the visible contour, and its roughness: panels are smooth and leaves are not.</summary>
    private double Contour(DictionaryShape shape)
    {
        var count = sample.Contour.Length;
        if (count < 4)
        {
            return 0;
        }

        Span<Vec2> contour = stackalloc Vec2[count];
        for (var i = 0; i < count; i++)
        {
            var point = sample.Points[sample.Contour[i]];
            contour[i] = sample.Origin.Xy + new Vec2(point.X, point.Y);
        }

        var jagged = 0;
        for (var i = 1; i < count - 1; i++)
        {
            var chord = contour[i + 1] - contour[i - 1];
            jagged += chord.Cross(contour[i] - contour[i - 1]) is var bend && bend * bend > 0.01 * chord.LengthSquared ? 1 : 0;
        }

        var perPoint = ContourLikelihood.Facing(shape, new(centre, axis, size), contour, sample.Origin.Xy, 0.12) / (count * ContourLikelihood.Tempering(count));
        return 0.4 * Math.Min(perPoint + 2.4, 1.5) - 1.5 * ((double)jagged / (count - 2) - 0.4);
    }

    /// <summary>A handful of returns can fit any box by chance.</summary>
    private double Substance(DictionaryShape shape) => 0.8 * Math.Clamp(Math.Log(sample.Returns / (25 * Math.Clamp(shape.Size.X, 1.5, 4))), -4, 1);

    /// <summary>No beam passes through the middle of a body.</summary>
    private double Opacity()
    {
        var (clear, rows) = (0, size.X > 2 * size.Y && size.Y > 1 ? 4 : 0);
        var floor = sample.Ground + (sample.Top > ExtentBelief.LorryHeight ? EndFinder.Waist : 0);
        for (var i = 0; i < 2 * rows; i++)
        {
            var inside = new Vec2((i / 2 - 1.5) / 4 * size.X, (i % 2 - 0.5) / 2 * size.Y);
            clear += image.IsClear(centre + inside.OutOf(axis), floor + 0.4, floor + 0.8, 0.15, false) ? 1 : 0;
        }

        return -0.9 * clear;
    }

    /// <summary>Road users stand on clear ground. A bush grows among others, and under trees.</summary>
    [MethodImpl(Compile.AtStart)]
    private double Surroundings()
    {
        const double Own = 0.25, Near = 1;
        var cells = sample.AllCells;
        var local = centre - sample.Origin.Xy;
        var half = size / 2;
        var reach = new Vec2(Math.Abs(axis.X) * half.X + Math.Abs(axis.Y) * half.Y + Near, Math.Abs(axis.Y) * half.X + Math.Abs(axis.X) * half.Y + Near);
        int beside = 0, above = 0;
        foreach (var index in sample.CellsWithin((local - reach).Narrow(), (local + reach).Narrow()))
        {
            ref readonly var cell = ref cells[index];
            var offset = (cell.Position.Widen() - sample.Velocity * cell.Time - local).Into(axis);
            var outside = Math.Max(Math.Abs(offset.X) - half.X, Math.Abs(offset.Y) - half.Y);
            above += cell.IsOverhead && outside < Own && cell.Bottom > sample.Top ? 1 : 0;
            beside += !cell.IsOverhead && !cell.IsRoadUser && outside is > Own and < Near ? 1 : 0;
        }

        return -Math.Min(1.2 * Math.Log(1 + beside), 3.5) - Math.Min(0.6 * Math.Log(1 + above), 1.5);
    }
}
