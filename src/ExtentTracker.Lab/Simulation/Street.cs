using static ExtentTracker.Lab.Simulation.Trajectory;

namespace ExtentTracker.Lab.Simulation;

/// <summary>The demo's scene: a gently rising street with traffic both ways, parked cars, pavements, houses and bushes.</summary>
internal static class Street
{
    /// <summary>How long the ego takes to drive through it.</summary>
    public const double Seconds = 12;

    /// <summary>With the sensors given, or else a 48-ring lidar and a forward radar.</summary>
    public static Scene Build(params Sensor[] sensors)
    {
        var scene = new Scene
        {
            Ego = Moving(0, -1.8, 0, 7),
            Ground = Ground.Sloped(0.015, 0).WithKerb(new(-200, 6.2), new(400, 200), 0.12).WithKerb(new(-200, -200), new(400, -6.2), 0.12),
            Sensors = sensors.Length > 0 ? sensors : [Lidar.Spinning(48, 1200, -22, 6), Radar.Forward()],
        };
        AddTraffic(scene);
        AddParkedCars(scene);
        AddFurniture(scene);
        return scene;
    }

    private static void AddTraffic(Scene scene)
    {
        scene.Add(Shapes.Van(), Moving(17, -1.6, 0, 7.5).From(4, acceleration: -1).From(6, acceleration: 1).From(9));
        scene.Add(Shapes.SmallCar(), Moving(-15, -1.7, 0, 7.2));
        scene.Add(Shapes.Car(), Moving(48, 1.8, Math.PI, 9));
        scene.Add(Shapes.Bus(), Moving(105, 2, Math.PI, 7));
        scene.Add(Shapes.Car(4.7, 1.85, 1.45), Moving(150, 1.8, Math.PI, 8));
        scene.Add(Shapes.Cyclist(), Moving(14, -3.7, 0, 4.5));
        scene.Add(Shapes.Walker(), Moving(22, 7.4, 0, 1.4));
        scene.Add(Shapes.Walker(height: 1.65), Moving(52, -7.6, Math.PI, 1.3));
        scene.Add(Shapes.Walker(height: 1.85), Moving(80, 7.8, Math.PI, 1.5));
    }

    private static void AddParkedCars(Scene scene)
    {
        Shape[] shapes = [Shapes.Car(), Shapes.SmallCar(), Shapes.Car(4.6, 1.85, 1.65), Shapes.Van(5, 1.95, 2)];
        double[] places = [9, 15.5, 31, 38, 57, 63.5, 70, 92, 101];
        foreach (var (i, x) in places.Index())
        {
            scene.Add(shapes[i % shapes.Length], i % 3 == 2 ? Still(x, 5.1, Math.PI) : Still(x, -5.15, 0.02 * (i % 3)));
        }
    }

    private static void AddFurniture(Scene scene)
    {
        Shape pole = Shapes.Pole(), house = Shapes.Crate(22, 8, 6), bush = Shapes.Bush();
        for (var x = -20; x < 130; x += 30)
        {
            scene.Add(pole, Still(x + 5, 6.6));
            scene.Add(pole, Still(x + 17, -6.6));
            scene.Add(house, Still(x, 15));
            scene.Add(house, Still(x + 12, -15.5));
            scene.Add(bush, Still(x + 15, 10));
        }
    }
}
