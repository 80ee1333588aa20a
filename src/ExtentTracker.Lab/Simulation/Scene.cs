using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Lab.Simulation;

/// <summary>Something that sensors can see, from <paramref name="Appears"/> until <paramref name="Vanishes"/>. Its trajectory is that of its box's centre.</summary>
internal sealed record Actor(long Id, Shape Shape, Trajectory Trajectory, double Appears, double Vanishes);

/// <summary>A world to simulate. Actors may be added and removed between scans.</summary>
internal sealed class Scene
{
    private long _lastId;

    /// <summary>Of the base frame, which is on the ground.</summary>
    public Trajectory Ego { get; init; } = Trajectory.Still(0, 0);

    public Ground Ground { get; init; } = Ground.Flat;

    /// <summary>A sensor's index here is its number in each scan.</summary>
    public IReadOnlyList<Sensor> Sensors { get; init; } = [Lidar.Spinning()];

    public List<Actor> Actors { get; } = [];

    public Actor Add(Shape shape, Trajectory trajectory, double appears = double.NegativeInfinity, double vanishes = double.PositiveInfinity)
    {
        Actors.Add(new(++_lastId, shape, trajectory, appears, vanishes));
        return Actors[^1];
    }

    public Pose EgoPose(double time) => Ground.Place(Ego.At(time), tilts: true);

    /// <summary>The centre and axes of an actor's box.</summary>
    public Pose PoseOf(Actor actor, double time) =>
        Ground.Place(actor.Trajectory.At(time), actor.Shape.HasWheels) * new Pose(new(0, 0, actor.Shape.Size.Z / 2), Quat.Identity);

    public TruthObject TruthOf(Actor actor, double time, int points = 0)
    {
        var state = actor.Trajectory.At(time);
        var pose = PoseOf(actor, time);
        var forwards = pose.Orientation.Rotate(new(1, 0, 0));
        return new(actor.Id, actor.Shape, pose, forwards * (state.Speed / forwards.Xy.Length), state.YawRate, points);
    }
}
