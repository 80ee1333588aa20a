using System.Runtime.CompilerServices;
using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Odometry;

/// <summary>The ground as a sensor sees it.</summary>
/// <param name="Up">Its unit normal, in the sensor's frame.</param>
/// <param name="Height">Of the sensor above it, m.</param>
internal readonly record struct Ground(Vec3 Up, double Height)
{
    /// <summary>Of the returns that lie on it.</summary>
    public double Share { get; init; }
}

/// <summary>Finds the ground in one cloud, whichever way its sensor is mounted: a large plane that nothing lies under.</summary>
internal static class GroundFinder
{
    private const int Sampled = 768, Trials = 192, FewestReturns = 64;

    /// <summary>The ground has at least this share of the returns: in a furnished room, a camera sees little of the floor.</summary>
    private const double LeastShare = 0.025;

    /// <summary>A return under a plane speaks so many times more against it than one on it speaks for it.</summary>
    private const int Undercut = 4;

    /// <summary>The cosines of the steepest tilt that sensors are mounted at, 65 degrees, and of the least that is upside down.</summary>
    private const double Tilted = 0.42, UpsideDown = -0.87;

    /// <summary>How uneven the ground is: m, and m for each metre of range.</summary>
    private const double Roughness = 0.015, Waviness = 0.008;

    /// <summary>A plane above the sensor that is seen at a greater mean range than this is no ceiling, m.</summary>
    private const double Room = 8;

    /// <param name="points">In the sensor's frame.</param>
    /// <param name="expectedUp">A unit vector that is more likely up than down.</param>
    [MethodImpl(Compile.AtStart)]
    public static Ground? Find(PointBuffer points, Vec3 expectedUp)
    {
        Span<Vec3> room = stackalloc Vec3[Sampled];
        var random = 1u;
        var sample = room[..Sample(points, room, ref random)];
        if (sample.Length < FewestReturns)
        {
            return null;
        }

        Span<double> heights = stackalloc double[sample.Length];
        for (var i = 0; i < sample.Length; i++)
        {
            heights[i] = expectedUp.Dot(sample[i]);
        }

        heights.Sort(sample);
        (Ground? Ground, double Score) upright = (null, LeastShare * sample.Length), inverted = upright;
        for (var trial = 0; trial < Trials; trial++)
        {
            // Trials draw in turn on all returns, on the lowest quarter and on the lowest sixteenth.
            var lowest = sample.Length >> (2 * (trial % 3));
            var (a, b, c) = (sample[Next(ref random, lowest)], sample[Next(ref random, lowest)], sample[Next(ref random, lowest)]);
            var plane = Through(a, (b - a).Cross(c - a).Unit);
            var rise = plane.Up.Dot(expectedUp);
            if (rise > Tilted || (rise < UpsideDown && a.Length + b.Length + c.Length > 3 * Room))
            {
                ref var best = ref rise > 0 ? ref upright : ref inverted;
                best = Score(plane, sample) is var score && score > best.Score ? (plane, score) : best;
            }
        }

        return (upright.Ground ?? inverted.Ground) is { } found && Refit(found, sample) is { } better ? Refit(better, sample) : null;
    }

    private static int Sample(PointBuffer points, Span<Vec3> sample, ref uint random)
    {
        var count = 0;
        for (var tried = 0; tried < 8 * sample.Length && count < Math.Min(sample.Length, points.Count); tried++)
        {
            var i = Next(ref random, points.Count);
            sample[count] = new(points.X[i], points.Y[i], points.Z[i]);
            count += sample[count].IsFinite && sample[count] != default ? 1 : 0;
        }

        return count;
    }

    private static int Next(ref uint random, int below) => (int)((ulong)(random = random * 1_664_525 + 1_013_904_223) * (ulong)below >> 32);

    private static Ground Through(Vec3 point, Vec3 normal) => normal.Dot(point) < 0 ? new(normal, -normal.Dot(point)) : new(-normal, normal.Dot(point));

    /// <summary>In units of the ground's unevenness there.</summary>
    [MethodImpl(Compile.Inline)]
    private static double Above(Ground plane, Vec3 point) => (plane.Up.Dot(point) + plane.Height) / (Roughness + Waviness * point.Length);

    [MethodImpl(Compile.AtStart)]
    private static int Score(Ground plane, ReadOnlySpan<Vec3> sample)
    {
        var score = 0;
        foreach (var point in sample)
        {
            var above = Above(plane, point);
            score += (Math.Abs(above) < 1 ? 1 : 0) - (above < -Undercut ? Undercut : 0);
        }

        return score;
    }

    /// <summary>Null if the returns on it lie along a line, as the foot of a wall does, or if the sensor itself lies in it.</summary>
    private static Ground? Refit(Ground plane, ReadOnlySpan<Vec3> sample)
    {
        const double Slender = 0.01;
        var (sum, squares, count) = (default(Vec3), default(Sym3), 0);
        foreach (var point in sample)
        {
            (sum, squares, count) = Math.Abs(Above(plane, point)) < 1 ? (sum + point, squares + Sym3.Outer(point, 1), count + 1) : (sum, squares, count);
        }

        var spread = squares + Sym3.Outer(sum, -1.0 / count);
        var (least, middle, most) = spread.Eigenvalues();
        return middle > Slender * most && Through(sum / count, spread.Eigenvector(least)) is { Height: > Undercut * Roughness } fitted
            ? fitted with { Share = (double)count / sample.Length }
            : null;
    }
}
