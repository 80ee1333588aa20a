using ExtentTracker.Core.Geometry;
using ExtentTracker.Lab.RandomScenes;
using ExtentTracker.Lab.Simulation;

namespace ExtentTracker.Benchmarks.RandomScores;

/// <summary>One road user on open ground, with a random lidar, place and pace. The same seed gives the same scene.</summary>
internal sealed record LoneObject(Scene Scene, Actor Actor, double Seconds)
{
    /// <summary>It keeps this far from the lidar, m.</summary>
    private const double Berth = 3;

    public static LoneObject Of(int seed, bool moves)
    {
        var random = new Random(seed);
        while (true)
        {
            var (shape, speed, farthest) = DrawRoadUser(random, moves);
            var ego = Trajectory.Moving(0, 0, 0, random.Chance(0.4) ? 0 : random.Between(1, shape.Class == "pedestrian" ? 12 : 25));
            var place = Vec2.FromAngle(random.Heading()) * random.Between(5, farthest);
            var yaw = random.Chance(0.5) ? random.Heading() : random.Next(2) * Math.PI;
            var way = Trajectory.Moving(place.X, place.Y, yaw, moves ? speed : 0);

            // Some stand for a while, and then set off.
            var setsOff = moves && random.Chance(0.2);
            var onFoot = shape.Class == "pedestrian";
            way = !setsOff ? way : onFoot
                ? Trajectory.Still(place.X, place.Y, yaw).From(1, speed / 0.5).From(1.5)
                : Trajectory.Still(place.X, place.Y, yaw).From(1, random.Between(1, 2.5));
            var scene = new Scene { Ego = ego, Sensors = [DrawLidar(random)] };
            var drawn = new LoneObject(scene, scene.Add(shape, way), setsOff ? 3.2 : 2.2);
            if (drawn.KeepsClear())
            {
                return drawn;
            }
        }
    }

    private static (Shape Shape, double Speed, double Farthest) DrawRoadUser(Random random, bool walks)
    {
        var users = new RoadUsers(random);
        return random.OneOf<(Shape, double, double)>(
            (2, () => (users.Vehicle(heavy: 0.4), random.Scaled(1.5, 30), 45)),
            (1, () => users.Rider() is var (shape, speed) ? (shape, speed, 30) : default),
            (1.5, () => (users.Person(walks), random.Scaled(0.6, 3), 25)));
    }

    private static Lidar DrawLidar(Random random)
    {
        var lidar = random.OneOf(
            (1, () => Lidar.Spinning(16, 900, -15, 15)),
            (1, () => Lidar.Spinning(32, 1024, -22, 22)),
            (1, () => Lidar.Spinning(32, 1200, -25, 6)),
            (1, () => Lidar.Spinning(64, 1024, -16, 2)));
        return lidar with { Mount = Sensor.At(0, 0, random.Between(1.2, 2.2)), Rate = random.OneOf((1, () => 5), (4, () => 10), (1, () => 20)) };
    }

    private bool KeepsClear() => Enumerable.Range(0, (int)(Seconds * 20) + 4)
        .All(step => Referee.Outside(Scene.TruthOf(Actor, step / 20.0), Scene.EgoPose(step / 20.0).Position) > Berth);
}
