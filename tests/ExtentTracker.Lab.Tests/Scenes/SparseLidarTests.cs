using ExtentTracker.Lab.Simulation;
using static ExtentTracker.Lab.Simulation.Trajectory;

namespace ExtentTracker.Lab.Tests.Scenes;

/// <summary>Open ground and a 16-beam lidar, whose rings lie a metre apart at 30 m. One or two of them meet a road user.</summary>
public class SparseLidarTests
{
    private static readonly Lidar Sixteen = Lidar.Spinning(rings: 16, firings: 900, lowest: -15, highest: 15);

    [Fact]
    public void The_ring_on_a_cyclists_wheels_is_no_hill() => AssertFollowed(Shapes.Cyclist(), Moving(2, -24.5, 0, 9), egoSpeed: 13);

    [Fact]
    public void The_ring_on_a_cars_doors_is_no_hill() => AssertFollowed(Shapes.Car(), Moving(0.6, 33.4, 0, 7.9), egoSpeed: 11, Lidar.Spinning(32, 1024, -22, 22));

    [Fact]
    public void A_van_that_crosses_between_two_rings_moves() => AssertFollowed(Shapes.Van(), Moving(28.5, 5.5, -Math.PI / 2, 11), egoSpeed: 0);

    [Fact]
    public void A_lorry_that_crosses_between_two_rings_moves() => AssertFollowed(Shapes.Lorry(), Moving(33.6, 5.4, Math.PI / 2, 7), egoSpeed: 0);

    [Fact]
    public void A_far_lorry_moves_though_no_beam_shows_the_place_that_it_has_left() => AssertFollowed(Shapes.Lorry(), Moving(-13.5, 47, Math.PI, 15), egoSpeed: 11);

    [Theory]
    [InlineData(-30, -25, 3.1, 8)]
    [InlineData(-16, -37, 2.7, 25)]
    [InlineData(39, -4, -1.5, 12)]
    public void A_car_that_one_ring_alone_meets_is_no_hill(double x, double y, double yaw, double speed)
    {
        var scene = new Scene { Sensors = [Sixteen with { Mount = Sensor.At(0, 0, 1.5) }] };
        var car = scene.Add(Shapes.Car(), Moving(x, y, yaw, speed));

        var labels = Frame.Track(scene, 0.4).SelectMany(frame => frame.PointLabels.Where((_, i) => frame.Simulated.Sources[i] == car.Id)).ToList();

        Assert.InRange(labels.Count(label => label >= 0), Math.Max(20, 0.8 * labels.Count), labels.Count);
    }

    [Theory]
    [InlineData(28, 12, 0.2)]
    [InlineData(30, -9, 1.4)]
    [InlineData(-6, 31, 0)]
    [InlineData(24, 20, 0)]
    [InlineData(38, -6, 1.57)]
    [InlineData(35, 10, 0.8)]
    [InlineData(30, 8, 0)]
    public void Nor_is_a_queue_of_such_cars(double x, double y, double yaw)
    {
        var scene = new Scene { Sensors = [Sixteen with { Mount = Sensor.At(0, 0, 1.5) }] };
        var cars = Enumerable.Range(0, 3).Select(i => scene.Add(Shapes.Car(), Still(x + 6 * i * Math.Cos(yaw), y + 6 * i * Math.Sin(yaw), yaw)).Id).ToList();

        var labels = Frame.Track(scene, 0.4).SelectMany(frame => frame.PointLabels.Where((_, i) => cars.Contains(frame.Simulated.Sources[i]))).ToList();

        Assert.InRange(labels.Count(label => label >= 0), Math.Max(20, 0.9 * labels.Count), labels.Count);
    }

    [Fact]
    public void A_hill_that_one_ring_meets_between_two_vans_is_ground()
    {
        var hill = Ground.Flat.WithRamp(new(24, -200), new(200, 200), 0, new(0.06, 0));
        var scene = new Scene { Ground = hill, Sensors = [Sixteen with { Mount = Sensor.At(0, 0, 1.5) }] };
        scene.Add(Shapes.Van(), Still(14, 1.8, 0));
        scene.Add(Shapes.Van(), Still(14, -1.8, 0));

        Assert.DoesNotContain(Frame.Track(scene, 1).SelectMany(frame => frame.Objects), o => o.Centre.X > 20 && Math.Abs(o.Centre.Y) < 3);
    }

