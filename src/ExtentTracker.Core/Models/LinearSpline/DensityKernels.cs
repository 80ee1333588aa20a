using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ExtentTracker.Core.Geometry;
using static ExtentTracker.Core.Numerics.Series;

namespace ExtentTracker.Core.Models.LinearSpline;

/// <summary>
/// The densities of Tesori, Battistelli and Chisci for many points at once. Coordinates are in standard deviations of
/// the noise, about the shape, so that floats suffice; columns are padded to whole vectors.
/// </summary>
internal static class DensityKernels
{
    /// <summary>Adds <paramref name="weight"/> times the integral of the unit Gaussian along an edge: (73) times the edge's length.</summary>
    [MethodImpl(Compile.AtStart)]
    public static void AddEdge(ReadOnlySpan<float> x, ReadOnlySpan<float> y, Vec2 start, Vec2 direction, double length, double weight, Span<float> density)
    {
        var xs = MemoryMarshal.Cast<float, Vector<float>>(x);
        var ys = MemoryMarshal.Cast<float, Vector<float>>(y);
        var sums = MemoryMarshal.Cast<float, Vector<float>>(density);
        var middle = start + direction * (length / 2);
        var (cos, sin, half) = (new Vector<float>((float)direction.X), new Vector<float>((float)direction.Y), new Vector<float>((float)(length / 2)));
        var (middleX, middleY, scale) = (new Vector<float>((float)middle.X), new Vector<float>((float)middle.Y), (float)(weight / Math.Sqrt(Math.Tau)));
        for (var i = 0; i < sums.Length; i++)
        {
            var dx = xs[i] - middleX;
            var dy = ys[i] - middleY;
            var across = dy * cos - dx * sin;

            // Measured from the nearer end, so that (74) is a difference of small tails and not of numbers near 1.
            var along = Vector.Abs(dx * cos + dy * sin);
            var near = UpperTail(Vector.Abs(along - half));
            var mass = Vector.ConditionalSelect(Vector.LessThan(along, half), Vector<float>.One - near, near) - UpperTail(along + half);
            sums[i] += Exp(across * across * -0.5f) * mass * scale;
        }
    }

    /// <summary>The sum over particles of exp(-d²/2), with d their distance from one point: (79) but for its constant.</summary>
    [MethodImpl(Compile.AtStart)]
    public static float SumParticles(ReadOnlySpan<float> x, ReadOnlySpan<float> y, Vec2 scale, Vec2 point)
    {
        var xs = MemoryMarshal.Cast<float, Vector<float>>(x);
        var ys = MemoryMarshal.Cast<float, Vector<float>>(y);
        var (scaleX, scaleY) = (new Vector<float>((float)scale.X), new Vector<float>((float)scale.Y));
        var (pointX, pointY) = (new Vector<float>((float)point.X), new Vector<float>((float)point.Y));
        var sum = Vector<float>.Zero;
        for (var i = 0; i < xs.Length; i++)
        {
            var dx = xs[i] * scaleX - pointX;
            var dy = ys[i] * scaleY - pointY;
            sum += Exp((dx * dx + dy * dy) * -0.5f);
        }

        return Vector.Sum(sum);
    }

    /// <summary>Over weighted sources, each also weighted by exp(-d²/2) with d its distance from one point: their total, and their first and second moments about that point.</summary>
    [MethodImpl(Compile.AtStart)]
    public static (double Total, Vec2 Sum, Sym2 Squares) SumMoments(ReadOnlySpan<float> x, ReadOnlySpan<float> y, ReadOnlySpan<float> weights, Vec2 scale, Vec2 point)
    {
        var xs = MemoryMarshal.Cast<float, Vector<float>>(x);
        var ys = MemoryMarshal.Cast<float, Vector<float>>(y);
        var ws = MemoryMarshal.Cast<float, Vector<float>>(weights);
        var (scaleX, scaleY) = (new Vector<float>((float)scale.X), new Vector<float>((float)scale.Y));
        var (pointX, pointY) = (new Vector<float>((float)point.X), new Vector<float>((float)point.Y));
        Vector<float> total = default, sx = default, sy = default, xx = default, xy = default, yy = default;
        for (var i = 0; i < xs.Length; i++)
        {
            var dx = xs[i] * scaleX - pointX;
            var dy = ys[i] * scaleY - pointY;
            var weight = Exp((dx * dx + dy * dy) * -0.5f) * ws[i];
            Vector<float> wx = weight * dx, wy = weight * dy;
            (total, sx, sy) = (total + weight, sx + wx, sy + wy);
            (xx, xy, yy) = (xx + wx * dx, xy + wx * dy, yy + wy * dy);
        }

        return (Vector.Sum(total), new(Vector.Sum(sx), Vector.Sum(sy)), new(Vector.Sum(xx), Vector.Sum(xy), Vector.Sum(yy)));
    }

    /// <summary>1 - Phi(z) for z of 0 or more, to a relative 1e-4 within four deviations (Abramowitz and Stegun, 26.2.17).</summary>
    [MethodImpl(Compile.Inline)]
    private static Vector<float> UpperTail(Vector<float> z)
    {
        var t = Vector<float>.One / Step(z, new(0.2316419f), 1);
        var series = Step(Step(Step(Step(new(1.330274429f), t, -1.821255978f), t, 1.781477937f), t, -0.356563782f), t, 0.319381530f);
        return Exp(z * z * -0.5f) * (series * t * 0.39894228f);
    }
}
