using System.Numerics;
using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Models;

/// <summary>
/// A long body's silhouette from the side, as its remembered returns outline it. A lidar hardly sees the top of a bonnet, but
/// had the body been higher there, its side would have given higher returns.
/// </summary>
internal static class Roofline
{
    /// <summary>On a car, a slice is about as long as its remembered returns are apart.</summary>
    public const int Slices = 12;

    /// <summary>A slice with fewer returns may have been seen only in part, or through a window.</summary>
    private const int LeastReturns = 4;

    /// <summary>Anything whose length is less than this many times its height has no level top across its width.</summary>
    private const double Long = 1.5;

    /// <summary>Writes the top of each slice that was seen, on the box's middle plane, and returns how many there are.</summary>
    public static int Find(ReadOnlySpan<Vector3> remembered, in Box box, Span<Vector3> tops)
    {
        if (box.Size.X < Long * box.Size.Z)
        {
            return 0;
        }

        Span<(Vector3 Highest, float Lowest, int Count)> slices = stackalloc (Vector3, float, int)[Slices];
        foreach (var point in remembered)
        {
            ref var slice = ref slices[Math.Clamp((int)(((point.X - box.Centre.X) / box.Size.X + 0.5) * Slices), 0, Slices - 1)];
            slice = slice.Count == 0 ? (point, point.Z, 1) : (point.Z > slice.Highest.Z ? point : slice.Highest, Math.Min(slice.Lowest, point.Z), slice.Count + 1);
        }

        var found = 0;
        foreach (var (highest, lowest, count) in slices)
        {
            if (count >= LeastReturns)
            {
                // The highest of sparse returns stops half a gap short of the top.
                tops[found++] = new(highest.X, (float)box.Centre.Y, highest.Z + (highest.Z - lowest) / (2 * count));
            }
        }

        return found;
    }
}
