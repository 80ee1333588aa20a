using System.Collections.Concurrent;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models.GaussianProcess;

namespace ExtentTracker.Core.Models.GpProjection;

/// <summary>A shape carved from its contours as seen from above, from the side and from the front: Kumru and Özkan's GPEOT-P.</summary>
[ShapeModel("gp_projection", cost: 25, points: MostPoints)]
internal sealed class GpProjectionModel(TrackerOptions options) : GpModel(Priors.GetOrAdd(options.GpProjection, PriorOf), options.AccelerationNoise)
{
    private const int MostPoints = 64;

    private static readonly ConcurrentDictionary<GpProjectionOptions, ShapePrior> Priors = new();
    private static readonly ProjectionPlane[] Planes = [ProjectionPlane.Ground, ProjectionPlane.Side, ProjectionPlane.Front];

    /// <summary>The corners of the hull of a few dozen returns lie just inside the contour.</summary>
    private static readonly ScalingFactor OnHull = new(0.97, 0.03 * 0.03);

    private readonly ScalingFactor _allAround = new(options.GpProjection.ScaleMean, options.GpProjection.ScaleVariance);

    internal static ShapePrior PriorOf(GpProjectionOptions o)
    {
        double Kernel(double distanceSquared) =>
            o.ShapeDeviation * o.ShapeDeviation * Math.Exp(-distanceSquared / (2 * o.LengthScale * o.LengthScale)) + o.RadiusDeviation * o.RadiusDeviation;

        // The paper's (47) and (48).
        double FullTurn(double angle) => Kernel(Math.Pow(2 * Math.Sin(angle / 2), 2));
        double HalfTurn(double angle) => Kernel(Math.Pow(Math.Sin(angle), 2));

        return new ShapePrior(
            new GpSettings(MeanShape.Named(o.Mean), GpSettings.ProcessNamed(o.ExtentProcess), o.ForgettingRate, o.YawOnly, o.TurnNoise, o.Roughness, o.MeshDivisions),
            new FourierBasis(Planes[0], o.PeriodicGround ? HalfTurn : FullTurn, o.Harmonics, o.Symmetric),
            new FourierBasis(Planes[1], FullTurn, o.Harmonics, even: false),
            new FourierBasis(Planes[2], FullTurn, o.Harmonics, o.Symmetric));
    }

    protected override void Learn(in Observation observation)
    {
        Span<SurfacePoint> outline = stackalloc SurfacePoint[MostPoints];
        for (var i = 0; i < Planes.Length; i++)
        {
            if (observation.Coverage == Coverage.Surrounding)
            {
                Learn(Prior.Functions[i], observation.Points, _allAround, observation);
            }
            else
            {
                Learn(Prior.Functions[i], outline[..Outline(Planes[i], observation.Points, outline)], OnHull, observation);
            }
        }
    }

    /// <summary>
    /// Picks the returns at the corners of their projected hull, on its side away from the centre. Seen from one side,
    /// returns may all lie on a contour or fill it, so no one scaling factor fits them all.
    /// </summary>
    private int Outline(ProjectionPlane plane, ReadOnlySpan<SurfacePoint> points, Span<SurfacePoint> outline)
    {
        var count = Math.Min(points.Length, MostPoints);
        Span<Vec2> projected = stackalloc Vec2[count], sorted = stackalloc Vec2[count], room = stackalloc Vec2[2 * count];
        for (var i = 0; i < count; i++)
        {
            sorted[i] = projected[i] = plane.Project(Local(points[i * points.Length / count]));
        }

        var hull = ConvexHull.Of(sorted, room);
        var found = 0;
        for (var i = 0; i < hull.Length; i++)
        {
            var (before, after) = (hull[(i + hull.Length - 1) % hull.Length], hull[(i + 1) % hull.Length]);
            if (before.Cross(hull[i]) >= 0 || hull[i].Cross(after) >= 0)
            {
                outline[found++] = points[projected.IndexOf(hull[i]) * points.Length / count];
            }
        }

        return found;
    }
}
