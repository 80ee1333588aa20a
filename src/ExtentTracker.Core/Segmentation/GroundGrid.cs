using System.Numerics.Tensors;
using ExtentTracker.Core.Geometry;
using static ExtentTracker.Core.Segmentation.PolarLayout;

namespace ExtentTracker.Core.Segmentation;

/// <summary>The height of the ground in every cell of a polar grid, from the lowest and highest return in each.</summary>
internal sealed class GroundGrid
{
    /// <summary>How far a base frame may lie from the ground: as far as an axle, m; but no more than halfway to the sensor.</summary>
    private const float BaseError = 0.5f;

    /// <summary>No car's roof is lower, m.</summary>
    private const float LowestRoof = 1;

    // One more ring takes the dropped points.
    private readonly float[] _height = new float[NoCell + Sectors];
    private readonly float[] _radius = new float[Rings];
    private readonly Vec2[] _bearing = [.. Enumerable.Range(0, Sectors).Select(s => Vec2.FromAngle((s + 0.5) * Math.Tau / Sectors))];
    private readonly Vec3[] _seeds = new Vec3[2 * Sectors];
    private readonly GroundWalk _walk;
    private readonly Hollows _hollows;

    public GroundGrid(double maxRange)
    {
        for (var ring = 0; ring < Rings; ring++)
        {
            _radius[ring] = MathF.Pow((ring + 0.5f) / RingsPerRootMetre(maxRange), 2);
        }

        (_walk, _hollows) = (new(_radius), new(_radius));
    }

    /// <summary>By cell, relative to the sensor. NaN for the cell of dropped points.</summary>
    public ReadOnlySpan<float> Heights => _height;

    /// <param name="bins">The scan.</param>
    /// <param name="clearance">Above the ground, from where a return is an obstacle, m.</param>
    /// <param name="mounting">How high the sensor is said to be above its base frame, m; zero if that is not known.</param>
    public void Fit(PolarBins bins, float clearance, float mounting)
    {
        if (NearestGround(bins, mounting) is { } plane)
        {
            _hollows.Clear(plane, _bearing, bins.Lowest, bins.Highest);
            _walk.Follow(plane, _bearing, bins, _height);
            _hollows.Resurface(plane, bins.Lowest, bins.Highest, _height);
            _height[NoCell] = float.NaN;
        }
        else
        {
            // No ground in view, as when it was filtered out upstream: everything is an obstacle.
            Level(TensorPrimitives.Min(bins.Lowest.AsSpan(0, NoCell)) - 1.01f * clearance);
        }
    }

    public void Level(float height)
    {
        _height.AsSpan().Fill(height);
        _height[NoCell] = float.NaN;
    }

    /// <summary>
    /// Mostly through the innermost level cells. But a mast may see roofs and crowns before the road, and a low robot a box before
    /// the floor. Where those cells are as high as a roof or give no plane, and others lie level with the base frame, the others are the ground.
    /// </summary>
    private GroundPlane? NearestGround(PolarBins bins, float mounting)
    {
        var innermost = PlaneUnder(0, bins);
        if (mounting <= 0 || innermost?.Height < LowestRoof - mounting)
        {
            return innermost;
        }

        var error = Math.Min(BaseError, mounting / 2);
        return PlaneUnder(error - mounting, bins) is { } lower && lower.Height > -error - mounting ? lower : innermost;
    }

    /// <summary>Through the innermost level cells below a height about the sensor.</summary>
    private GroundPlane? PlaneUnder(float ceiling, PolarBins bins)
    {
        var seeds = InnermostFlatCells(bins.Lowest, bins.Highest, ceiling);
        return GroundPlane.Fit(seeds) is { } plane && plane.Height < ceiling && !IsDeck(plane, seeds, bins.Lowest) ? plane : null;
    }

    /// <summary>Where water or a filter leaves no ground, the only level thing may be a deck or a roof. That spans few bearings, and has sides beneath it.</summary>
    private bool IsDeck(GroundPlane plane, ReadOnlySpan<Vec3> seeds, float[] lowest)
    {
        var (level, undercut) = (0, 0);
        foreach (var seed in seeds.Length < _seeds.Length / 4 ? seeds : [])
        {
            var (ring, sector) = (0, (int)(Turns((float)seed.X, (float)seed.Y) * Sectors) & (Sectors - 1));
            while (ring < Rings - 1 && lowest[ring * Sectors + sector] >= PolarBins.Empty)
            {
                ring++;
            }

            if (Math.Abs(seed.Z - plane.At(seed.Xy)) < GroundWalk.Kerb)
            {
                level++;
                undercut += lowest[ring * Sectors + sector] < plane.At(_bearing[sector] * _radius[ring]) - GroundWalk.Kerb ? 1 : 0;
            }
        }

        return 2 * undercut > level;
    }

    private ReadOnlySpan<Vec3> InnermostFlatCells(float[] lowest, float[] highest, float ceiling)
    {
        var count = 0;
        for (var sector = 0; sector < Sectors; sector += 2)
        {
            for (int ring = 0, taken = 0; ring < Rings && taken < 4; ring++)
            {
                var cell = ring * Sectors + sector;
                if (lowest[cell] < ceiling && highest[cell] is var top && (top - lowest[cell] < GroundWalk.Kerb || top > 0))
                {
                    _seeds[count++] = (_bearing[sector] * _radius[ring]).WithZ(lowest[cell]);
                    taken++;
                }
            }
        }

        return _seeds.AsSpan(0, count);
    }
}
