using System.Numerics;
using System.Runtime.CompilerServices;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Numerics;
using ExtentTracker.Core.Views;
using static ExtentTracker.Core.Numerics.Vectorised;
using Lanes = System.Numerics.Vector<float>;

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
        Span<float> xs = stackalloc float[Whole(ClusterSample.MaxContour)], ys = stackalloc float[xs.Length];
        var count = TraceBody(sample, centre, xs, ys);
        var prior = Matrix4x4.CreateScale(1 / (PlaceError * PlaceError), 1 / (PlaceError * PlaceError), 1 / (YawError * YawError));
        prior.M44 = 1 / (WidthError * WidthError);
        var (change, variance) = (Vector4.Zero, YawError * YawError);
        for (var i = 0; i < Iterations && count >= FewestPoints; i++)
        {
            var half = Vector2.Max(size.Narrow() / 2 + new Vector2(0, change.W - Margin), new(2 * Margin));
            var equations = Linearise(xs, ys, count, Vec2.FromAngle(yaw + change.Z).Narrow(), half, change, i == 0 ? Rough * Stray : Stray);
            if (equations.TryFindCovariance(prior, out var covariance))
            {
                (change, variance) = (Vector4.Transform(equations.Gradient, covariance), covariance.M33);
            }
        }

        return new(yaw + change.Z, variance);
    }

    /// <summary>Writes the contour's points under the windows, about the centre, and returns how many there are.</summary>
    private static int TraceBody(ClusterSample sample, Vec2 centre, Span<float> xs, Span<float> ys)
    {
        var (count, middle) = (0, (centre - sample.Origin.Xy).Narrow());
        foreach (var index in sample.Contour)
        {
            var point = sample.Points[index];
            (xs[count], ys[count]) = (point.X - middle.X, point.Y - middle.Y);
            count += sample.Origin.Z + point.Z - sample.Ground < Windows ? 1 : 0;
        }

        return count;
    }

    /// <summary>The normal equations in the change of the box: its centre in the fixed frame's axes, its direction, and half its width.</summary>
    [MethodImpl(Compile.AtStart)]
    private static NormalEquations4 Linearise(Span<float> xs, Span<float> ys, int count, Vector2 axis, Vector2 half, Vector4 change, float stray)
    {
        var equations = default(NormalEquations4);
        var share = new Lanes(Math.Min(1, Independent / count));
        for (var first = 0; first < count; first += Lanes.Count)
        {
            Lanes dx = new Lanes(xs[first..]) - new Lanes(change.X), dy = new Lanes(ys[first..]) - new Lanes(change.Y);
            Lanes x = dx * axis.X + dy * axis.Y, y = dy * axis.X - dx * axis.Y;
            var (edgeX, edgeY, normalX, normalY) = Edge(x, y, half);
            var residual = (x - edgeX) * normalX + (y - edgeY) * normalY;
            Lanes byX = normalX * axis.X - normalY * axis.Y, byY = normalX * axis.Y + normalY * axis.X;
            Lanes byYaw = edgeX * normalY - edgeY * normalX, byWidth = normalY * edgeY / half.Y;

            // Cauchy's weights, since a wheel arch or a post beside it is no part of the footprint.
            var weight = share / (new Lanes(stray * stray) + residual * residual / 4);

            // Point by point, so that the sums do not depend on the vectors' width.
            for (var lane = 0; lane < Math.Min(Lanes.Count, count - first); lane++)
            {
                var row = new Vector4(byX[lane], byY[lane], byYaw[lane], byWidth[lane]);
                equations.Add(row, residual[lane] + Vector4.Dot(row, change), weight[lane]);
            }
        }

        return equations;
    }

    /// <summary>Where the rays from the centre through some points meet the footprint, by Newton's method from the box, and the unit normals there.</summary>
    [MethodImpl(Compile.Inline)]
    private static (Lanes X, Lanes Y, Lanes NormalX, Lanes NormalY) Edge(Lanes x, Lanes y, Vector2 half)
    {
        Lanes u = Vector.Abs(x / half.X) + new Lanes(1e-4f), v = Vector.Abs(y / half.Y) + new Lanes(1e-4f);
        var outer = Vector.MaxNative(u, v);
        (u, v) = (u / outer, v / outer);
        Lanes tenth = default, third = default;
        for (var i = 0; i < 3; i++)
        {
            var cube = u * u * u;
            (tenth, third) = (cube * cube * cube * u, v * v * v);
            var shrink = Lanes.One - (tenth + third - Lanes.One) / (tenth * 10 + third * 3);
            (u, v) = (u * shrink, v * shrink);
        }

        (x, y) = (Vector.CopySign(u * half.X, x), Vector.CopySign(v * half.Y, y));
        Lanes normalX = tenth * 10 / x, normalY = third * 3 / y;
        var length = Vector.SquareRoot(normalX * normalX + normalY * normalY);
        return (x, y, normalX / length, normalY / length);
    }
}
