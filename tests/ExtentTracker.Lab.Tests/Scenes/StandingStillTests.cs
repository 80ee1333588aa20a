using ExtentTracker.Core.Geometry;
using ExtentTracker.Lab.RandomScenes;
using ExtentTracker.Lab.Simulation;
using static ExtentTracker.Lab.Simulation.Trajectory;

namespace ExtentTracker.Lab.Tests.Scenes;

public class StandingStillTests
{
    [Fact]
    public void Poles_and_parked_cars_stand_still_while_the_ego_turns_past()
    {
        const double Radius = 10 / 0.3;
        var scene = new Scene { Ego = Moving(0, 0, 0, 10, 0.3) };
        Shape car = Shapes.Car(), pole = Shapes.Pole();
        for (var i = 1; i <= 7; i++)
        {
            scene.Add(car, Beside(0.22 * i, Radius + 4));
            scene.Add(pole, Beside(0.22 * i - 0.1, Radius - 4));
        }

        var frames = Frame.Track(scene, 4.5);

        frames.ForEach(frame => frame.AssertStill(frame.Objects));
        Assert.All(scene.Actors, actor => Assert.True(frames.Count(frame => frame.On(actor).Count == 1) >= 10, $"{actor.Shape.Class} {actor.Id} is not tracked"));

        static Trajectory Beside(double angle, double radius) => Still(radius * Math.Sin(angle), Radius - radius * Math.Cos(angle), angle);
    }

