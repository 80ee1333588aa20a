using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Views;

namespace ExtentTracker.Core.Models;

/// <summary>The heights in a body's frame between which a planar model's outline is extruded, m.</summary>
internal readonly record struct HeightSpan(double Bottom, double Top)
{
    /// <summary>The share of the way that each moves to that of one scan.</summary>
    private const double Gain = 0.3;

    public static HeightSpan Of(in Box box) => new(box.Centre.Z - box.Size.Z / 2, box.Centre.Z + box.Size.Z / 2);

    /// <summary>With one more view, for a frame at the height <paramref name="origin"/>. A lidar may miss the top or the bottom, so it only adds to the span.</summary>
    public HeightSpan Towards(in PointMoments points, double origin, Coverage coverage)
    {
        var (bottom, top) = (points.Bottom - origin, points.Top - origin);
        (bottom, top) = coverage == Coverage.Surrounding ? (bottom, top) : (Math.Min(bottom, Bottom), Math.Max(top, Top));
        return new(double.Lerp(Bottom, bottom, Gain), double.Lerp(Top, top, Gain));
    }

    /// <summary>The box over a footprint.</summary>
    public Box Over(Vec2 centre, Vec2 size) =>
        new(centre.WithZ((Bottom + Top) / 2), new(Math.Max(size.X, Box.MinSize), Math.Max(size.Y, Box.MinSize), Math.Max(Top - Bottom, Box.MinSize)));

    /// <summary>How far a height lies outside, in standard deviations. The span is known to a tenth.</summary>
    public double Score(double height, double noise) => Math.Max(height - Top, Bottom - height) / double.Hypot(noise, (Top - Bottom) / 10);
}
