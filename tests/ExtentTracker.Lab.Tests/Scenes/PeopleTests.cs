using ExtentTracker.Core;
using ExtentTracker.Lab.RandomScenes;
using ExtentTracker.Lab.Simulation;
using ExtentTracker.Ros.Parameters;
using static ExtentTracker.Lab.Simulation.Trajectory;

namespace ExtentTracker.Lab.Tests.Scenes;

public class PeopleTests
{
    [Fact]
    public void Six_who_cross_together_are_people_and_no_vehicle()
    {
        var scene = new Scene();
        var group = Enumerable.Range(0, 6).Select(i => scene.Add(Shapes.Walker(), Moving(11 + 0.75 * (i % 2), -5 + 0.9 * (i / 2) + 0.2 * (i % 2), Math.PI / 2, 1.3))).ToList();

        var frames = Frame.Track(scene, 5).From(2);

        Assert.All(frames, frame => Assert.All(group, walker => Assert.Contains(frame.On(walker, 1.2), o => Math.Abs(o.Velocity.Y - 1.3) < 0.6)));
        Assert.DoesNotContain(frames.SelectMany(frame => frame.Objects), o => o.Class is "car" or "truck" or "bus");
    }

    [Fact]
    public void Someone_by_a_wall_under_a_canopy_is_a_walker_of_their_own()
    {
        var scene = new Scene { Sensors = [Lidar.Spinning(48, 1200, -22, 14)] };
        var shopFront = scene.Add(Draws.Drawn("unknown", 0, Draws.Block(0, 1, 30, 0.3, 0, 4), Draws.Block(0, 0, 30, 2.3, 2.6, 2.9)), Still(0, 8));
        var walker = scene.Add(Shapes.Walker(), Moving(-3, 8.25, 0, 1.3));

        var frames = Frame.Track(scene, 4).From(1.5);

        frames.AssertFollow(walker, speedError: 0.4, margin: 0.2);
        frames.AssertNoStrays([walker], o => o.Speed > 0);
        frames.AssertNoStrays([walker, shopFront]);
    }

    [Fact]
    public void Two_swinging_legs_in_a_planar_scan_are_one_steady_track()
    {
        const double Pace = 1.1, Cadence = 5.5;
        var scene = new Scene { Sensors = [Lidar.Planar(900, 0.25)] };
        var legs = Array.ConvertAll([-1, 1], side => scene.Add(Shapes.Pole(0.13, 0.8), new(time => new(new(-2.5 + Pace * time + 0.25 * side * Math.Sin(Cadence * time), 2 + 0.1 * side), 0))));
        Array.ForEach([-4, 4], y => scene.Add(Shapes.Wall(12), Still(0, y)));

        var frames = Frame.Track(Simulator.Run(scene, 4.5), WithPreset("indoor")).From(1.5);

        var movers = frames.ConvertAll(frame => Assert.Single(frame.Objects, o => o.Speed > 0));
        Assert.Single(movers.DistinctBy(o => o.Id));
        Assert.All(movers, o => Assert.Equal(Pace, o.Velocity.X, 0.45));
        frames.AssertNoStrays(legs, o => o.Speed > 0);
    }

    [Theory]
    [InlineData("car")]
    [InlineData("roadside")]
    [InlineData("indoor")]
    public void Someone_who_walks_up_to_a_fixed_sensor_is_seen_under_any_preset(string preset)
    {
        var scene = new Scene { Sensors = [Lidar.Spinning(16, 900, -15, 15) with { Mount = Sensor.At(0, 0, 1.1) }] };
        var walker = scene.Add(Shapes.Walker(), Moving(1.8, -4, Math.PI / 2, 1.2));
        scene.Add(Shapes.Wall(20), Still(9, 0, Math.PI / 2));

        Frame.Track(Simulator.Run(scene, 5.5), WithPreset(preset)).From(1).AssertFollow(walker, speedError: 0.5);
    }

    [Fact]
    public void A_waiting_cars_own_bonnet_is_no_object()
    {
        var scene = new Scene { Sensors = [Lidar.Spinning(32, 900, -30, 4)] };
        scene.Add(Shapes.Crate(1.4, 1.7, 1), Still(2, 0));

        Assert.All(Frame.Track(scene, 2), frame => Assert.Empty(frame.Objects));
    }

    private static TrackerOptions WithPreset(string preset)
    {
        var parameters = new ParameterSet();
        parameters.Set(Presets.Parameter, preset);
        return parameters.Options.Tracker;
    }
}
