using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Views;

namespace ExtentTracker.Core.Models.BSpline;

/// <summary>A lidar's returns on one piece of the surface. Their mean is steadier than the outermost, which moves out as more of them come.</summary>
internal struct Patch
{
    /// <summary>Returns farther than this behind a piece's outermost are not on it, but on another face or inside, m.</summary>
    public const float Depth = 0.15f;

    private Vec3 _sum;
    private double _time;

    public int Count { get; private set; }

    public readonly SurfacePoint Mean => new(_sum / Count, _time / Count);

    public void Add(in SurfacePoint point) => (_sum, _time, Count) = (_sum + point.Position, _time + point.Time, Count + 1);
}
