using ExtentTracker.Core;
using ExtentTracker.Lab.RandomScenes;
using ExtentTracker.Lab.Simulation;
using static ExtentTracker.Lab.Simulation.Trajectory;

namespace ExtentTracker.Lab.Tests.Scenes;

public class SlowMoverTests
{
    [Fact]
    public void Someone_who_pushes_a_bicycle_over_an_open_road_moves_two_seconds_before_the_ego_is_there()
    {
        var scene = new Scene { Ego = Moving(0, 0, 0, 15), Sensors = [Lidar.Spinning(32, 1200, -10, 2)] };
        var walker = scene.Add(Shapes.Walker(), Moving(60, 5, -Math.PI / 2, 1.3));
        scene.Add(Shapes.Crate(1.7, 0.15, 1), Moving(59.55, 4.8, -Math.PI / 2, 1.3));

        Frame.Track(scene, 3.6).From(2).AssertFollow(walker, speedError: 1, margin: 0.7);
    }

    [Fact]
    public void A_queue_moves_from_a_creep_on()
    {
        var scene = new Scene();
        var car = scene.Add(Shapes.Car(), Still(12, 0).From(2, acceleration: 1));
        var van = scene.Add(Shapes.Van(), Moving(14, 3.5, 0, 0.7));
        scene.Add(Shapes.Car(), Still(16, -3.4));

        var frames = Frame.Track(scene, 4.5);

        frames.From(2.8).AssertFollow(car, speedError: 0.5);
        frames.From(1.5).AssertFollow(van, speedError: 0.3);
        frames.AssertNoStrays([car, van], o => o.Speed > 0);
    }

    [Fact]
    public void A_far_car_that_has_long_stood_is_seen_to_pull_away()
    {
        var scene = new Scene { Sensors = [Lidar.Spinning(32, 900, -6, 2) with { FieldOfView = 1 }] };
        var car = scene.Add(Shapes.Car(), Still(55, 8, 1.2).From(3.05, acceleration: 2));

        var frames = Frame.Track(scene, 6);

        Assert.Equal(TrackMode.Vista, frames.From(2.9)[0].Only(car).Mode);
        frames.From(4).AssertFollow(car);
    }

    [Fact]
    public void A_far_walker_leaves_a_low_post_behind()
    {
        var scene = new Scene { Sensors = [Lidar.Spinning(42, 600, -12, 2) with { FieldOfView = 1.8 }] };
        var walker = scene.Add(Shapes.Walker(), Moving(33, -2, Math.PI / 2, 1.3));
        scene.Add(Shapes.Pole(0.2, 0.65), Still(32.4, 0.5));
        scene.Add(Shapes.Wall(40, 6), Still(45, 0, Math.PI / 2));

        var frames = Frame.Track(scene, 5).From(1.5);

        frames.AssertFollow(walker, speedError: 0.5);
        Assert.DoesNotContain(frames.SelectMany(frame => frame.Objects), o => o.Class is not ("pedestrian" or "unknown"));
    }

    [Fact]
    public void A_32_m_tram_that_crosses_is_one_mover()
    {
        var scene = new Scene();
        var body = Draws.Drawn("bus", 0, Draws.Block(0, 0, 32, 2.4, 0.25, 3.4), Draws.Block(0, 0, 28, 1.6, 0, 0.25));
        var tram = scene.Add(body, Moving(22, -14, Math.PI / 2, 7));

        var frames = Frame.Track(scene, 4).From(1);

        frames.AssertFollow(tram);
        Assert.All(frames, frame => Assert.Single(frame.Objects));
    }

    [Theory]
    [InlineData(50136, 11)]
    [InlineData(50920, 22)]
    public void A_slow_vehicle_whose_flank_keeps_to_one_line_is_not_taken_to_stand(int seed, long id)
    {
        var (frames, vehicle) = Frame.TrackActor(seed, id, seconds: 1.5, isVaried: false);

        AssertMoves(frames.From(0.8), vehicle);
    }

    [Fact]
    public void A_shift_that_the_ends_bear_out_is_believed_sooner()
    {
        var (frames, car) = Frame.TrackActor(20492, 7, seconds: 2);

        AssertMoves(frames.From(1), car);
    }

    [Theory]
    [InlineData(20192, 5)]
    [InlineData(20204, 12)]
    public void A_standing_lidar_shows_a_half_hidden_mover_by_the_very_beams_that_met_it(int seed, long id)
    {
        var (frames, mover) = Frame.TrackActor(seed, id, seconds: 2.4);

        AssertMoves(frames.From(1.6), mover);
    }

    private static void AssertMoves(List<Frame> frames, Actor actor) => Assert.All(frames, frame => Assert.Contains(frame.On(actor, margin: 1), o => o.Speed > 0));
}
