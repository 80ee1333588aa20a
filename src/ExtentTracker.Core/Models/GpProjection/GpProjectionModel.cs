using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models.GaussianProcess;
using ExtentTracker.Core.Views;

namespace ExtentTracker.Core.Models.GpProjection;

/// <summary>A shape carved from its contours as seen from above, from the side and from the front: Kumru and Özkan's GPEOT-P.</summary>
[ShapeModel("gp_projection", cost: 35, points: 64)]
internal sealed class GpProjectionModel(TrackerOptions options) : GpModel(Priors.GetOrAdd(options.GpProjection, PriorOf), options)
{
    /// <summary>Box units: a few times a lidar's noise on a car.</summary>
    private const double HullMargin = 0.06;

    private static readonly ConcurrentDictionary<GpProjectionOptions, ShapePrior> Priors = new();
    private static readonly ProjectionPlane[] Planes = [ProjectionPlane.Ground, ProjectionPlane.Side, ProjectionPlane.Front];
    private static readonly Vec2[] Compass = [.. Enumerable.Range(0, 24).Select(i => Vec2.FromAngle(Math.Tau * i / 24))];

    /// <summary>The outermost of a few dozen returns lie just inside the contour.</summary>
    private static readonly ScalingFactor NearContour = new(0.97, 0.03 * 0.03);

    private readonly ScalingFactor _allAround = new(options.GpProjection.ScaleMean, options.GpProjection.ScaleVariance);

    protected override RadialFunction SideView => Prior.Functions[1];

    internal static ShapePrior PriorOf(GpProjectionOptions o)
    {
        double Kernel(double distanceSquared) =>
            o.ShapeDeviation * o.ShapeDeviation * Math.Exp(-distanceSquared / (2 * o.LengthScale * o.LengthScale)) + o.RadiusDeviation * o.RadiusDeviation;

        // The paper's (47) and (48).
        double FullTurn(double angle) => Kernel((2 * Math.Sin(angle / 2)).Squared());
        double HalfTurn(double angle) => Kernel(Math.Sin(angle).Squared());

        return new ShapePrior(
            o,
            new FourierBasis(Planes[0], o.PeriodicGround ? HalfTurn : FullTurn, o.Harmonics, o.Symmetric),
            new FourierBasis(Planes[1], FullTurn, o.Harmonics, even: false),
            new FourierBasis(Planes[2], FullTurn, o.Harmonics, o.Symmetric));
    }

    protected override void Learn(in Returns returns)
    {
        if (returns.Coverage == Coverage.Surrounding)
        {
            foreach (var contour in Prior.Functions)
            {
                Learn(contour, returns, _allAround);
            }

            return;
        }

        // Seen from one side, returns may all lie on a contour or fill it, so no one scaling factor fits them all.
        var points = returns.Points;
        var frame = returns.Frame;
        Span<Vec3> local = stackalloc Vec3[points.Length];
        Span<SurfacePoint> outermost = stackalloc SurfacePoint[Compass.Length];
        for (var i = 0; i < points.Length; i++)
        {
            local[i] = Local(frame, points[i]);
        }

        for (var i = 0; i < Planes.Length; i++)
        {
            Learn(Prior.Functions[i], returns with { Points = outermost[..PickOutermost(Planes[i], points, local, outermost)] }, NearContour);
        }
    }

    /// <summary>
    /// Picks the outermost return in each sector of a plane, if it lies near the outer side of the hull of them all; any other may
    /// be deep inside the contour. Returns how many it picked.
    /// </summary>
    [MethodImpl(Compile.AtStart)]
    private static int PickOutermost(ProjectionPlane plane, ReadOnlySpan<SurfacePoint> points, ReadOnlySpan<Vec3> local, Span<SurfacePoint> outermost)
    {
        Span<Vec2> farthest = stackalloc Vec2[Compass.Length];
        Span<double> reach = stackalloc double[Compass.Length];
        for (var i = 0; i < local.Length; i++)
        {
            var projected = plane.Project(local[i]);
            var sector = Math.Clamp((int)((projected.Angle / Math.Tau + 0.5) * Compass.Length), 0, Compass.Length - 1);
            if (projected.LengthSquared > farthest[sector].LengthSquared)
            {
                (farthest[sector], outermost[sector]) = (projected, points[i]);
            }
        }

        for (var k = 0; k < Compass.Length; k++)
        {
            foreach (var projected in farthest)
            {
                reach[k] = double.MaxNative(reach[k], projected.Dot(Compass[k]));
            }
        }

        var count = 0;
        for (var sector = 0; sector < farthest.Length; sector++)
        {
            for (var k = 0; k < Compass.Length; k++)
            {
                if (reach[k] > HullMargin && farthest[sector].Dot(Compass[k]) > reach[k] - HullMargin)
                {
                    outermost[count++] = outermost[sector];
                    break;
                }
            }
        }

        return count;
    }
}
