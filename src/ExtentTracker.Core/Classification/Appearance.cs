using ExtentTracker.Core.Dictionaries;
using ExtentTracker.Core.Extent;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models.LinearSpline;

namespace ExtentTracker.Core.Classification;

/// <summary>Evidence on a track's class from how its visible side looks in one scan.</summary>
internal static class Appearance
{
    public static void Observe(ClassBelief belief, View view, DictionaryShape shape, Vec2 centre, Vec2 axis)
    {
        var n = view.Contour.Length;
        if (n < 4)
        {
            return;
        }

        Span<Vec2> contour = stackalloc Vec2[n];
        for (var i = 0; i < n; i++)
        {
            contour[i] = view.Origin.Xy + new Vec2(view.Points[view.Contour[i]].X, view.Points[view.Contour[i]].Y);
        }

        var fit = ContourLikelihood.Facing(shape, new(centre, axis, belief.Size.Xy), contour, view.Origin.Xy, 0.12) / (n * ContourLikelihood.Tempering(n));
        Span<double> bends = stackalloc double[n - 2];
        for (var i = 1; i < n - 1; i++)
        {
            bends[i - 1] = Math.Abs((contour[i + 1] - contour[i - 1]).Unit.Cross(contour[i] - contour[i - 1]));
        }

        bends.Sort();
        int low = 0, deep = 0, high = 0;
        foreach (var p in view.Points)
        {
            var local = (view.Origin.Xy + new Vec2(p.X, p.Y) - centre).Into(axis);
            var depth = Math.Min(belief.Size.X / 2 - Math.Abs(local.X), belief.Size.Y / 2 - Math.Abs(local.Y));
            var h = view.Origin.Z + p.Z - view.Ground;
            low += h < 0.7 ? 1 : 0;
            high += h > 0.7 * view.Top ? 1 : 0;
            deep += h < 0.7 && depth > 0.35 ? 1 : 0;
        }

#if DBG
        belief.Debug = $"\"fit\":{fit:F3},\"rough\":{bends[bends.Length / 2]:F4},\"nc\":{n},\"deep\":{deep / (low + 1.0):F3},\"low\":{low / (double)view.Points.Length:F3},\"high\":{high / (double)view.Points.Length:F3},";
#endif
    }
}
