using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Views;

/// <summary>The summary of a scan's returns that the centroid models use.</summary>
/// <param name="Count">How many there are.</param>
/// <param name="Centroid">Their mean as measured, which holds at <paramref name="Time"/>.</param>
/// <param name="Time">Their mean time, s.</param>
/// <param name="Spread">Their covariance, without the smear of the object's own motion.</param>
/// <param name="Bottom">The lowest one's height.</param>
/// <param name="Top">The highest one's height.</param>
internal readonly record struct PointMoments(int Count, Vec2 Centroid, double Time, Sym2 Spread, double Bottom, double Top)
{
    /// <summary>Of at least one point, on an object that moves at <paramref name="velocity"/>.</summary>
    public static PointMoments Of(ReadOnlySpan<SurfacePoint> points, Vec2 velocity)
    {
        // Sums are taken about the first point, since squares of UTM coordinates would lose the spread.
        var origin = points[0].Position;
        var (sum, squares, time, bottom, top) = (default(Vec2), default(Sym2), 0.0, origin.Z, origin.Z);
        foreach (var point in points)
        {
            var offset = point.Position.Xy - origin.Xy - velocity * point.Time;
            sum += offset;
            squares += Sym2.Outer(offset);
            time += point.Time;
            bottom = Math.Min(bottom, point.Position.Z);
            top = Math.Max(top, point.Position.Z);
        }

        var share = 1.0 / points.Length;
        var spread = squares * share + Sym2.Outer(sum * share) * -1;
        return new(points.Length, origin.Xy + (sum + velocity * time) * share, time * share, spread, bottom, top);
    }

    /// <summary>The covariance about a box's centre of one return from anywhere in it.</summary>
    public static Sym2 Anywhere(Vec2 axis, Vec2 size, double noise) =>
        Sym2.FromAxis(axis, EvenSpread.Variance(size.X), EvenSpread.Variance(size.Y)) + Sym2.Isotropic(noise * noise);

    /// <summary>Whether they come from one scan plane, to within their noise.</summary>
    public bool IsPlanar(double noise) => Top - Bottom <= 8 * noise;

    /// <summary>Where the centroid is at time zero.</summary>
    public Vec2 CentroidNow(Vec2 velocity) => Centroid - velocity * Time;
}