    [Fact]
    public void A_hill_that_one_ring_alone_meets_is_ground()
    {
        var hill = Ground.Flat.WithRamp(new(33, -200), new(200, 200), 0, new(0.15, 0));
        var scene = new Scene { Ground = hill, Sensors = [Sixteen with { Mount = Sensor.At(0, 0, 1.5) }] };

        Assert.DoesNotContain(Frame.Track(scene, 1).SelectMany(frame => frame.Objects), o => Math.Abs(o.Centre.Y) < 20);
    }

    [Theory]
    [InlineData(16, 25, 3, 8)]
    [InlineData(16, 25, 6, 13)]
    [InlineData(32, 32, 3, 13)]
    public void Rings_that_slide_up_a_parked_cars_bonnet_do_not_move_it(int rings, double x, double y, double egoSpeed)
    {
        var scene = new Scene { Ego = Moving(0, 0, 0, egoSpeed), Sensors = [Lidar.Spinning(rings, 1800, rings == 16 ? -15 : -22, 15)] };
        var car = scene.Add(Shapes.Car(), Still(x, y, Math.PI));

        Assert.All(Frame.Track(scene, 1.4).From(), frame => Assert.Equal(0, frame.Only(car, 1).Speed));
    }

    [Theory]
    [InlineData(36, 5.9)]
    [InlineData(32, 2.6)]
    public void A_van_that_creeps_across_one_ring_is_shown_moving_once_it_has_gone_a_metre(double x, double y) =>
        AssertMovesFrom(0.7, Shapes.Van(), Moving(x, y, Math.PI / 2, 1.5));

    [Fact]
    public void A_car_that_sets_off_towards_the_lidar_moves_by_its_near_end_alone() =>
        AssertMovesFrom(1.5, Shapes.Car(), Still(38, 1, Math.PI).From(0.6, 4));

    [Fact]
    public void A_car_whose_cabin_alone_crosses_a_ring_moves() => AssertNeverStands(Shapes.Car(), Moving(35, 2.6, Math.PI / 2, 6));

    [Fact]
    public void A_few_returns_that_come_steadily_at_a_cyclists_pace_move() => AssertNeverStands(Shapes.Cyclist(), Moving(42, 2, Math.PI, 7));

    [Theory]
    [InlineData(5)]
    [InlineData(9)]
    public void A_cyclist_who_is_lost_at_speed_is_not_left_standing(double speed)
    {
        var scene = new Scene { Sensors = [Lidar.Spinning()] };
        var cyclist = scene.Add(Shapes.Cyclist(), Moving(12, 6, 0, speed));

        // From then on, nothing on that side returns.
        var frames = Frame.Track(Simulator.Run(scene, 3).Changed((scan, point, _) => scan.Time > 1 && point.Y > 1 ? null : point));

        Assert.InRange(frames[9].VelocityError(cyclist), 0, 0.5);
        Assert.DoesNotContain(frames.SelectMany(frame => frame.Objects), o => o.Speed == 0);
    }

    private static void AssertNeverStands(Shape shape, Trajectory way)
    {
        var scene = new Scene { Sensors = [Sixteen with { Firings = 1800 }] };
        var actor = scene.Add(shape, way);

        var frames = Frame.Track(scene, 1.4);

        Assert.DoesNotContain(frames.SelectMany(frame => frame.Objects), o => o.Speed == 0);
        Assert.NotEmpty(frames[^1].On(actor, 2.5));
    }

    private static void AssertMovesFrom(double time, Shape shape, Trajectory way)
    {
        var scene = new Scene { Sensors = [Sixteen with { Firings = 1800 }] };
        scene.Add(shape, way);

        Assert.All(Frame.Track(scene, 2.5).From(time), frame => Assert.Contains(frame.Objects, o => o.Speed > 0));
    }

    private static void AssertFollowed(Shape shape, Trajectory way, double egoSpeed, Lidar lidar = null)
    {
        var scene = new Scene { Ego = Moving(0, 0, 0, egoSpeed), Sensors = [lidar ?? Sixteen] };
        var actor = scene.Add(shape, way);

        Frame.Track(scene, 2).From(0.7).AssertFollow(actor, speedError: 1.5, margin: 2.5);
    }
}