    [Theory]
    [InlineData(6, 0.6, 0.5, false)]
    [InlineData(10, 0.3, 0.5, false)]
    [InlineData(10, 0.6, 0, true)]
    [InlineData(6, 1.2, 0.5, true)]
    public void What_shows_through_a_gap_between_two_buildings_stands_still_as_the_ego_passes(double speed, double gap, double yaw, bool isFence)
    {
        var scene = new Scene { Ego = Moving(0, 0, 0, speed), Sensors = [Lidar.Spinning(64, 1800, -20, 10)] };
        scene.Add(Shapes.Wall(40, 3), Still(-5 - gap / 2, 8, 0));
        scene.Add(Shapes.Wall(40, 3), Still(35 + gap / 2, 8, 0));
        foreach (var along in isFence ? Enumerable.Range(-15, 30).Select(slat => 0.8 * slat) : [0])
        {
            var place = new Vec2(24, 18) + Vec2.FromAngle(yaw) * along;
            scene.Add(Shapes.Wall(isFence ? 0.6 : 40, 2), Still(place.X, place.Y, isFence ? 1.57 : yaw));
        }

        var frames = Frame.Track(scene, 2);

        Assert.Contains(frames, frame => frame.Objects.Any(o => o.Centre.Y > 12));
        frames.ForEach(frame => frame.AssertStill(frame.Objects));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_colonnade_and_the_wall_behind_it_stand_still_at_motorway_speed(bool isNonRepeating)
    {
        var scene = new Scene { Ego = Moving(0, 0, 0, 30), Sensors = [isNonRepeating ? Lidar.NonRepeating() : Lidar.Spinning(64, 1400, -20, 4)] };
        for (var x = -40.0; x < 140; x += 2.5)
        {
            scene.Add(Shapes.Crate(0.5, 0.5, 4), Still(x, -5));
        }

        scene.Add(Shapes.Wall(250, 4), Still(50, -12));
        scene.Add(Shapes.Wall(300, 8), Still(50, 44));
        scene.Add(Shapes.Wall(300, 8), Still(50, -44));

        var frames = Frame.Track(scene, 2.6);

        Assert.All(frames.From(), frame => Assert.NotEmpty(frame.Objects));
        frames.ForEach(frame => frame.AssertStill(frame.Objects));
    }

    [Theory]
    [InlineData(1160, 8.6, 7.2)]
    [InlineData(1126, 8.3, -7.2)]
    [InlineData(1272, 5.5, 8.7)]
    public void A_parked_car_whose_first_views_are_misregistered_is_soon_shown_standing(int seed, double x, double y)
    {
        var random = RandomScene.Of(seed);
        var car = random.Scene.Actors.Single(actor => actor.Shape.Class == "car" && (actor.Trajectory.At(0).Position - new Vec2(x, y)).Length < 0.3);

        var frames = Frame.Track(random.Simulate(1.5)).From(0.6);

        Assert.All(frames, frame => Assert.Contains(frame.On(car), o => o.Size.X > 3));
        frames.ForEach(frame => frame.AssertStill(frame.On(car)));
    }

    [Fact]
    public void A_wall_stands_still_while_the_part_in_view_slides_along_it()
    {
        // At 4 m from the wall, a range of 10.8 m shows 20 m of it.
        var scene = new Scene { Ego = Moving(0, 0, 0, 10), Sensors = [Lidar.Spinning() with { MaxRange = 10.8 }] };
        var wall = scene.Add(Shapes.Wall(40), Still(20, 4.15));

        var frames = Frame.Track(scene, 4);

        frames.ForEach(frame => frame.AssertStill(frame.Objects));
        Assert.All(frames.From(), frame => Assert.NotEmpty(frame.On(wall)));
    }

    [Theory]
    [InlineData(13, 10)]
    [InlineData(15, 15)]
    public void A_dark_wall_stays_still_though_it_fades_out_nearer_than_the_ground(double fadesAt, double speed)
    {
        var scene = new Scene { Ego = Moving(0, 0, 0, speed) };
        var wall = scene.Add(Shapes.Wall(90), Still(45, 4.15));

        var frames = Frame.Track(Simulator.Run(scene, 4).Changed((_, point, source) => source == wall.Id && point.Length > fadesAt ? null : point));

        frames.ForEach(frame => frame.AssertStill(frame.Objects));
    }

    [Fact]
    public void Only_the_walker_moves_among_boxes_seen_by_a_non_repeating_lidar()
    {
        var scene = new Scene { Sensors = [Lidar.NonRepeating()] };
        var boxes = Enumerable.Range(0, 10)
            .Select(i => scene.Add(Shapes.Crate(0.6 + 0.1 * i, 0.8, 0.8 + 0.1 * (i % 4)), Still(14 + 4 * (i % 2), (i - 4.5) * (1.6 + 0.45 * (i % 2)), 0.3 * i)))
            .ToList();
        var walker = scene.Add(Shapes.Walker(), Moving(9, -3, Math.PI / 2, 1.4));

        var frames = Frame.Track(scene, 4);

        frames.ForEach(frame => frame.AssertStill(frame.Objects.Except(frame.On(walker))));
        Assert.All(frames.From(1), frame => Assert.InRange(frame.VelocityError(walker), 0, 0.5));
        Assert.All(boxes, box => frames[^1].Only(box));
    }

    [Fact]
    public void A_parked_car_keeps_its_size_and_centre_when_half_hidden()
    {
        var scene = new Scene();
        var car = scene.Add(Shapes.Car(), Still(14, 0, 1.2));
        scene.Add(Shapes.Wall(4), Still(8, 2, Math.PI / 2), appears: 2);

        var frames = Frame.Track(scene, 5);

        var (whole, before) = (frames[19], frames[19].Only(car));
        Assert.InRange(frames[^1].Simulated.TruthOf(car).Points / (double)whole.Simulated.TruthOf(car).Points, 0.35, 0.65);
        Assert.InRange(whole.CentreError(car), 0, 0.35);
        Assert.All(frames.From(2).Select(frame => frame.Only(car)), after =>
        {
            Assert.Equal(before.Id, after.Id);
            Assert.InRange((after.Centre - before.Centre).Length, 0, 0.15);
            Assert.InRange((after.Size - before.Size).Length, 0, 0.2);
            Assert.Equal(0, after.Speed);
        });
    }

    [Fact]
    public void A_standing_cars_size_settles_over_100_noisy_scans()
    {
        var scene = new Scene { Sensors = [Lidar.Spinning(firings: 225) with { RangeNoise = 0.05, FieldOfView = Math.PI / 2 }] };
        var car = scene.Add(Shapes.Car(), Still(11, 3, 1));

        var settled = Frame.Track(scene, 10).From(5);

        Assert.InRange(settled.Spread(frame => frame.Only(car).Size.X), 0, 0.1);
        Assert.InRange(settled.Spread(frame => frame.Only(car).Size.Y), 0, 0.1);
        Assert.Equal(4.4, settled[^1].Only(car).Size.X, 0.35);
        Assert.Equal(1.8, settled[^1].Only(car).Size.Y, 0.25);
    }
}
