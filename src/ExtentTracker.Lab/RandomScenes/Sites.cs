using ExtentTracker.Core.Geometry;
using ExtentTracker.Lab.Simulation;

namespace ExtentTracker.Lab.RandomScenes;

/// <summary>Random streets, yards and rooms around a sensor.</summary>
internal static class Sites
{
    /// <summary>How far a street is filled behind and ahead of the ego, and the width of a lane, m.</summary>
    private const double Behind = -35, Ahead = 60, Lane = 3.3;

    /// <summary>Traffic that flows or queues, and on each side parked vehicles, a pavement and a frontage. A high sensor is on a pole.</summary>
    public static Scene Street(Random random, Sensor sensor, bool isVaried)
    {
        var isOnPole = sensor.Mount.Position.Z > 3;
        var (right, left) = (random.Next(0, 2), random.Next(1, 4));
        var speed = isOnPole || random.Chance(0.3) ? 0 : random.Between(2, 14);
        var ego = isOnPole ? Trajectory.Still(0, -(right + 0.5) * Lane - 4, random.Between(0.2, 1.2)) : Trajectory.Moving(0, 0, 0, speed);
        var stage = new Stage(new() { Ego = ego, Sensors = [sensor] }, random, isVaried);
        stage.Reserve(default, new(4, 1));
        for (var lane = -right; lane <= left; lane++)
        {
            var isOncoming = lane > left / 2;
            AddTraffic(stage, random, lane * Lane, isOncoming ? Math.PI : 0, lane == 0 && !isOnPole ? speed : random.Chance(0.3) ? 0 : random.Scaled(1, 25));
        }

        AddRoadside(stage, random, -1, (right + 0.5) * Lane);
        AddRoadside(stage, random, 1, (left + 0.5) * Lane);
        return stage.Scene;
    }

    /// <summary>Everything at any angle, on open ground.</summary>
    public static Scene Yard(Random random, Sensor sensor, bool isVaried)
    {
        var speed = sensor.Mount.Position.Z > 3 || random.Chance(0.5) ? 0 : random.Between(0.5, 3);
        var stage = new Stage(new() { Ego = Trajectory.Moving(0, 0, 0, speed), Sensors = [sensor] }, random, isVaried);
        stage.Reserve(new(3, 0), new(6, 1.2));
        Scatter(10, 40, at => stage.Put(stage.RoadUsers.Vehicle(heavy: 0.2), at, random.Heading(), random.Chance(0.3) ? random.Between(1, 7) : 0, mayStop: true));
        Scatter(12, 25, at => stage.PutPeople(at, random.Heading()));
        Scatter(4, 30, at => PutRider(stage, random, at, random.Heading()));
        Scatter(18, 40, at => stage.Put(stage.Clutter.Bulky(), at, random.Heading()));
        Scatter(40, 28, at => stage.Put(stage.Clutter.StreetFurniture(), at, random.Heading()));
        return stage.Scene;

        void Scatter(int count, double reach, Action<Vec2> put)
        {
            for (var i = 0; i < count; i++)
            {
                put(Vec2.FromAngle(random.Between(-0.5, 0.5) * Math.Min(sensor.FieldOfView + 2, Math.Tau)) * random.Between(3, reach));
            }
        }
    }

    /// <summary>Walls with doorways, furniture and people.</summary>
    public static Scene Room(Random random, Sensor sensor)
    {
        var half = new Vec2(random.Between(3, 11), random.Between(2, 7));
        var stage = new Stage(new() { Ego = Trajectory.Moving(0, 0, random.Heading(), random.Chance(0.5) ? 0 : 0.3), Sensors = [sensor] }, random);
        for (var side = 0; side < 4; side++)
        {
            var (outwards, size) = (Vec2.FromAngle(side * Math.PI / 2), side % 2 == 0 ? half : new(half.Y, half.X));
            for (double from = -size.Y, length; from < size.Y - 0.3; from += length + (random.Chance(0.4) ? 1 : 0))
            {
                length = Math.Min(random.Between(1, 8), size.Y - from);
                var at = new Vec2(size.X + random.Between(0.1, 0.5), from + length / 2).OutOf(outwards);
                stage.Scene.Add(Shapes.Crate(0.15, length, 2.7), Trajectory.Still(at.X, at.Y, outwards.Angle));
            }
        }

        // People keep to the middle, so that few reach a wall.
        for (var i = 0; i < 4; i++)
        {
            stage.PutPeople(Within(0.6), random.Heading());
        }

        for (var i = 0; i < 6 + half.X * half.Y / 2; i++)
        {
            stage.Put(stage.Clutter.Furniture(), Within(0.95), random.Chance(0.7) ? random.Next(4) * Math.PI / 2 : random.Heading());
        }

        return stage.Scene;

        Vec2 Within(double share) => new Vec2(random.Between(-half.X, half.X), random.Between(-half.Y, half.Y)) * share;
    }

