using System.Runtime.CompilerServices;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Views;

namespace ExtentTracker.Core.Models.BSpline;

/// <summary>The points on the extrusion: which they are, and the pseudo-measurement (19) along the curve's normal.</summary>
internal sealed class ProfileMeasurement(ExtrudedProfile profile, double surfaceNoise)
{
    /// <summary>The paper's lambda: points beyond this share of the half width are on a cap.</summary>
    public const double CapShare = 0.7;

    [MethodImpl(Compile.AtStart)]
    public void AddTo(ref Residuals residuals, scoped in BodyPoints points)
    {
        var curve = profile.Curve;
        Span<Vec2> normals = stackalloc Vec2[curve.Length];
        for (var s = 0; s < curve.Length; s++)
        {
            normals[s] = Normal(s);
        }

        // Of the points nearest to one segment, only the outermost can be on the silhouette; the rest are on a cap, or were seen through a window.
        Span<int> segments = stackalloc int[BodyPoints.Capacity], outermost = stackalloc int[curve.Length];
        Span<double> outside = stackalloc double[curve.Length];
        NearestSegmentKernel.Find(curve, points.X, points.Z, points.Count, segments);
        outermost.Fill(-1);
        for (var i = 0; i < points.Count; i++)
        {
            var s = segments[i];
            var distance = normals[s].Dot(points.FromSide(i) - curve[s]);
            if (outermost[s] < 0 || distance > outside[s])
            {
                (outermost[s], outside[s]) = (i, distance);
            }
        }

        Span<Patch> patches = stackalloc Patch[curve.Length];
        var (middle, halfBand) = (profile.Centre.Y, CapShare * profile.Size.Y / 2);
        for (var i = 0; i < points.Count && points.Coverage == Coverage.Facing; i++)
        {
            var s = segments[i];
            if (i == outermost[s] || (Math.Abs(points.Y[i] - middle) < halfBand && normals[s].Dot(points.FromSide(i) - curve[s]) > outside[s] - Patch.Depth))
            {
                patches[s].Add(points[i]);
            }
        }

        for (var s = 0; s < curve.Length; s++)
        {
            if (outermost[s] is >= 0 and var i && Doubt(points, i, normals[s], outside[s], outermost) is > 0 and var doubt)
            {
                var (point, count) = patches[s].Count > 0 ? (patches[s].Mean, patches[s].Count) : (points[i], 1);
                residuals.Add(Linearise(points.Frame, point, s, residuals.NextRow), (points.Noise * points.Noise + surfaceNoise * surfaceNoise) * doubt / count);
            }
        }
    }

    /// <summary>How far a point lies outside a segment, and the Jacobian of how far the segment lies out.</summary>
    public double Linearise(in BodyFrame frame, in SurfacePoint point, int segment, Span<double> row)
    {
        var (next, normal) = (profile.Basis.Next(segment), Normal(segment));
        var (offset, edge) = (new Vec2(point.Position.X, point.Position.Z) - profile.Curve[segment], profile.Curve[next] - profile.Curve[segment]);
        var share = Math.Clamp(offset.Dot(edge) / (edge.LengthSquared + 1e-12), 0, 1);
        row.Clear();
        frame.FillRow(point.Position.Xy, point.Time, new(normal.X, 0), row);
        row[Kinematics.Z] = normal.Y;
        profile.AddToRow(segment, normal * (1 - share), row);
        profile.AddToRow(next, normal * share, row);
        return normal.Dot(offset);
    }

    /// <summary>The factor on a point's variance; zero when it says nothing about the profile.</summary>
    private double Doubt(in BodyPoints points, int i, Vec2 normal, double outside, ReadOnlySpan<int> outermost)
    {
        var point = points.FromSide(i);
        var (across, halfWidth) = (points.Y[i] - profile.Centre.Y, profile.Size.Y / 2);
        var faces = points.IsFromAllRound || normal.Dot(new Vec2(points.Sensor.X, points.Sensor.Z) - point) > 0;
        if (outside > 0)
        {
            return 1;
        }

        if (faces && Math.Abs(across) < CapShare * halfWidth)
        {
            return outside < -surfaceNoise && points.Coverage == Coverage.Facing && IsCovered(points, i, outermost) ? 0 : 1;
        }

        // A point on a cap draws the curve in only if the cap is in view and the point is on the hull of them all.
        var cap = new Vec2(0, across > 0 ? 1 : -1);
        if (!points.Sees(cap, profile.Reach(cap)))
        {
            return 0;
        }

        var reach = normal.Dot(point) + surfaceNoise;
        foreach (var other in outermost)
        {
            if (other >= 0 && normal.Dot(points.FromSide(other)) > reach)
            {
                return 0;
            }
        }

        // Even then the silhouette may lie farther out, between two rings or behind something else.
        return 9;
    }

    /// <summary>Whether a point was seen through a window: its beam passed beneath another return while within the object's width. A remembered one has no beam, and is covered by a return above it.</summary>
    private bool IsCovered(in BodyPoints points, int i, ReadOnlySpan<int> outermost)
    {
        var (point, sensor) = (points.FromSide(i), points.Sensor);
        var entry = Math.Clamp(sensor.Y, profile.Centre.Y - profile.Size.Y / 2, profile.Centre.Y + profile.Size.Y / 2);
        var beam = (new Vec2(sensor.X, sensor.Z) - point) * (entry == sensor.Y ? 1 : (entry - points.Y[i]) / (sensor.Y - points.Y[i]));
        foreach (var other in outermost)
        {
            var offset = other >= 0 ? points.FromSide(other) - point : default;
            var isAbove = points.IsRemembered
                ? Math.Abs(offset.X) < surfaceNoise && offset.Y > 4 * surfaceNoise
                : offset.X / beam.X is > 0 and <= 1 and var share && offset.Y > beam.Y * share + 2 * surfaceNoise;
            if (isAbove)
            {
                return true;
            }
        }

        return false;
    }

    private Vec2 Normal(int segment) => (profile.Curve[segment] - profile.Curve[profile.Basis.Next(segment)]).Left.Unit;
}
