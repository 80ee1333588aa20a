using ExtentTracker.Core.Geometry;
using ExtentTracker.Lab.RandomScenes;
using ExtentTracker.Lab.Simulation;
using static ExtentTracker.Lab.Simulation.Trajectory;

namespace ExtentTracker.Lab.Tests.Scenes;

public class WeatherTests
{
    private readonly Random _random = new(1);

    [Theory]
    [InlineData(0.01)]
    [InlineData(0.03)]
    public void Snow_publishes_nothing_and_hides_nobody(double share)
    {
        var avenue = new Avenue();

        avenue.AssertTracked(avenue.Scans.Changed((_, point, _) => _random.Chance(share) ? point.Unit * Math.Min(point.Length, _random.Scaled(2, 14)) : point));
    }

    [Fact]
    public void Spray_is_no_part_of_the_car_that_throws_it_up()
    {
        var scene = new Scene { Ego = Moving(0, 0, 0, 22) };
        var car = scene.Add(Shapes.Car(), Moving(19, 0, 0, 22));

        var frames = Frame.Track(Simulator.Run(scene, 3).Changed((_, point, source) => source == car.Id && _random.Chance(0.12) ? point - point.Unit * _random.Between(0.5, 7) : point)).From();

        frames.AssertFollow(car);
        frames.AssertNoStrays([car]);
        Assert.All(frames, frame => Assert.InRange(frame.CentreError(car), 0, 0.7));
    }

    [Fact]
    public void A_cone_and_someone_lying_in_the_lane_are_published_in_snow()
    {
        var scene = new Scene { Sensors = [Lidar.Spinning(48, 1200)] };
        Actor[] things = [scene.Add(Shapes.Pole(0.25, 0.6), Still(14, 2)), scene.Add(Shapes.Crate(1.75, 0.5, 0.36), Still(11, -1, 1.2))];

        var frames = Frame.Track(Simulator.Run(scene, 2).Changed((_, point, _) => _random.Chance(0.01) ? point.Unit * Math.Min(point.Length, _random.Scaled(2, 14)) : point)).From(1);

        Assert.All(things, thing => frames.AssertFollow(thing));
        frames.AssertNoStrays(things);
    }

    [Fact]
    public void Puddles_that_mirror_returns_to_below_the_ground_change_nothing()
    {
        var avenue = new Avenue();

        avenue.AssertTracked(avenue.Scans.Changed((scan, point, source) =>
            source == SimulatedScan.FromGround && IsWet(scan.SensorPose.Apply(point)) ? point * _random.Between(1.2, 2) : point));

        static bool IsWet(Vec3 place) => Math.Sin(place.X * 0.9) + Math.Cos(place.Y * 1.3) > 1.1;
    }
}
