using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Lab.Gathering;

/// <summary>A cell of a cubic grid.</summary>
internal readonly record struct Voxel(int X, int Y, int Z)
{
    /// <summary>Cells that are near in space are mostly near in this order.</summary>
    public long Order => ((long)X << 42) + ((long)Y << 21) + Z;

    public static Voxel Of(Vec3 point, double size) => new((int)Math.Floor(point.X / size), (int)Math.Floor(point.Y / size), (int)Math.Floor(point.Z / size));
}
