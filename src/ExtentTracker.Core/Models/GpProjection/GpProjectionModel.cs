using System.Collections.Concurrent;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models.GaussianProcess;

namespace ExtentTracker.Core.Models.GpProjection;

/// <summary>A shape carved from its contours as seen from above, from the side and from the front: Kumru and Özkan's GPEOT-P.</summary>
[ShapeModel("gp_projection", cost: 35, points: MostPoints)]
internal sealed class GpProjectionModel(TrackerOptions options) : GpModel(Priors.GetOrAdd(options.GpProjection, PriorOf), options.AccelerationNoise)
{
    private const int MostPoints = 64;

    private static readonly ConcurrentDictionary<GpProjectionOptions, ShapePrior> Priors = new();
    private static readonly ProjectionPlane[] Planes = [ProjectionPlane.Ground, ProjectionPlane.Side, ProjectionPlane.Front];
    private static readonly Vec2[] Compass = [.. Enumerable.Range(0, 24).Select(i => Vec2.FromAngle(Math.Tau * i / 24))];

    /// <summary>The outermost of a few dozen returns lie just inside the contour.</summary>
    private static readonly ScalingFactor NearContour = new(0.97, 0.03 * 0.03);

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
        if (observation.Coverage == Coverage.Surrounding)
        {
            foreach (var contour in Prior.Functions)
            {
                Learn(contour, observation.Points, _allAround, observation);
            }

            return;
        }

        // Seen from one side, returns may all lie on a contour or fill it, so no one scaling factor fits them all.
        var points = observation.Points[..Math.Min(observation.Points.Length, MostPoints)];
        Span<Vec3> local = stackalloc Vec3[points.Length];
        Span<SurfacePoint> outermost = stackalloc SurfacePoint[Compass.Length];
        for (var i = 0; i < points.Length; i++)
        {
            local[i] = Local(points[i]);
        }

        for (var i = 0; i < Planes.Length; i++)
        {
            Learn(Prior.Functions[i], outermost[..PickOutermost(Planes[i], points, local, outermost)], NearContour, observation);
        }
    }

    /// <summary>Picks the return that lies farthest beyond the centre in each direction of a plane, each once, and says how many that makes.</summary>
    private static int PickOutermost(ProjectionPlane plane, ReadOnlySpan<SurfacePoint> points, ReadOnlySpan<Vec3> local, Span<SurfacePoint> outermost)
    {
        Span<Vec2> projected = stackalloc Vec2[local.Length];
        Span<bool> picked = stackalloc bool[local.Length];
        for (var i = 0; i < local.Length; i++)
        {
            projected[i] = plane.Project(local[i]);
        }

        var count = 0;
        foreach (var direction in Compass)
        {
            var (farthest, reach) = (-1, 0.0);
            for (var i = 0; i < projected.Length; i++)
            {
                if (projected[i].Dot(direction) is var distance && distance > reach)
                {
                    (farthest, reach) = (i, distance);
                }
            }

            if (farthest >= 0 && !picked[farthest])
            {
                picked[farthest] = true;
                outermost[count++] = points[farthest];
            }
        }

        return count;
    }
}
