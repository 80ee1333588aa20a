using System.Numerics;
using System.Runtime.CompilerServices;
using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Odometry;

/// <summary>The piece of the map's surface that a return should lie on.</summary>
/// <param name="Anchor">A point of it.</param>
/// <param name="Normal">The one direction in which it holds the return; zero if the map shows none.</param>
/// <param name="Variance">Of the return's distance from it, m^2.</param>
internal readonly record struct Patch(Vector3 Anchor, Vector3 Normal, float Variance)
{
    public bool IsFound => Variance > 0;
}

/// <summary>
/// Reads the map around a return. The pattern of the beams travels with the sensor, so whatever is matched to it says that the
/// sensor stands still. A ring or a column of returns therefore never holds a return along the surface that it may lie on.
/// </summary>
/// <param name="map">What is read.</param>
/// <param name="up">The vertical or, for a planar lidar, the normal of its plane.</param>
/// <param name="isPlanar">Whether all points lie in one plane, and each stands for something upright.</param>
internal readonly struct PatchFinder(VoxelMap map, Vec3 up, bool isPlanar)
{
    /// <summary>Of a return's range, m^2.</summary>
    private const double Noise = 0.02 * 0.02;

    /// <summary>The spread of a filled disc along any diameter, in squared radii.</summary>
    private const double Disc = 1.0 / 6;

    /// <summary>Points extend in a direction if their spread along it is a tenth of a disc's.</summary>
    private const double Extended = Disc / 10;

    /// <summary>The least spread as a share of the next: of a wall or a road, and of a bush or the corner of a car.</summary>
    private const double Smooth = 0.01, Rough = 0.35;

    /// <summary>A ring on the ground tells nothing of its slope, which is taken to be within a tenth.</summary>
    private const double Slope = 0.1;

    /// <summary>Takes the coarse level where that is smooth, since its plane is the surest. Else the fine one, if it shows anything.</summary>
    /// <param name="place">The return, about the map's origin.</param>
    /// <param name="beam">From the sensor to it.</param>
    /// <param name="level">The fine one.</param>
    [MethodImpl(Compile.AtStart)]
    public Patch Find(Vector3 place, Vector3 beam, int level)
    {
        var coarse = Read(place, beam, level + 1, isCoarse: true, out var isSmooth);
        return !isSmooth && Read(place, beam, level, isCoarse: false, out _) is { IsFound: true } fine ? fine : coarse;
    }

    [MethodImpl(Compile.AtStart)]
    private Patch Read(Vector3 place, Vector3 beam, int level, bool isCoarse, out bool isSmooth)
    {
        isSmooth = false;
        var near = map.Around(place, level);
        if (near.Count < (isPlanar ? 2 : 3))
        {
            return default;
        }

        double area = VoxelMap.RadiusOf(level) * VoxelMap.RadiusOf(level);
        var spread = isPlanar ? near.Spread + Sym3.Outer(up, area) : near.Spread;
        var (least, middle, most) = spread.Eigenvalues();
        var extended = Extended * area + Noise;
        if (middle > extended)
        {
            // Any three points make a plane, and any two a line.
            var isOverdetermined = near.Count >= (isPlanar ? 3 : 5);
            isSmooth = isOverdetermined && least < Smooth * middle + Noise;
            return isOverdetermined && least < Rough * middle
                ? new(place + (isSmooth ? near.Mean : near.Nearest), spread.Eigenvector(least).Narrow(), (float)(Noise + 2 * Math.Max(least, 0)))
                : default;
        }

        if (most < 2 * extended)
        {
            return default;
        }

        // An upright line is a post, or one firing on a wall that the beams graze. Either holds a return across the beam.
        const double Upright = 0.8, Level = 0.2;
        var axis = spread.Eigenvector(most);
        var rise = Math.Abs(axis.Dot(up));
        return rise > Upright ? new(place + near.Mean, axis.Cross(beam.Widen()).Unit.Narrow(), (float)(2 * Noise + 2 * Math.Max(middle, 0)))
            : rise < Level && isCoarse && beam.Widen().Dot(up) < 0 ? new(place + near.Mean, up.Narrow(), (float)(Noise + Slope * Slope * area))
            : default;
    }
}
