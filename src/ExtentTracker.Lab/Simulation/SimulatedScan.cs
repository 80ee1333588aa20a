using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Lab.Simulation;

/// <summary>An actor at a scan's time, in the fixed frame, and how many of the scan's returns it gave.</summary>
internal sealed record TruthObject(long Id, Shape Shape, Pose Pose, Vec3 Velocity, double YawRate, int Points)
{
    public double Yaw => Pose.Orientation.Yaw;

    /// <summary>Whether a point of the fixed frame is inside the object.</summary>
    public bool Contains(Vec3 point) => Shape.Contains(Pose.Inverse.Apply(point));
}

/// <summary>A scan with its truth. It owns its buffers, so it may be kept.</summary>
/// <param name="Scan">What the tracker is given.</param>
/// <param name="Sources">For each point: its actor's id, or <see cref="FromGround"/> or <see cref="FromNothing"/>.</param>
/// <param name="Truth">Every actor that exists, seen or not.</param>
internal sealed record SimulatedScan(Scan Scan, IReadOnlyList<long> Sources, IReadOnlyList<TruthObject> Truth)
{
    public const long FromGround = -1;

    /// <summary>A radar's false alarm or multipath ghost.</summary>
    public const long FromNothing = 0;

    /// <summary>With each actor's returns counted.</summary>
    public static SimulatedScan Of(Scan scan, IReadOnlyList<long> sources, IEnumerable<TruthObject> actors)
    {
        var counts = sources.Where(source => source > 0).CountBy(source => source).ToDictionary();
        return new(scan, sources, [.. actors.Select(truth => truth with { Points = counts.GetValueOrDefault(truth.Id) })]);
    }

    public TruthObject TruthOf(Actor actor) => Truth.First(truth => truth.Id == actor.Id);

    /// <summary>A point in the fixed frame, with the sensor's motion during the sweep removed.</summary>
    public Vec3 PositionOf(int index)
    {
        var (points, twist) = (Scan.Points, Scan.SensorTwist);
        double time = points.Time[index];
        var turned = Quat.FromRotationVector(twist.Angular * time) * Scan.SensorPose.Orientation;
        return Scan.SensorPose.Position + twist.Linear * time + turned.Rotate(new(points.X[index], points.Y[index], points.Z[index]));
    }

    /// <summary>The indices of an actor's returns.</summary>
    public IEnumerable<int> ReturnsOf(Actor actor) => Enumerable.Range(0, Sources.Count).Where(i => Sources[i] == actor.Id);
}
