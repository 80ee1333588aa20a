using ExtentTracker.Lab.Simulation;
using static ExtentTracker.Lab.Simulation.Trajectory;

namespace ExtentTracker.Lab.Tests.Scenes;

/// <summary>People side by side are as wide as a vehicle, and their heads do not always show.</summary>
public class PeopleAbreastTests
{
    [Theory]
    [InlineData(2, 0.8)]
    [InlineData(3, 0.75)]
    [InlineData(4, 0.85)]
    public void Each_has_a_track_although_their_heads_are_above_the_top_beam(int people, double spacing)
    {
        var lidar = Lidar.Spinning(32, 1800, -20, 4) with { Mount = Sensor.At(0, 0, 0.8) };

        AssertEachIsFollowed(lidar, 5, people, spacing);
    }

    [Fact]
    public void Each_has_a_track_although_their_heads_fall_between_the_rings() =>
        AssertEachIsFollowed(Lidar.Spinning(16, 1800, -15, 15), 13, people: 3, spacing: 0.85);

    [Fact]
    public void A_track_that_has_followed_a_group_shrinks_to_one_of_them_when_they_are_told_apart()
    {
        var (frames, walker) = Frame.TrackPerson(1253, new(0.8, 3.9), seconds: 0.9);

        var group = Assert.Single(frames.From(0.5)[0].On(walker, margin: 1), o => o.Size.Y > 1.8);
        Assert.All(frames.From(0.6), frame => Assert.Equal(group.Id, frame.Only(walker, margin: 0).Id));
        Assert.All(frames.From(0.6), frame => Assert.InRange(frame.Only(walker, margin: 0).Size.Xy.Length, 0, 1.3));
    }

    [Theory]
    [InlineData(30132, 12, 1.5)]
    [InlineData(30012, 22, 2.5)]
    public void A_companion_whose_head_is_not_found_is_not_taken_for_luggage(int seed, long id, double seconds)
    {
        var (frames, walker) = Frame.TrackActor(seed, id, seconds);

        frames.From(0.8).AssertFollow(walker, speedError: 0.7);
    }

    [Fact]
    public void People_who_were_taken_for_the_front_of_a_car_are_told_apart_once_their_heads_show()
    {
        var (frames, walker) = Frame.TrackActor(30168, 46, seconds: 2.8);

        Assert.All(frames.From(2.4), frame => Assert.Equal("pedestrian", frame.Only(walker, margin: 0).Class));
    }

    private static void AssertEachIsFollowed(Lidar lidar, double range, int people, double spacing)
    {
        var scene = new Scene { Sensors = [lidar] };
        Actor[] walkers = [.. Enumerable.Range(0, people).Select(i => scene.Add(Shapes.Walker(), Moving(range, (i - (people - 1) / 2.0) * spacing, 0, 1.2)))];

        var frames = Frame.Track(scene, 2.5).From(1);

        Assert.All(walkers, walker => frames.AssertFollow(walker, margin: 0.1));
        Assert.All(frames, frame => Assert.All(frame.Objects, o => Assert.InRange(Math.Max(o.Size.X, o.Size.Y), 0, 1.2)));
    }
}
