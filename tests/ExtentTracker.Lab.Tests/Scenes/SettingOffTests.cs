using ExtentTracker.Lab.Simulation;
using static ExtentTracker.Lab.Simulation.Trajectory;

namespace ExtentTracker.Lab.Tests.Scenes;

/// <summary>What has been found standing is held still, and must be let go once it moves. Each stands for its first second.</summary>
public class SettingOffTests
{
    private static readonly Lidar Wide = Lidar.Spinning(rings: 32, firings: 1024, lowest: -22, highest: 22);

    [Theory]
    [InlineData(1.1)]
    [InlineData(-2)]
    public void A_far_car_that_pulls_out_across_the_view_moves(double yaw) => AssertMoves(Shapes.SmallCar(4.3, 1.7, 1.4), Still(38.8, -16.8, yaw).From(1, 1.7), by: 2.6);

    [Fact]
    public void A_far_van_that_drives_away_moves() => AssertMoves(Shapes.Van(5.4, 2, 2.9), Still(-1.7, 41.6, 1.7).From(1, 2), by: 2.6, egoSpeed: 16);

    [Fact]
    public void A_lorry_that_creeps_off_behind_moves() =>
        AssertMoves(Shapes.Lorry(9.8, 2.3, 3.7), Still(-9.3, 8.7, 1.1).From(1, 1.1), by: 2.6, egoSpeed: 21, Lidar.Spinning(32, 1200, -25, 6) with { Rate = 20 });

    [Fact]
    public void A_car_that_one_ring_meets_moves_as_it_comes_towards_a_standing_lidar() =>
        AssertMoves(Shapes.Car(), Still(-33.4, 17.1, -0.48).From(1, 1.9), by: 2.6, egoSpeed: 0, Lidar.Spinning(16, 1800, -15, 15) with { Mount = Sensor.At(0, 0, 1.5) });

    [Fact]
    public void A_slow_walker_who_was_first_taken_to_stand_soon_moves() =>
        AssertMoves(Shapes.Walker(), Moving(5.9, -14.8, Math.PI, 0.7), by: 0.85, egoSpeed: 2, Lidar.Spinning(32, 1200, -25, 6) with { Rate = 20 });

    private static void AssertMoves(Shape shape, Trajectory way, double by, double egoSpeed = 0, Lidar lidar = null)
    {
        var scene = new Scene { Ego = Moving(0, 0, 0, egoSpeed), Sensors = [lidar ?? Wide] };
        var actor = scene.Add(shape, way);

        var frames = Frame.Track(scene, by + 0.5).From(by);

        frames.AssertFollow(actor, speedError: way.At(by).Speed * 0.8, margin: 2);
    }
}
