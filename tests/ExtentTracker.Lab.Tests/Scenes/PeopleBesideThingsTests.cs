using ExtentTracker.Core.Geometry;
using ExtentTracker.Lab.RandomScenes;
using ExtentTracker.Lab.Simulation;
using static ExtentTracker.Lab.Simulation.Trajectory;

namespace ExtentTracker.Lab.Tests.Scenes;

/// <summary>A box is larger than what was seen of its object, and must not swallow the people who stand or walk in the rest.</summary>
public class PeopleBesideThingsTests
{
    [Theory]
    [InlineData(0.6)]
    [InlineData(1)]
    public void People_before_a_partition_are_no_part_of_a_car_that_a_planar_lidar_takes_it_for(double gap)
    {
        var scene = new Scene { Ego = Moving(0, 0, 0, 0.3), Sensors = [Lidar.Planar(height: 0.6)] };
        scene.Add(Shapes.Wall(9), Still(0, -2.1 - gap));
        Actor[] people = [.. new[] { -1, 0.2, 1.4 }.Select(x => scene.Add(Shapes.Walker(), Still(x, -1.7, x)))];

        var frames = Frame.Track(scene, 2).From(1);

        Assert.All(people, person => Assert.All(frames, frame => Assert.Contains(frame.On(person), o => o.Size.X < 1.5)));
    }

    [Fact]
    public void A_walker_who_brushes_past_a_parked_car_is_not_taken_for_its_driver()
    {
        // Seen from a pole, through windows that scatter returns and so widen the car's box.
        var random = RandomScene.Of(220);
        var walker = random.Scene.Actors.Single(actor => actor.Shape.Class == "pedestrian" && (actor.Trajectory.At(0).Position - new Vec2(23.1, -9)).Length < 0.3);

        var frames = Frame.Track(random.Simulate(1.8));

        frames.From(0.6).AssertFollow(walker);
    }

    [Fact]
    public void Someone_whose_head_is_free_stays_out_of_a_parked_van_whose_box_is_too_wide()
    {
        var (frames, person) = Frame.TrackActor(41191, 22, seconds: 1.5);

        Assert.All(frames.From(), frame => Assert.Contains(frame.On(person, margin: 0.3), o => o.Size.X < 1.5));
    }

    [Fact]
    public void A_bystander_is_not_merged_into_a_parked_car_of_which_little_shows()
    {
        var random = RandomScene.Of(1120);
        var person = random.Scene.Actors.Single(actor => actor.Shape.Class == "pedestrian" && (actor.Trajectory.At(0).Position - new Vec2(19.6, -8.9)).Length < 0.3);

        var frames = Frame.Track(random.Simulate(2));

        Assert.All(frames.From(1), frame => Assert.Contains(frame.On(person), o => o.Size.X < 1.5));
    }

    [Fact]
    public void Someone_at_the_corner_of_a_parked_car_keeps_their_track_as_a_planar_lidar_drives_past()
    {
        var (frames, person) = Frame.TrackPerson(30155, new(1.1, -3), seconds: 2);

        Assert.All(frames.From(0.5), frame => Assert.Contains(frame.On(person), o => o.Size.X < 1.5));
    }

    [Fact]
    public void A_slow_walker_is_not_merged_into_furniture_that_is_taken_for_a_vehicle()
    {
        var (frames, walker) = Frame.TrackPerson(20404, new(-2.5, 1.8), seconds: 1.4);

        frames.From(0.8).AssertFollow(walker, speedError: 0.5, margin: 0.2);
    }

    [Fact]
    public void A_walker_who_has_only_just_been_found_keeps_their_track_as_they_brush_past_someone()
    {
        var (frames, walker) = Frame.TrackPerson(30388, new(1.8, 0.8), seconds: 1);

        frames.From(0.2).AssertFollow(walker, margin: 0.2);
    }

    [Theory]
    [InlineData(64, -20, 4, 0.5)]
    [InlineData(32, -22, 22, 1.3)]
    public void Someone_who_walks_close_along_parked_cars_from_the_first_scan_on_is_followed(int rings, double lowest, double highest, double by)
    {
        // Nothing stands behind them, so the highest returns lie on the horizon.
        var scene = new Scene { Sensors = [Lidar.Spinning(rings, rings == 64 ? 1400 : 1024, lowest, highest)] };
        Actor[] cars = [.. Enumerable.Range(0, 5).Select(i => scene.Add(Shapes.Car(), Still(8 + 5.2 * i, 4)))];
        var walker = scene.Add(Shapes.Walker(), Moving(15, 2.55, Math.PI, 1.3));

        var frames = Frame.Track(scene, 2.6).From(by);

        frames.AssertFollow(walker, margin: 0.2);
        frames.ForEach(frame => frame.AssertStill(frame.Objects.Where(o => o.Size.X > 2)));
        Assert.All(frames, frame => Assert.NotEmpty(frame.On(cars[1])));
    }

    [Fact]
    public void Someone_whom_two_rings_meet_beside_a_wall_is_followed_once_the_wall_is_background()
    {
        var scene = new Scene { Sensors = [Lidar.Spinning(16, 1800, -15, 15) with { Mount = Sensor.At(0, 0, 1.5) }] };
        scene.Add(Shapes.Wall(70), Still(15, 6));
        var walker = scene.Add(Shapes.Walker(), Moving(14, 5.225, 0, 1.3));

        Frame.Track(scene, 2.6).From(1.5).AssertFollow(walker);
    }

    [Fact]
    public void A_walkers_box_does_not_grow_into_the_hedge_that_they_brush_past()
    {
        var scene = new Scene { Ego = Moving(0, 0, 0, 4), Sensors = [Lidar.Spinning(64, 1400, -20, 4)] };
        for (var i = 0; i < 14; i++)
        {
            scene.Add(Shapes.Bush(2.5, 1.4, 2.2), Still(4 + i * 2.1, 5.2));
        }

        var walker = scene.Add(Shapes.Walker(), Moving(17, 4.1, 0, 1.3));
        scene.Add(Shapes.Wall(300, 8), Still(50, 44));
        scene.Add(Shapes.Wall(300, 8), Still(50, -44));

        var frames = Frame.Track(scene, 2.6).From(1);

        frames.AssertFollow(walker);
        frames.ForEach(frame => frame.AssertStill(frame.Objects.Where(o => Math.Max(o.Size.X, o.Size.Y) > RoadUserSizes.Stride)));
    }

    [Fact]
    public void Someone_who_walks_away_along_a_rail_is_found_by_the_place_that_they_have_left()
    {
        var scene = new Scene { Sensors = [Lidar.Spinning(32, 1024, -22, 22)] };
        scene.Add(Shapes.Crate(40, 0.08, 1.05), Still(20, 3.5));
        var walker = scene.Add(Shapes.Walker(), Moving(17, 3, 0, 1.3));

        Frame.Track(scene, 2.6).From(1).AssertFollow(walker);
    }

    [Fact]
    public void A_low_wall_that_someone_uncovers_stands_still()
    {
        var scene = new Scene { Sensors = [Lidar.Spinning(64, 1400, -20, 4)] };
        scene.Add(Shapes.Wall(12, 1.5), Still(10, 0, Math.PI / 2));
        var walker = scene.Add(Shapes.Walker(), Still(8.8, 0, Math.PI / 2).From(1.2, 2.6).From(1.7));

        var frames = Frame.Track(scene, 3.2);

        frames.From(2.1).AssertFollow(walker);
        frames.ForEach(frame => frame.AssertStill(frame.Objects.Where(o => o.Centre.X > 9.5)));
    }
}
