using ExtentTracker.Lab.Simulation;
using static ExtentTracker.Lab.Simulation.Trajectory;

namespace ExtentTracker.Lab.Tests.Scenes;

/// <summary>One ring gives few returns of anything, and always the same slice.</summary>
public class PlanarLidarTests
{
    [Theory]
    [InlineData(1440, 20, 0.5)]
    [InlineData(360, 5, 0.8)]
    [InlineData(720, 10, 2.5)]
    public void A_lone_walker_of_a_handful_of_returns_is_soon_seen_to_move(int firings, double range, double heading)
    {
        var scene = new Scene { Sensors = [Lidar.Planar(firings, height: 0.6)] };
        var walker = scene.Add(Shapes.Walker(), Moving(range, -1, heading, 1.2));

        Frame.Track(scene, 2).From(0.9).AssertFollow(walker);
    }

    [Theory]
    [InlineData(360)]
    [InlineData(720)]
    public void A_slow_walker_with_nothing_behind_them_moves_by_the_silence_where_they_were(int firings)
    {
        var scene = new Scene { Sensors = [Lidar.Planar(firings, height: 0.6)] };
        var walker = scene.Add(Shapes.Walker(), Moving(5, -1, Math.PI / 2, 0.8));
        scene.Add(Shapes.Wall(6), Still(0, -9));

        Frame.Track(scene, 1.5).From(0.7).AssertFollow(walker, speedError: 0.5);
    }

    [Theory]
    [InlineData(0.8)]
    [InlineData(1.1)]
    public void A_slow_walker_who_comes_straight_on_is_seen_to_move_at_the_height_of_a_bonnet(double height)
    {
        var scene = new Scene { Sensors = [Lidar.Planar(height: height)] };
        var walker = scene.Add(Shapes.Walker(), Moving(10, 0.5, Math.PI, 0.7));

        Frame.Track(scene, 2.5).From(1).AssertFollow(walker, speedError: 0.4);
    }
}
