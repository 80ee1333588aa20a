using System.Numerics;
using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Odometry;

/// <summary>Keeps z up. A lidar does not feel gravity, so its map tilts over the kilometres; but over such a way the ground is level on average.</summary>
internal sealed class Horizon
{
    /// <summary>A tilt fades over this way, which is longer than most slopes, m.</summary>
    private const double Way = 300;

    /// <summary>The cosine of the steepest slope that counts as ground: 20 degrees.</summary>
    private const float Steepest = 0.94f;

    public Pose MapInFixed { get; private set; } = Pose.Identity;

    /// <summary>The fixed frame's z axis, in the map's frame.</summary>
    public Vec3 Up => MapInFixed.Orientation.Inverse.Rotate(new(0, 0, 1));

    public void Reset() => MapInFixed = Pose.Identity;

    /// <summary>Tilts the map a little about the sensor, towards where the ground that it sees is level.</summary>
    /// <param name="alignment">The latest sweep on the map.</param>
    /// <param name="sensor">Its position in the map's frame.</param>
    /// <param name="travelled">Since the sweep before, m.</param>
    public void Follow(Alignment alignment, Vec3 sensor, double travelled)
    {
        var (up, ground) = (Up.Narrow(), Vector3.Zero);
        foreach (ref readonly var pairing in travelled > 0 ? alignment.Pairings : [])
        {
            var rise = Vector3.Dot(pairing.Patch.Normal, up);
            ground += Math.Abs(rise) > Steepest && Vector3.Dot(pairing.Arm, up) < 0 ? pairing.Patch.Normal * (rise * pairing.Fit) : default;
        }

        if (ground != default)
        {
            var tilt = Quat.FromRotationVector(ground.Widen().Unit.Cross(Up) * Math.Min(travelled / Way, 1));
            var orientation = (MapInFixed.Orientation * tilt).Normalised;
            MapInFixed = new(MapInFixed.Apply(sensor) - orientation.Rotate(sensor), orientation);
        }
    }
}
