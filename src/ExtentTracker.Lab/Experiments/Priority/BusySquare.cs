using ExtentTracker.Core;
using ExtentTracker.Lab.Simulation;

namespace ExtentTracker.Lab.Experiments.Priority;

/// <summary>200 road users within 80 m, of which three are on course to hit the ego. The lidar is on a mast, to see them all.</summary>
internal sealed class BusySquare
{
    public const double Seconds = 2.5;

    public BusySquare()
    {
        var lidar = Lidar.Spinning(rings: 64, firings: 1200, lowest: -30, highest: -1) with { Mount = Sensor.At(0, 0, 4) };
        Scene = new Scene { Ego = Trajectory.Moving(0, 0, 0, 5), Sensors = [lidar] };
        var (car, walker, cyclist, random) = (Shapes.Car(), Shapes.Walker(), Shapes.Cyclist(), new Random(1));
        AtRisk =
        [
            Scene.Add(car, Trajectory.Moving(48, 0.3, Math.PI, 10)),
            Scene.Add(car, Trajectory.Moving(-24, -0.3, 0, 11)),
            Scene.Add(walker, Trajectory.Moving(18, -4.5, Math.PI / 2, 1.5)),
        ];

        // Fourteen lanes, each with one kind of user at one speed, so that they never meet.
        for (var i = 0; Scene.Actors.Count < 200; i++)
        {
            var (lane, side) = (i % 14 / 2, i % 2 == 0 ? 1 : -1);
            var (shape, speed) = (lane % 4) switch { 1 => (walker, 1.4), 3 => (cyclist, 4.0), _ => (car, 8.0) };
            Scene.Add(shape, Trajectory.Moving(-60 + 9 * (i / 14) + random.Between(-1.5, 1.5), side * (8 + 7 * lane), side > 0 ? Math.PI : 0, speed));
        }
    }

    public static TrackerOptions Switching { get; } = new();

    public static TrackerOptions AllPersonal { get; } = new() { Priority = new() { CloseRange = 1000, Budget = 0 } };

    public Scene Scene { get; }

    public IReadOnlyList<Actor> AtRisk { get; }
}
