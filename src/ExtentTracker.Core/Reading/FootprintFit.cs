using System.Numerics;
using System.Runtime.CompilerServices;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Views;

namespace ExtentTracker.Core.Reading;

/// <summary>
/// Finds a vehicle's direction by laying a typical footprint on its outline. A car's ends are bowed and its flanks taper
/// towards them, so straight lines through the parts that face the sensor lie askew by several degrees.
/// The footprint is the superellipse (x/a)^10 + (y/b)^3 = 1, which is 7 % narrower at 85 % of the way to an end.
/// </summary>
internal static class FootprintFit
{
    private const int Iterations = 4, FewestPoints = 3;

    /// <summary>How far a real body strays from the typical one, m; and how much more is allowed while the fit is still far off.</summary>
    private const float Stray = 0.06f, Rough = 4;

    /// <summary>Neighbouring returns stray together, so an outline counts as so many at most.</summary>
    private const float Independent = 12;

    /// <summary>How well the box is known beforehand: its place and half its width, m, and its direction, rad.</summary>
    private const float PlaceError = 0.4f, WidthError = 0.1f, YawError = 0.1f;

    /// <summary>By how much mirrors and noise make a box larger than the body on each side, m.</summary>
    private const float Margin = 0.05f;

    /// <summary>Above this height the cabin is set back from the footprint, m.</summary>
    private const double Windows = 1;

    /// <param name="sample">With its contour traced.</param>
    /// <param name="centre">Of the box, in the fixed frame.</param>
    /// <param name="yaw">Its direction.</param>
    /// <param name="size">Its length and width.</param>
    [MethodImpl(Compile.AtStart)]
    public static Direction Apply(ClusterSample sample, Vec2 centre, double yaw, Vec2 size)
    {
        var outline = BodyOutline(sample, centre, stackalloc Vector2[ClusterSample.MaxContour]);
        var prior = Matrix4x4.CreateScale(1 / (PlaceError * PlaceError), 1 / (PlaceError * PlaceError), 1 / (YawError * YawError));
        prior.M44 = 1 / (WidthError * WidthError);
        var (change, variance) = (Vector4.Zero, YawError * YawError);
        for (var i = 0; i < Iterations && outline.Length >= FewestPoints; i++)
        {
            var half = Vector2.Max(size.Narrow() / 2 + new Vector2(0, change.W - Margin), new(2 * Margin));
            var (information, gradient) = Linearise(outline, Vec2.FromAngle(yaw + change.Z).Narrow(), half, change, i == 0 ? Rough * Stray : Stray);
            Matrix4x4.Invert(information + prior, out var covariance);
            (change, variance) = (Vector4.Transform(gradient, covariance), covariance.M33);
        }

        return new(yaw + change.Z, variance);
    }

    private static ReadOnlySpan<Vector2> BodyOutline(ClusterSample sample, Vec2 centre, Span<Vector2> room)
    {
        var (count, middle) = (0, (centre - sample.Origin.Xy).Narrow());
        foreach (var index in sample.Contour)
        {
            var point = sample.Points[index];
            room[count] = new Vector2(point.X, point.Y) - middle;
            count += sample.Origin.Z + point.Z - sample.Ground < Windows ? 1 : 0;
        }

        return room[..count];
    }

    /// <summary>The normal equations in the change of the box: its centre in the fixed frame's axes, its direction, and half its width.</summary>
    [MethodImpl(Compile.AtStart)]
    private static (Matrix4x4 Information, Vector4 Gradient) Linearise(ReadOnlySpan<Vector2> outline, Vector2 axis, Vector2 half, Vector4 change, float stray)
    {
        var (information, gradient) = (default(Matrix4x4), Vector4.Zero);
        var (left, share) = (new Vector2(-axis.Y, axis.X), Math.Min(1, Independent / outline.Length));
        foreach (var point in outline)
        {
            var offset = point - change.AsVector2();
            var local = new Vector2(Vector2.Dot(offset, axis), Vector2.Dot(offset, left));
            var (edge, normal) = Edge(local, half);
            var residual = Vector2.Dot(local - edge, normal);
            var row = new Vector4(axis * normal.X + left * normal.Y, edge.X * normal.Y - edge.Y * normal.X, normal.Y * edge.Y / half.Y);

            // Cauchy's weights, since a wheel arch or a post beside it is no part of the footprint.
            var weighted = row * (share / (stray * stray + residual * residual / 4));
            information += Matrix4x4.Create(weighted * row.X, weighted * row.Y, weighted * row.Z, weighted * row.W);
            gradient += weighted * (residual + Vector4.Dot(row, change));
        }

        return (information, gradient);
    }

    /// <summary>Where the ray from the centre through a point meets the footprint, by Newton's method from the box, and the unit normal there.</summary>
    [MethodImpl(Compile.Inline)]
    private static (Vector2 Point, Vector2 Normal) Edge(Vector2 point, Vector2 half)
    {
        var unit = Vector2.Abs(point / half) + new Vector2(1e-4f);
        unit /= float.MaxNative(unit.X, unit.Y);
        var powers = Vector2.One;
        for (var i = 0; i < 3; i++)
        {
            var cubes = unit * unit * unit;
            powers = new(cubes.X * cubes.X * cubes.X * unit.X, cubes.Y);
            unit *= 1 - (powers.X + powers.Y - 1) / (10 * powers.X + 3 * powers.Y);
        }

        var edge = Vector2.CopySign(unit * half, point);
        return (edge, Vector2.Normalize(new Vector2(10, 3) * powers / edge));
    }
}
