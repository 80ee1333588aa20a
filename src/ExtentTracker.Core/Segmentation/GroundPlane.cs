using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Segmentation;

/// <summary>The ground right around the sensor, from which the ground further out is followed.</summary>
internal readonly record struct GroundPlane(double Height, Vec2 Gradient)
{
    /// <summary>Twice what a plane needs must agree, and a few more be there.</summary>
    private const int FewestAgreeing = 6, FewestPoints = 8;

    /// <summary>Enough to find a third of the heights.</summary>
    private const int MostSorted = 96;

    /// <summary>Keeps the plane level along a direction that the points span by less than about 20 cm, m^2.</summary>
    private const double Ridge = 0.05;

    /// <summary>From what a pitching sensor makes of level ground down to less than a kerb, m.</summary>
    private static ReadOnlySpan<double> Bands => [0.5, 0.3, 0.2, 0.1];

    /// <summary>A plane through the lower part of the points, refitted within ever narrower bands. Null when too few agree.</summary>
    public static GroundPlane? Fit(ReadOnlySpan<Vec3> points)
    {
        if (points.Length < FewestPoints)
        {
            return null;
        }

        // Whatever is not ground is above it, so the lower third is ground even in dense traffic.
        Span<double> heights = stackalloc double[Math.Min(points.Length, MostSorted)];
        for (var i = 0; i < heights.Length; i++)
        {
            heights[i] = points[i * points.Length / heights.Length].Z;
        }

        heights.Sort();
        GroundPlane? plane = new GroundPlane(heights[heights.Length / 3], default);
        foreach (var band in Bands)
        {
            plane = plane?.Refit(points, band);
        }

        return plane;
    }

    public double At(Vec2 point) => Height + Gradient.Dot(point);

    private GroundPlane? Refit(ReadOnlySpan<Vec3> points, double band)
    {
        var (count, sum, scatter, rise) = (0, default(Vec3), default(Sym2), default(Vec2));
        foreach (var point in points)
        {
            if (Math.Abs(point.Z - At(point.Xy)) < band)
            {
                count++;
                sum += point;
                scatter += Sym2.Outer(point.Xy);
                rise += point.Xy * point.Z;
            }
        }

        if (count < FewestAgreeing)
        {
            return null;
        }

        var mean = sum / count;
        var gradient = (scatter + Sym2.Outer(mean.Xy) * -count + Sym2.Isotropic(Ridge * count)).Inverse * (rise - mean.Xy * sum.Z);
        return new(mean.Z - gradient.Dot(mean.Xy), gradient);
    }
}
