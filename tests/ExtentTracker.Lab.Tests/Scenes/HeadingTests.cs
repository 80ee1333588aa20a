using ExtentTracker.Core.Geometry;
using ExtentTracker.Lab.RandomScenes;
using ExtentTracker.Lab.Simulation;
using static ExtentTracker.Lab.Simulation.Trajectory;

namespace ExtentTracker.Lab.Tests.Scenes;

public class HeadingTests
{
    [Fact]
    public void A_truck_ahead_keeps_a_steady_yaw_while_its_side_comes_and_goes()
    {
        // The ego weaves between the truck's lane and the next, from which its side shows.
        var ego = new Trajectory(t => new(new(15 * t, 1.75 - 1.75 * Math.Cos(1.5 * t)), Math.Atan(0.175 * Math.Sin(1.5 * t)), 15));
        var scene = new Scene { Ego = ego, Sensors = [Lidar.Spinning(firings: 450) with { FieldOfView = Math.PI / 2 }] };
        var truck = scene.Add(Shapes.Lorry(), Moving(20, 0, 0, 15));

        var frames = Frame.Track(scene, 8).From(1);

        Assert.Single(frames.Select(frame => frame.Only(truck).Id).Distinct());
        Assert.All(frames, frame => Assert.InRange(double.RadiansToDegrees(Angles.Wrap(frame.Only(truck).Yaw)), -4, 4));
    }

    [Theory]
    [InlineData(14, 4, 0.3)]
    [InlineData(12, -3, 0.9)]
    [InlineData(20, 6, -0.45)]
    public void A_parked_car_with_a_bowed_tail_and_tapering_flanks_is_not_laid_askew(double x, double y, double yaw)
    {
        var scene = new Scene { Sensors = [Lidar.Spinning(48, 1800, -20, 2)] };
        var car = scene.Add(RoundedCar(), Still(x, y, yaw));

        var seen = Frame.Track(scene, 1.5)[^1].Only(car);

        Assert.InRange(double.RadiansToDegrees(Angles.Wrap(seen.Yaw - yaw, Math.PI)), -2.5, 2.5);
    }

    [Theory]
    [InlineData(1.5)]
    [InlineData(-1.5)]
    public void A_parked_car_that_pulls_away_flips_its_heading_once_at_most(double acceleration) =>
        AssertOneFlipAtMost(Still(10, 5, 0.2).From(2, acceleration).From(4));

    [Fact]
    public void A_car_that_reverses_slowly_flips_its_heading_once_at_most() => AssertOneFlipAtMost(Moving(13, 5, 0.2, -1));

    /// <summary>Its footprint is a stack of blocks, each narrower and longer than the last.</summary>
    private static Shape RoundedCar()
    {
        (double Length, double Width)[] steps = [(2.8, 1.8), (3.3, 1.75), (3.6, 1.7), (3.85, 1.6), (4.05, 1.45), (4.2, 1.25), (4.3, 1), (4.36, 0.7), (4.4, 0.35)];
        return Draws.Drawn("car", 0, [.. steps.Select(step => Draws.Block(0, 0, step.Length, step.Width, 0.2, 0.95)), Draws.Block(-0.2, 0, 2.2, 1.45, 0.95, 1.45)]);
    }

    private static void AssertOneFlipAtMost(Trajectory trajectory)
    {
        var scene = new Scene();
        var car = scene.Add(Shapes.Car(), trajectory);

        var frames = Frame.Track(scene, 5).From();

        var seen = frames.Select(frame => frame.Only(car)).ToList();
        Assert.Single(seen.Select(o => o.Id).Distinct());
        Assert.InRange(seen.Zip(seen.Skip(1)).Count(pair => Math.Abs(Angles.Wrap(pair.First.Yaw - pair.Second.Yaw)) > Math.PI / 4), 0, 1);
        Assert.InRange(Angles.Wrap(seen[^1].Yaw - 0.2, Math.PI), -0.1, 0.1);
        Assert.InRange(frames[^1].VelocityError(car), 0, 0.4);
    }
}
