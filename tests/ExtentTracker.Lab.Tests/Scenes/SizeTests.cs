using ExtentTracker.Lab.RandomScenes;
using ExtentTracker.Lab.Simulation;
using static ExtentTracker.Lab.Simulation.Trajectory;

namespace ExtentTracker.Lab.Tests.Scenes;

public class SizeTests
{
    [Theory]
    [InlineData(14, 3.5)]
    [InlineData(18, -4)]
    [InlineData(22, 5)]
    public void A_small_car_ends_where_its_flank_does_though_its_front_is_never_seen(double x, double y)
    {
        var scene = new Scene { Sensors = [Lidar.Spinning(64, 2000, -20, 2) with { FieldOfView = 1.2 }] };
        var car = scene.Add(Draws.Drawn("car", 0, Draws.Block(0, 0, 3.4, 1.6, 0.2, 0.95), Draws.Block(-0.3, 0, 2.2, 1.4, 0.95, 1.5)), Still(x, y));

        var last = Frame.Track(scene, 1.5)[^1];

        Assert.InRange(last.Only(car).Size.X, 3.1, 3.8);
        Assert.InRange(last.CentreError(car), 0, 0.2);
    }
}
