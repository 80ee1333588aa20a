using ExtentTracker.Lab.Simulation;
using static ExtentTracker.Lab.Simulation.Trajectory;

namespace ExtentTracker.Lab.Tests.Scenes;

/// <summary>An ego at 8 m/s with a car ahead, an oncoming walker, a parked van and a post: the cast for scenes that spoil the scans or the ground.</summary>
internal sealed class Avenue
{
    public Avenue(Ground ground = null, Lidar lidar = null, double walkerAside = 4.5)
    {
        Scene = new() { Ego = Moving(0, 0, 0, 8), Ground = ground ?? Ground.Flat, Sensors = [lidar ?? Lidar.Spinning()] };
        Car = Scene.Add(Shapes.Car(), Moving(15, 0, 0, 9));
        Walker = Scene.Add(Shapes.Walker(), Moving(27, walkerAside, Math.PI, 1.3));
        Scene.Add(Shapes.Van(), Still(20, -2.7));
        Scene.Add(Shapes.Pole(0.3), Still(12, walkerAside + 2));
    }

    public Scene Scene { get; }

    public Actor Car { get; }

    public Actor Walker { get; }

    public IEnumerable<SimulatedScan> Scans => Simulator.Run(Scene, 3.5);

    /// <summary>Both movers are followed, nothing else moves, and nothing is published where there is nothing.</summary>
    public void AssertTracked(IEnumerable<SimulatedScan> scans)
    {
        var frames = Frame.Track(scans).From(1);
        frames.AssertFollow(Car);
        frames.AssertFollow(Walker);
        frames.AssertNoStrays([Car, Walker], o => o.Speed > 0);
        frames.AssertNoStrays(Scene.Actors);
    }
}
