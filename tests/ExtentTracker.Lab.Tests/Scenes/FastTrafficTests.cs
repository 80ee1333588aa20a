using ExtentTracker.Core.Geometry;
using ExtentTracker.Lab.RandomScenes;
using ExtentTracker.Lab.Simulation;
using static ExtentTracker.Lab.Simulation.Trajectory;

namespace ExtentTracker.Lab.Tests.Scenes;

/// <summary>At motorway speeds a car goes most of its length between two scans, and during one.</summary>
public class FastTrafficTests
{
    private static readonly Lidar Dense = Lidar.Spinning(rings: 64, firings: 1800, lowest: -16, highest: 2);

    [Fact]
    public void A_follower_whose_first_view_is_torn_by_the_seam_of_the_sweep_soon_has_its_speed()
    {
        var random = RandomScene.Of(5229);
        var follower = random.Scene.Actors.Single(actor => (actor.Trajectory.At(0).Position - new Vec2(-10.9, 0)).Length < 0.3);

        var frames = Frame.Track(random.Simulate(2)).From(0.7);

        Assert.All(frames, frame => Assert.InRange(frame.VelocityError(follower), 0, 0.6));
    }

    /// <summary>The sweep begins and ends behind, and passes the left first.</summary>
    [Theory]
    [InlineData(-30, 4)]
    [InlineData(30, 4)]
    [InlineData(30, -4)]
    [InlineData(-12, -4)]
    [InlineData(-30, -4)]
    [InlineData(-50, -4)]
    public void A_car_is_found_at_once_wherever_in_the_sweep_it_lies(double x, double y)
    {
        var scene = new Scene { Ego = Moving(0, 0, 0, 30), Sensors = [Dense] };
        var car = scene.Add(Shapes.Car(), Moving(x, y, 0, 33));

        var frames = Frame.Track(scene, 0.8).From(0.2);

        Assert.All(frames, frame => Assert.InRange(frame.VelocityError(car), 0, 2));
        Assert.Single(frames.SelectMany(frame => frame.Objects).DistinctBy(o => o.Id));
    }

    [Theory]
    [InlineData(-11.5, 12.7)]
    [InlineData(-9, 11)]
    [InlineData(-6, -9)]
    public void A_passing_lorry_moves_though_its_flank_looks_the_same_in_every_scan(double x, double y)
    {
        var scene = new Scene { Sensors = [Lidar.Spinning(rings: 32, firings: 1200, lowest: -25, highest: 6)] };
        var lorry = scene.Add(Shapes.Lorry(), Moving(x, y, 0, 23.2));

        Frame.Track(scene, 1.2).From(0.3).AssertFollow(lorry, speedError: 2, margin: 2.5);
    }

    [Fact]
    public void A_lorry_is_followed_by_a_slow_lidar_that_meets_it_late_in_its_sweep()
    {
        var scene = new Scene { Ego = Moving(0, 0, 0, 27), Sensors = [Dense with { Rate = 5 }] };
        var lorry = scene.Add(Shapes.Lorry(), Moving(-13, -1.3, 0, 24.8));

        Frame.Track(scene, 2).From(0.6).AssertFollow(lorry, speedError: 2, margin: 2.5);
    }

    [Theory]
    [InlineData(7, 5)]
    [InlineData(14, 10)]
    public void A_bus_that_keeps_pace_ahead_of_a_non_repeating_lidar_moves(double speed, double rate)
    {
        var scene = new Scene { Ego = Moving(0, 0, 0, speed), Sensors = [Lidar.NonRepeating() with { Rate = rate }] };
        var bus = scene.Add(Shapes.Bus(), Moving(26, 0, 0, speed));

        Frame.Track(scene, 2).From(0.6).AssertFollow(bus, speedError: 1, margin: 2.5);
    }

    [Fact]
    public void A_car_that_is_lost_at_speed_is_not_left_standing_in_its_lane()
    {
        var scene = new Scene { Ego = Moving(0, 0, 0, 25), Sensors = [Dense] };
        var car = scene.Add(Shapes.Crate(4, 2.6, 1), Moving(30, 4, 0, 28));

        // As in spray: nothing returns from it, nor from behind it.
        var frames = Frame.Track(Simulator.Run(scene, 3.5).Changed((scan, point, _) => scan.Time > 1 && point.Y > 0 ? null : point));

        Assert.Equal(28, frames[9].Only(car, 1).Speed, 1.0);
        Assert.DoesNotContain(frames.SelectMany(frame => frame.Objects), o => o.Speed == 0);
    }

    [Fact]
    public void A_brief_image_in_a_cars_windows_is_not_published()
    {
        var scene = new Scene { Ego = Moving(0, 0, 0, 25), Sensors = [Dense] };
        var car = scene.Add(Shapes.Car(), Moving(2, 4, 0, 24));

        var frames = Frame.Track(Simulator.Run(scene, 1.5).Changed((scan, point, source) => source == car.Id && IsGlass(scan.Time, point) ? point * 1.9 : point));

        Assert.Single(frames.SelectMany(frame => frame.Objects).DistinctBy(o => o.Id));

        // About the sensor, which is 1.8 m up.
        static bool IsGlass(double time, Vec3 point) => time is > 0.55 and < 0.95 && point.Z is > -0.7 and < -0.45 && Math.Abs(point.X - 1.8 + time) < 0.3;
    }

    [Fact]
    public void A_wrong_first_velocity_does_not_make_a_passing_car_stand_where_beams_go_through()
    {
        var random = RandomScene.Of(1064);
        var car = random.Scene.Actors.Single(actor => (actor.Trajectory.At(0).Position - new Vec2(7.1, 3.5)).Length < 0.3);

        var frames = Frame.Track(random.Simulate(2)).From(0.6);

        Assert.InRange(frames.Average(frame => frame.VelocityError(car)), 0, 2);
    }
}
