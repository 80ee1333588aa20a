using ExtentTracker.Core;
using ExtentTracker.Lab.Simulation;
using static ExtentTracker.Lab.Simulation.Trajectory;

namespace ExtentTracker.Lab.Tests.Scenes;

public class IdentityTests
{
    private static readonly Lidar Ahead = Lidar.Spinning(firings: 450) with { FieldOfView = Math.PI / 2 };

    [Fact]
    public void Two_walkers_and_the_pole_that_they_pass_keep_their_ids()
    {
        var scene = new Scene { Sensors = [Ahead] };
        scene.Add(Shapes.Pole(), Still(10, 0));
        scene.Add(Shapes.Walker(), Moving(7, 0.7, 0, 1.3));
        scene.Add(Shapes.Walker(), Moving(13, -0.7, Math.PI, 1.3));

        AssertEveryIdLasts(scene, 5);
    }

    [Fact]
    public void Two_walkers_who_close_up_and_part_keep_their_ids()
    {
        // They are 0.55 m wide, so 0.2 m is left between them from 2 s to 4 s.
        var scene = new Scene { Sensors = [Ahead] };
        foreach (var side in new[] { -1, 1 })
        {
            scene.Add(Shapes.Walker(), Through((0, 7, 1.4 * side), (2, 9.4, 0.375 * side), (4, 12, 0.375 * side), (6, 14.4, 1.4 * side)));
        }

        AssertEveryIdLasts(scene, 6);
    }

    [Theory]
    [InlineData(0, 2.8, 0)]
    [InlineData(0, 2.8, 5)]
    [InlineData(Math.PI / 2, 5.4, 0)]
    [InlineData(Math.PI / 2, 5.4, 3)]
    public void Two_cars_a_metre_apart_are_two_tracks(double yaw, double between, double speed)
    {
        var scene = new Scene { Sensors = [Ahead] };
        scene.Add(Shapes.Car(), Moving(14, -between / 2, yaw, speed));
        scene.Add(Shapes.Car(), Moving(14, between / 2, yaw, speed));

        var frames = Frame.Track(scene, 2).From();

        Assert.All(frames, frame => Assert.Equal(2, frame.Objects.Count));
        Assert.All(scene.Actors, car => Assert.Single(frames.Select(frame => frame.Only(car, 0).Id).Distinct()));
    }

    [Fact]
    public void A_cab_and_its_trailer_are_one_track()
    {
        var scene = new Scene { Ego = Moving(0, 0, 0, 15) };
        var lorry = scene.Add(Shapes.ArticulatedLorry(), Moving(-7, 7, 0, 16));

        var frames = Frame.Track(scene, 4).From(1.5);

        Assert.Single(frames.Select(frame => frame.Only(lorry).Id).Distinct());
        Assert.Equal(16.3, frames[^1].Only(lorry).Size.X, 1.0);
    }

    [Fact]
    public void A_car_that_is_hidden_for_a_second_and_a_half_keeps_its_id()
    {
        var scene = new Scene { Sensors = [Lidar.Spinning(firings: 600) with { FieldOfView = Math.Tau / 3 }] };
        var car = scene.Add(Shapes.Car(), Moving(20, -22, Math.PI / 2, 8));
        scene.Add(Shapes.Wall(8.5, 3), Still(10, 0, Math.PI / 2));

        var frames = Frame.Track(scene, 5.5);

        Assert.InRange(frames.Count(frame => frame.Simulated.TruthOf(car).Points == 0), 15, 17);
        Assert.Equal(frames[10].Only(car).Id, frames[^1].Only(car).Id);
    }

    [Fact]
    public void A_car_that_closes_at_60_metres_a_second_is_promoted_before_it_is_a_second_away()
    {
        var scene = new Scene { Ego = Moving(0, 0, 0, 30), Sensors = [Lidar.Spinning(64, 450) with { FieldOfView = Math.PI / 2 }] };
        var car = scene.Add(Shapes.Car(), Moving(102.2, 0, Math.PI, 30));

        // The last scan is at 0.6 s, when 64 m are left between the lidar and the car.
        var last = Frame.Track(scene, 0.7)[^1];

        Assert.Equal(TrackMode.Personal, last.Only(car, 2).Mode);
        Assert.InRange(last.Only(car, 2).Velocity.X, -35, -25);
    }

    [Fact]
    public void Five_hundred_objects_are_five_hundred_tracks()
    {
        // On a sunflower's spiral each post has a bearing of its own, and from a mast none hides another.
        var scene = new Scene { Sensors = [Lidar.Spinning(96, 1440, -36, -6) with { Mount = Sensor.At(0, 0, 7) }] };
        var post = Shapes.Pole(0.5, 1.5);
        for (var i = 0; i < 500; i++)
        {
            var (range, bearing) = (Math.Sqrt(144 + 3.5 * i), i * Math.PI * (3 - Math.Sqrt(5)));
            scene.Add(post, Still(range * Math.Cos(bearing), range * Math.Sin(bearing)));
        }

        var last = Frame.Track(scene, 0.7)[^1];

        Assert.All(last.Simulated.Truth, truth => Assert.True(truth.Points >= 8));
        Assert.Equal(500, last.Objects.Count);
        Assert.All(scene.Actors, actor => last.Only(actor));
    }

    /// <summary>Each actor has one id at the start, which is published throughout and is on the same actor at the end.</summary>
    private static void AssertEveryIdLasts(Scene scene, double seconds)
    {
        var frames = Frame.Track(scene, seconds).From();

        var ids = scene.Actors.Select(actor => frames[0].Only(actor).Id).ToList();
        Assert.All(frames, frame => Assert.Equal(ids.Order(), frame.Objects.Select(o => o.Id)));
        Assert.Equal(ids, scene.Actors.Select(actor => frames[^1].Only(actor).Id));
    }

    [Theory]
    [InlineData(30109, 18)]
    [InlineData(30326, 6)]
    public void A_car_or_van_that_queues_close_to_a_lorry_is_no_part_of_it(int seed, long id)
    {
        var (frames, car) = Frame.TrackActor(seed, id, seconds: 1.5);

        Assert.All(frames.From(0.8), frame => Assert.Contains(frame.On(car, margin: 1), o => o.Size.X < 7));
    }
}
