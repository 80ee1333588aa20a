using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Lab.Gathering;

/// <summary>A bounded cloud of one body's returns: the first in each cell of a grid, which coarsens when the cloud is full.</summary>
internal sealed class ReturnCloud
{
    public const int Capacity = 4000;

    /// <summary>About a lidar's noise, m.</summary>
    private const double Finest = 0.03;

    /// <summary>A surface has about half as many cells after this.</summary>
    private const double Coarsening = 1.4;

    private readonly List<(Vec3 Point, long Stamp)> _returns = [];
    private readonly HashSet<Voxel> _taken = [];
    private double _cell = Finest;

    /// <summary>In the order in which they came.</summary>
    public IReadOnlyList<(Vec3 Point, long Stamp)> Returns => _returns;

    public void Add(Vec3 point, long stamp)
    {
        if (point.IsFinite && _taken.Add(Voxel.Of(point, _cell)))
        {
            _returns.Add((point, stamp));
        }

        while (_returns.Count > Capacity)
        {
            _cell *= Coarsening;
            _taken.Clear();
            _returns.RemoveAll(kept => !_taken.Add(Voxel.Of(kept.Point, _cell)));
        }
    }
}
