using ExtentTracker.Core.Geometry;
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
    [InlineData(1.5)]
    [InlineData(-1.5)]
    public void A_parked_car_that_pulls_away_flips_its_heading_once_at_most(double acceleration) =>
        AssertOneFlipAtMost(Still(10, 5, 0.2).From(2, acceleration).From(4));

    [Fact]
    public void A_car_that_reverses_slowly_flips_its_heading_once_at_most() => AssertOneFlipAtMost(Moving(13, 5, 0.2, -1));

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