    private static void PutRider(Stage stage, Random random, Vec2 at, double yaw)
    {
        var (shape, speed) = stage.RoadUsers.Rider();
        stage.Put(shape, at, yaw, random.Chance(0.12) ? 0 : speed, mayStop: true);
    }

    private static void AddTraffic(Stage stage, Random random, double y, double yaw, double speed)
    {
        var gap = speed < 2 && random.Chance(0.7) ? 2.5 : random.Between(15, 50);
        for (var x = Behind + random.Between(0, gap); x < Ahead; x += random.Between(0.5, 1.5) * gap)
        {
            var shape = stage.RoadUsers.Vehicle(heavy: 0.18);
            stage.Put(shape, new(x + shape.Size.X / 2, y + random.Gaussian(0.2)), yaw + random.Gaussian(0.01), speed);
            x += shape.Size.X;
        }
    }

    /// <summary>From the road's edge outwards, on the side whose y has this sign.</summary>
    private static void AddRoadside(Stage stage, Random random, int side, double edge)
    {
        var yaw = side < 0 ? 0 : Math.PI;
        Along(25, x => PutRider(stage, random, new(x, side * (edge + 0.5)), yaw));
        edge += 1.1;
        edge += random.OneOf<double>((4, () => 0), (4, () => Park(2.3, 6.2, 0)), (2, () => Park(5.3, 2.7, Math.PI / 2)), (stage.IsVaried ? 1.5 : 0, ParkScooters));

        var pavement = random.Between(2, 5);
        if (stage.IsVaried && random.Chance(0.3))
        {
            Along(random.Between(6, 15), x => stage.Put(stage.Clutter.StreetTree(), new(x, side * (edge + 0.4)), 0));
        }
        else if (stage.IsVaried && random.Chance(0.35))
        {
            Roof(pavement);
        }

        Along(random.Between(9, 25), x => stage.PutPeople(new(x, side * (edge + random.Between(0.5, pavement - 0.5))), random.Next(2) * Math.PI + random.Gaussian(0.05)));
        Along(random.Between(2.5, 7), x => stage.Put(stage.Clutter.StreetFurniture(), new(x, side * (edge + random.Between(0, pavement))), random.Next(4) * Math.PI / 2 + random.Gaussian(0.15)));
        edge += pavement;

        var setback = random.Chance(0.5) ? 0 : random.Between(3, 10);
        if (setback > 0)
        {
            Along(8, x => stage.Put(stage.Clutter.Bulky(), new(x, side * (edge + random.Between(0.5, setback))), random.Chance(0.8) ? 0 : Math.PI / 2));
        }

        for (var x = random.Chance(0.8) ? Behind : Ahead; x < Ahead; x += random.Chance(0.5) ? 0.01 : random.Between(1, 8))
        {
            var house = Shapes.Crate(random.Between(4, 18), 8, random.Between(3, 9));
            stage.Scene.Add(house, Trajectory.Still(x + house.Size.X / 2, side * (edge + setback + 4 + random.Between(0, 1.5))));
            x += house.Size.X;
        }

        double Park(double depth, double bay, double angle)
        {
            var full = random.Between(0.3, 0.95);
            for (var x = Behind; x < Ahead; x += bay)
            {
                if (random.Chance(full))
                {
                    stage.Put(stage.RoadUsers.Vehicle(heavy: angle == 0 ? 0.08 : 0), new(x + random.Gaussian(bay / 20), side * (edge + depth / 2)), angle + random.Next(2) * Math.PI + random.Gaussian(0.03));
                }
            }

            return depth;
        }

        // Side by side, in rows of about a car's length or two.
        double ParkScooters()
        {
            const double Depth = 2.2;
            for (var x = Behind; x < Ahead; x += random.Chance(0.15) ? random.Between(2, 12) : random.Between(0.75, 1.1))
            {
                stage.Put(stage.RoadUsers.Scooter(isRidden: false), new(x, side * (edge + Depth / 2 + random.Gaussian(0.15))), side * Math.PI / 2 + random.Gaussian(0.03));
            }

            return Depth;
        }

        void Roof(double depth)
        {
            for (var x = Behind; x < Ahead; x += random.Between(0.1, 6))
            {
                var canopy = stage.Clutter.Canopy(random.Between(4, 25), depth);
                stage.Scene.Add(canopy, Trajectory.Still(x + canopy.Size.X / 2, side * (edge + depth / 2), yaw));
                x += canopy.Size.X;
            }
        }

        void Along(double spacing, Action<double> put)
        {
            for (var x = Behind + random.Between(0, spacing); x < Ahead; x += random.Between(0.1, 1.9) * spacing)
            {
                put(x);
            }
        }
    }
}
