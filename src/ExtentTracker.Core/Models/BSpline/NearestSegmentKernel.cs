using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Models.BSpline;

/// <summary>The search (20), for many points at once.</summary>
internal static class NearestSegmentKernel
{
    /// <summary>Finds the segment of a closed curve that is nearest to each of the first <paramref name="count"/> points. All columns need room for whole vectors.</summary>
    [MethodImpl(Compile.AtStart)]
    public static void Find(ReadOnlySpan<Vec2> curve, ReadOnlySpan<float> x, ReadOnlySpan<float> z, int count, Span<int> segments)
    {
        var vectors = (count + Vector<float>.Count - 1) / Vector<float>.Count;
        var xs = MemoryMarshal.Cast<float, Vector<float>>(x)[..vectors];
        var zs = MemoryMarshal.Cast<float, Vector<float>>(z)[..vectors];
        var found = MemoryMarshal.Cast<int, Vector<int>>(segments)[..vectors];
        var least = MemoryMarshal.Cast<float, Vector<float>>(stackalloc float[vectors * Vector<float>.Count]);
        least.Fill(new(float.MaxValue));
        for (var segment = 0; segment < curve.Length; segment++)
        {
            var start = curve[segment];
            var edge = curve[segment + 1 == curve.Length ? 0 : segment + 1] - start;
            var (startX, startZ) = (new Vector<float>((float)start.X), new Vector<float>((float)start.Y));
            var (edgeX, edgeZ) = (new Vector<float>((float)edge.X), new Vector<float>((float)edge.Y));
            var inverse = new Vector<float>((float)(1 / (edge.LengthSquared + 1e-12)));
            for (var i = 0; i < xs.Length; i++)
            {
                var dx = xs[i] - startX;
                var dz = zs[i] - startZ;

                // Stopping just short of the ends gives a point beyond a corner to the segment that faces it more, and never to a rounding error.
                var share = Vector.ClampNative((dx * edgeX + dz * edgeZ) * inverse, new(0.01f), new(0.99f));
                dx -= share * edgeX;
                dz -= share * edgeZ;
                var squared = dx * dx + dz * dz;
                found[i] = Vector.ConditionalSelect(Vector.LessThan(squared, least[i]), new(segment), found[i]);
                least[i] = Vector.MinNative(squared, least[i]);
            }
        }
    }
}
