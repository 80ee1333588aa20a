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
    public void A_bystander_is_not_merged_into_a_parked_car_of_which_little_shows()
    {
        var random = RandomScene.Of(1120);
        var person = random.Scene.Actors.Single(actor => actor.Shape.Class == "pedestrian" && (actor.Trajectory.At(0).Position - new Vec2(19.6, -8.9)).Length < 0.3);

        var frames = Frame.Track(random.Simulate(2));

        Assert.All(frames.From(1), frame => Assert.Contains(frame.On(person), o => o.Size.X < 1.5));
    }
}
