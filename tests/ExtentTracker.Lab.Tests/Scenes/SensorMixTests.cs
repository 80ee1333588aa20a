using ExtentTracker.Lab.Simulation;
using static ExtentTracker.Lab.Simulation.Trajectory;

namespace ExtentTracker.Lab.Tests.Scenes;

public class SensorMixTests
{
    [Fact]
    public void Radar_alone_starts_and_holds_a_track()
    {
        var scene = new Scene { Ego = Moving(0, 0, 0, 20), Sensors = [Radar.Forward()] };
        var car = scene.Add(Shapes.Car(), Moving(40, 3, 0, 24));

        var frames = Frame.Track(scene, 4).From(1);

        Assert.Single(frames.Select(frame => frame.Only(car, margin: 1).Id).Distinct());
        Assert.All(frames, frame => Assert.Equal(24, frame.Only(car, margin: 1).Velocity.X, 0.5));
    }

    [Fact]
    public void A_car_found_by_radar_beyond_the_lidar_keeps_its_id_when_the_lidar_takes_over()
    {
        var scene = new Scene { Sensors = [Lidar.Spinning() with { MaxRange = 40 }, Radar.Forward()] };
        var car = scene.Add(Shapes.Car(), Moving(75, 3, Math.PI, 12));

        var frames = Frame.Track(scene, 5).From(1);

        Assert.Single(frames.Select(frame => frame.Only(car, margin: 1).Id).Distinct());
        Assert.InRange(frames[^1].CentreError(car), 0, 0.4);
    }

    [Fact]
    public void A_car_keeps_its_id_from_one_lidar_to_another()
    {
        var half = Lidar.Spinning(firings: 500) with { FieldOfView = 3.4 };
        var scene = new Scene { Sensors = [half with { Mount = Sensor.At(2, 0, 1.8) }, half with { Mount = Sensor.At(-1, 0, 1.8, Math.PI), Rate = 12 }] };
        var car = scene.Add(Shapes.Car(), Moving(20, 5, Math.PI, 10));
        var parked = scene.Add(Shapes.Car(), Still(-10, -5));

        var frames = Frame.Track(scene, 4).From();

        Assert.Single(frames.Select(frame => frame.Only(car).Id).Distinct());
        Assert.All(frames, frame => Assert.InRange(frame.VelocityError(car), 0, 1));
        Assert.All(frames, frame => Assert.Equal(0, frame.Only(parked).Speed));
    }
}
