using ExtentTracker.Core.Geometry;
using ExtentTracker.Lab.Simulation;

namespace ExtentTracker.Lab.RandomScenes;

/// <summary>A scene being filled, in which nothing starts inside anything else.</summary>
internal sealed class Stage(Scene scene, Random random, bool isVaried = false)
{
    /// <summary>Half the footprints, along the scene's axes. The first is the ego's.</summary>
    private readonly List<(Vec2 Centre, Vec2 Half)> _taken = [(scene.Ego.At(0).Position, new(1, 1))];

    public Scene Scene => scene;

    /// <summary>
    /// Whether it may also have arcades, street trees, rows of parked scooters and pickups, which a class model must have seen.
    /// Scenes without them stay as they are, since tests and benchmarks name their seeds.
    /// </summary>
    public bool IsVaried => isVaried;

    public RoadUsers RoadUsers { get; } = new(random, isVaried);

    public Clutter Clutter { get; } = new(random);

    /// <summary>Keeps a rectangle free.</summary>
    public void Reserve(Vec2 centre, Vec2 half) => _taken.Add((centre, half));

    /// <summary>Adds it if there is room. Some of what moves comes to a stop.</summary>
    public void Put(Shape shape, Vec2 at, double yaw, double speed = 0, bool mayStop = false)
    {
        // Only the stem of a tree takes room.
        var size = shape is { Penetration: > 0, Size.Z: > 3.5 } ? new(0.5, 0.5) : shape.Size.Xy;
        var (sin, cos) = (Math.Abs(Math.Sin(yaw)), Math.Abs(Math.Cos(yaw)));
        var half = new Vec2(size.X * cos + size.Y * sin, size.X * sin + size.Y * cos) / 2;
        if (!_taken.Exists(other => Math.Abs(other.Centre.X - at.X) < other.Half.X + half.X && Math.Abs(other.Centre.Y - at.Y) < other.Half.Y + half.Y))
        {
            const double Braking = 3;
            var (path, brakes) = (Trajectory.Moving(at.X, at.Y, yaw, speed), random.Between(0.5, 1.5));
            Reserve(at, half);
            scene.Add(shape, mayStop && random.Chance(0.15) ? path.From(brakes, -Braking).From(brakes + speed / Braking) : path);
        }
    }

    /// <summary>One person or a few abreast, standing, strolling, walking or running.</summary>
    public void PutPeople(Vec2 at, double yaw)
    {
        var speed = random.OneOf<double>((4, () => 0), (1, () => random.Between(0.3, 0.8)), (4.5, () => random.Between(0.8, 1.8)), (0.5, () => random.Between(2, 4)));
        for (var left = random.Chance(0.2) ? random.Next(2, 4) : 1; left > 0; left--)
        {
            Put(RoadUsers.Person(speed > 0), at, speed > 0 ? yaw : random.Heading(), speed, mayStop: true);
            at += Vec2.FromAngle(yaw).Left * random.Between(0.7, 1.1);
        }
    }
}
