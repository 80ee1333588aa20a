using System.Numerics.Tensors;
using ExtentTracker.Core.Geometry;
using static ExtentTracker.Core.Segmentation.PolarLayout;

namespace ExtentTracker.Core.Segmentation;

/// <summary>The lowest and highest return in each cell of a polar grid, and from those the height of the ground in every cell.</summary>
internal sealed class GroundGrid
{
    /// <summary>Stands for the lowest return of an empty cell, and its negative for the highest.</summary>
    public const float Empty = 1e6f;

    // One more ring takes the dropped points.
    private readonly float[] _lowest = new float[NoCell + Sectors], _highest = new float[NoCell + Sectors], _height = new float[NoCell + Sectors];
    private readonly float[] _radius = new float[Rings];
    private readonly Vec2[] _bearing = [.. Enumerable.Range(0, Sectors).Select(s => Vec2.FromAngle((s + 0.5) * Math.Tau / Sectors))];
    private readonly Vec3[] _seeds = new Vec3[2 * Sectors];
    private readonly GroundWalk _walk;

    public GroundGrid(double maxRange)
    {
        for (var ring = 0; ring < Rings; ring++)
        {
            _radius[ring] = MathF.Pow((ring + 0.5f) / RingsPerRootMetre(maxRange), 2);
        }

        _walk = new(_radius);
    }

    /// <summary>By cell, relative to the sensor. NaN for the cell of dropped points.</summary>
    public ReadOnlySpan<float> Heights => _height;

    public void Fit(PlacedCloud cloud, float clearance)
    {
        Scatter(cloud.GroundCell.AsSpan(0, cloud.Count), cloud.Z);
        if (GroundPlane.Fit(InnermostFlatCells()) is { Height: < 0 } plane)
        {
            _walk.Follow(plane, _bearing, _lowest, _highest, _height);
            _height[NoCell] = float.NaN;
        }
        else
        {
            // No ground in view, as when it was filtered out upstream: everything is an obstacle.
            Level(TensorPrimitives.Min(_lowest.AsSpan(0, NoCell)) - 1.01f * clearance);
        }
    }

    public void Level(float height)
    {
        _height.AsSpan().Fill(height);
        _height[NoCell] = float.NaN;
    }

    private void Scatter(ReadOnlySpan<int> cells, ReadOnlySpan<float> z)
    {
        float[] lowest = _lowest, highest = _highest;
        lowest.AsSpan().Fill(Empty);
        highest.AsSpan().Fill(-Empty);
        for (var i = 0; i < cells.Length; i++)
        {
            lowest[cells[i]] = float.MinNative(lowest[cells[i]], z[i]);
            highest[cells[i]] = float.MaxNative(highest[cells[i]], z[i]);
        }
    }

    private ReadOnlySpan<Vec3> InnermostFlatCells()
    {
        var count = 0;
        for (var sector = 0; sector < Sectors; sector += 2)
        {
            for (int ring = 0, taken = 0; ring < Rings && taken < 4; ring++)
            {
                var cell = ring * Sectors + sector;
                if (_lowest[cell] < 0 && _highest[cell] is var top && (top - _lowest[cell] < GroundWalk.Kerb || top > 0))
                {
                    _seeds[count++] = (_bearing[sector] * _radius[ring]).WithZ(_lowest[cell]);
                    taken++;
                }
            }
        }

        return _seeds.AsSpan(0, count);
    }
}
