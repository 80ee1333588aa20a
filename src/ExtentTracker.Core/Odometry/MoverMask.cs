using System.Numerics;
using System.Runtime.CompilerServices;
using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Odometry;

/// <summary>The ground that tracked movers cover during a sweep, as a grid about the sensor.</summary>
internal sealed class MoverMask
{
    private const int Side = 256;

    /// <summary>Anything longer than a road train that seems to move is the world, misjudged, m.</summary>
    private const double LongestMover = 25;

    private readonly bool[] _isCovered = new bool[Side * Side];
    private Placement _placement;
    private float _cellsPerMetre;

    public bool IsEmpty { get; private set; } = true;

    public void Clear()
    {
        if (!IsEmpty)
        {
            _isCovered.AsSpan().Clear();
            IsEmpty = true;
        }
    }

    /// <param name="surroundings">The tracked objects.</param>
    /// <param name="sensor">Its expected movement at the middle of the sweep, in the objects' frame.</param>
    /// <param name="sample">The sweep.</param>
    public void Cover(Surroundings surroundings, Movement sensor, ScanSample sample)
    {
        Clear();
        var cell = sample.Spacing / 2;
        (_placement, _cellsPerMetre) = (new(sensor, sensor.Pose.Position), 1 / cell);
        for (var i = 0; i < surroundings.Objects.Count; i++)
        {
            if (surroundings.Objects[i] is { IsStationary: false, Size.X: < LongestMover } mover)
            {
                var (pose, velocity) = (surroundings.Frame * mover.Pose, surroundings.Frame.Orientation.Rotate(mover.Velocity).Xy);
                var centre = (pose.Position - sensor.Pose.Position).Xy + velocity * (sample.Time - surroundings.Time);
                var margin = cell + velocity.Length * sample.Duration / 2;
                Fill(centre / cell, Vec2.FromAngle(pose.Orientation.Yaw), (mover.Size.Xy / 2 + new Vec2(margin, cell)) / cell);
            }
        }
    }

    /// <summary>Whether a return, in the sensor's frame, lies over covered ground.</summary>
    [MethodImpl(Compile.Inline)]
    public bool Covers(Vector4 point)
    {
        if (IsEmpty)
        {
            return false;
        }

        var cell = _placement.Arm(point) * _cellsPerMetre + new Vector3(Side / 2);
        int x = float.ConvertToIntegerNative<int>(cell.X), y = float.ConvertToIntegerNative<int>(cell.Y);
        return (uint)(x | y) < Side && _isCovered[y * Side + x];
    }

    private static int Bound(double cells) => (int)Math.Clamp(cells + Side / 2, 0, Side);

    private void Fill(Vec2 centre, Vec2 axis, Vec2 half)
    {
        var reach = half.Length + 1;
        for (int y = Bound(centre.Y - reach), top = Bound(centre.Y + reach); y < top; y++)
        {
            for (int x = Bound(centre.X - reach), right = Bound(centre.X + reach); x < right; x++)
            {
                var inBox = (new Vec2(x + 0.5 - Side / 2, y + 0.5 - Side / 2) - centre).Into(axis);
                if (Math.Abs(inBox.X) < half.X && Math.Abs(inBox.Y) < half.Y)
                {
                    (_isCovered[y * Side + x], IsEmpty) = (true, false);
                }
            }
        }
    }
}

/// <summary>The tracked objects at the time of the last scan.</summary>
/// <param name="Objects">As the tracker shows them.</param>
/// <param name="Time">Seconds.</param>
/// <param name="Frame">The pose of their frame in the one that the sensor is placed in.</param>
internal readonly record struct Surroundings(IReadOnlyList<TrackedObject> Objects, double Time, Pose Frame)
{
    public static Surroundings None => new([], 0, Pose.Identity);
}
