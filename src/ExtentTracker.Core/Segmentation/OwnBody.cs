using System.Numerics;
using System.Runtime.CompilerServices;
using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Segmentation;

/// <summary>
/// What a sensor that has never moved sees of its own mount. It may stand on a tripod as well as on a waiting car, so of the ego's
/// footprint only the places that gave returns at the start are blanked, and someone who walks into the rest is seen.
/// </summary>
internal sealed class OwnBody(EgoOptions ego)
{
    /// <summary>Voxels a metre, and how many there are along each axis before the grid wraps around.</summary>
    private const int PerMetre = 8, Side = 64;

    /// <summary>Long enough for a lidar whose pattern never repeats to cover its view, s.</summary>
    private const double Learning = 0.45;

    /// <summary>More than odometry wavers by at rest: m and rad.</summary>
    private const double Shift = 0.1, Turn = 0.03;

    private readonly ulong[] _rows = new ulong[Side * Side];
    private readonly Dictionary<int, double> _firstHeard = new(16);
    private Pose? _start;

    /// <summary>From then on the whole footprint is the ego's.</summary>
    public bool HasMoved { get; private set; }

    public void Reset()
    {
        (_start, HasMoved) = (null, false);
        _firstHeard.Clear();
        Array.Clear(_rows);
    }

    public void Begin(in Scan scan)
    {
        var moved = (_start ??= scan.EgoPose).Inverse * scan.EgoPose;
        HasMoved |= moved.Position.Length > Shift || moved.Orientation.RotationVector.Length > Turn || scan.EgoTwist.Linear.Length * Learning > Shift;
        _firstHeard.TryAdd(scan.Sensor, scan.Time);
    }

    /// <summary>Drops the body's returns from a block that has been placed and not yet binned.</summary>
    [MethodImpl(Compile.AtStart)]
    public void Blank(in Scan scan, int start, int count, PlacedCloud cloud, PolarBins bins)
    {
        var (mounting, isLearning) = (scan.EgoPose.Inverse * scan.SensorPose, scan.Time - _firstHeard[scan.Sensor] < Learning);
        var reach = (int)(PolarLayout.CentimetresPerMetre * (Math.Max(ego.Front, ego.Rear) + ego.Width / 2 + mounting.Position.Xy.Length));
        for (var i = 0; i < count; i++)
        {
            if (bins.Centimetres[i] < reach && bins.Pixel[i] != PolarLayout.NoPixel)
            {
                var point = mounting.Apply(new(scan.Points.X[start + i], scan.Points.Y[start + i], scan.Points.Z[start + i]));
                if (point.X < ego.Front && point.X > -ego.Rear && Math.Abs(point.Y) < ego.Width / 2 && IsOwn(point, isLearning))
                {
                    (bins.Pixel[i], cloud.GroundCell[start + i]) = (PolarLayout.NoPixel, PolarLayout.NoCell);
                }
            }
        }
    }

    /// <summary>While learning, marks its voxel and those around it.</summary>
    private bool IsOwn(Vec3 point, bool isLearning)
    {
        int x = (int)Math.Floor(point.X * PerMetre), y = (int)Math.Floor(point.Y * PerMetre), z = (int)Math.Floor(point.Z * PerMetre);
        for (var around = 0; isLearning && around < 9; around++)
        {
            Row(y + around % 3 - 1, z + around / 3 - 1) |= BitOperations.RotateLeft(0b111UL, x - 1);
        }

        return (Row(y, z) >> x & 1) != 0;
    }

    private ref ulong Row(int y, int z) => ref _rows[(z & (Side - 1)) * Side + (y & (Side - 1))];
}
