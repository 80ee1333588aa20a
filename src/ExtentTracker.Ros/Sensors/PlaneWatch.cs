using ExtentTracker.Core;
using ExtentTracker.Ros.Parameters;

namespace ExtentTracker.Ros.Sensors;

/// <summary>Tells a planar lidar from a 3D one by its clouds. One return off the plane settles it for good.</summary>
internal sealed class PlaneWatch(Detectable choice)
{
    /// <summary>Metres: the rounding of a projected and transformed LaserScan is far below this.</summary>
    private const float Thickness = 0.005f;

    private const int FewestReturns = 8;

    private bool _isSettled = choice != Detectable.Auto;
    private bool _isPlanar = choice == Detectable.True;

    public bool IsPlanar(PointBuffer points)
    {
        var (returns, height) = (0, 0f);
        for (var i = 0; i < points.Count && !_isSettled; i++)
        {
            var (x, y, z) = (points.X[i], points.Y[i], points.Z[i]);
            if (float.IsFinite(x + y + z) && (x, y, z) != (0, 0, 0))
            {
                // A level plane below the cloud's origin is bare ground, not a scan plane.
                height = returns++ == 0 ? z : height;
                _isSettled = Math.Abs(z - height) > Thickness || z < -Thickness;
                _isPlanar = !_isSettled && (_isPlanar || returns >= FewestReturns);
            }
        }

        return _isPlanar;
    }
}
