using ExtentTracker.Core.Geometry;
using ExtentTracker.Lab.Gathering;
using ExtentTracker.Ros.Output;

namespace ExtentTracker.Lab.Smoothing;

/// <summary>Where a scan had returns that are neither the ground's nor those of known structure, as cells about the ego.</summary>
internal sealed record Occupancy(Vec3 Origin, double CellSize, Occupancy.Cell[] Cells)
{
    /// <summary>Finer than any road user, at a road's scale, m.</summary>
    private const double RoadCell = 0.25;

    /// <summary>Fewer cells than this may be stray returns.</summary>
    private const int Fewest = 3;

    public static Occupancy Of(ScanReturns returns, IReadOnlySet<long> structure, Vec3 origin, double scale)
    {
        var (size, cells) = (RoadCell * scale, new HashSet<Voxel>());
        for (var i = 0; i < returns.Count; i++)
        {
            if (returns.Labels[i] >= PointLabels.Untracked && !structure.Contains(returns.Labels[i])
                && returns.TrackedPlaceOf(i) - origin is var point && point.Length < short.MaxValue * size)
            {
                cells.Add(Voxel.Of(point, size));
            }
        }

        return new(origin, size, [.. cells.Select(cell => new Cell((short)cell.X, (short)cell.Y, (short)cell.Z))]);
    }

    /// <summary>Whether something is in a box.</summary>
    public bool Shows(in Cuboid box)
    {
        var (count, axis, centre) = (0, Vec2.FromAngle(box.Yaw), box.Centre - Origin);
        for (var i = 0; i < Cells.Length && count < Fewest; i++)
        {
            var offset = new Vec3(Cells[i].X + 0.5, Cells[i].Y + 0.5, Cells[i].Z + 0.5) * CellSize - centre;
            count += box.Holds(offset.Xy.Into(axis).WithZ(offset.Z), CellSize / 2) ? 1 : 0;
        }

        return count == Fewest;
    }

    internal readonly record struct Cell(short X, short Y, short Z);
}
