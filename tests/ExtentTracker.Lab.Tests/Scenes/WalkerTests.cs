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

    [Fact]
    public void A_runners_velocity_follows_them_round_a_corner()
    {
        var scene = new Scene { Sensors = [Lidar.Spinning(64, 1400, -20, 4)] };
        var runner = scene.Add(Shapes.Walker(), Moving(20, 2, Math.PI, 3.2).From(1.2, 0, yawRate: 1.2));

        Frame.Track(scene, 2.6).From(0.6).AssertFollow(runner, speedError: 3.2 / 3);
    }

    [Fact]
    public void A_toddler_who_crosses_an_open_road_is_shown_moving_within_half_a_metre()
    {
        var scene = new Scene { Sensors = [Lidar.Spinning(64, 1400, -20, 4)] };
        var toddler = scene.Add(Shapes.Walker(0.3, 0.35, 1), Moving(14, -3, Math.PI / 2, 1));

        Frame.Track(scene, 1.4).From(0.5).AssertFollow(toddler, speedError: 0.5);
    }
}
