using ExtentTracker.Lab.Simulation;
using static ExtentTracker.Lab.Simulation.Trajectory;

namespace ExtentTracker.Lab.Tests.Scenes;

public class WalkerTests
{
    [Fact]
    public void Walkers_abreast_get_a_track_each()
    {
        var scene = new Scene();
        var walkers = Enumerable.Range(0, 3).Select(i => scene.Add(Shapes.Walker(), Moving(14, 0.72 * (i - 1), Math.PI, 1.3))).ToList();

        var frames = Frame.Track(scene, 4).From(3);

        Assert.All(frames, frame => Assert.All(walkers, walker => Assert.Equal(1.3, frame.Only(walker, margin: 0.05).Speed, 0.4)));
    }

    [Fact]
    public void A_walker_who_was_always_close_to_a_wall_is_found_and_the_wall_stays_still()
    {
        var scene = new Scene { Sensors = [Lidar.Spinning(48, 1200, -22, 6)] };
        scene.Add(Shapes.Wall(60), Still(0, 7.15));
        var walker = scene.Add(Shapes.Walker(), Moving(-3, 6.45, 0, 1.4));

        var frames = Frame.Track(scene, 4).From(2);

        Assert.All(frames, frame => Assert.Equal(1.4, Assert.Single(frame.Objects, o => o.Speed > 0).Speed, 0.4));
        Assert.All(frames, frame => Assert.Contains(frame.On(walker, margin: 0.1), o => o.Speed > 0));
    }
}
