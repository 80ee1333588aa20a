using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Lab.RandomScenes;
using ExtentTracker.Lab.Simulation;
using static ExtentTracker.Lab.Simulation.Trajectory;

namespace ExtentTracker.Lab.Tests.Scenes;

public class RoughGroundTests
{
    [Fact]
    public void The_fields_beyond_ditches_are_ground()
    {
        var ground = Ground.Sloped(0, 0, -0.6)
            .WithKerb(new(-200, -4), new(200, 4), 0.6)
            .WithKerb(new(-200, 6), new(200, 200), 0.6)
            .WithKerb(new(-200, -200), new(200, -6), 0.6)
            .WithRamp(new(-200, 5.2), new(200, 6), 0, new(0, 0.75))
            .WithRamp(new(-200, -6), new(200, -5.2), 0.6, new(0, -0.75));
        var avenue = new Avenue(ground, walkerAside: 8);
        var frames = Frame.Track(avenue.Scans).From(1);

        frames.AssertFollow(avenue.Car);
        frames.AssertFollow(avenue.Walker);
        frames.AssertNoStrays([avenue.Car, avenue.Walker], o => o.Speed > 0);

        // A bank itself may pass for an obstacle.
        frames.AssertNoStrays(avenue.Scene.Actors, o => Math.Abs(Math.Abs(o.Centre.Y) - 5) > 2);
    }

    [Fact]
    public void The_level_at_the_foot_of_a_hill_is_ground()
    {
        var avenue = new Avenue(Ground.Flat.WithRamp(new(-200, -200), new(10, 200), 0.1 * 210, new(-0.1, 0)));

        avenue.AssertTracked(avenue.Scans);
    }

    [Fact]
    public void Low_crowns_hide_nobody_who_passes_under_them()
    {
        var avenue = new Avenue(lidar: Lidar.Spinning(40, 900, -20, 12));
        var tree = Draws.Drawn("unknown", 0.05, Draws.Post(0, 4, 0.4, 0, 3), Draws.Block(0, 0, 7, 9, 2.6, 5));
        Array.ForEach([18, 27, 36], x => avenue.Scene.Add(tree, Still(x, 2)));

        avenue.AssertTracked(avenue.Scans);
    }

    [Fact]
    public void With_sixteen_beams_the_bumper_is_part_of_the_car()
    {
        var avenue = new Avenue(lidar: Lidar.Spinning(16, 1440, -15, 15));
        var frames = Frame.Track(avenue.Scans).From(1);

        frames.AssertFollow(avenue.Car);
        frames.AssertNoStrays([avenue.Car, avenue.Walker], o => o.Speed > 0);
        Assert.InRange(frames.Average(frame => frame.CentreError(avenue.Car)), 0, 0.3);
    }

    [Fact]
    public void On_water_no_ground_is_invented_and_a_low_hull_is_followed()
    {
        var scene = new Scene { Ego = Moving(0, 0, 0, 3), Sensors = [Lidar.Spinning(48, 900) with { IsInstant = true }] };
        var hull = scene.Add(Shapes.Crate(4.5, 1.6, 0.55), Moving(14, 6, 0, 2));
        var quay = scene.Add(Shapes.Wall(20, 1.5), Still(10, -12));
        var scans = Simulator.Run(scene, 3)
            .Changed((scan, point, source) => source == SimulatedScan.FromGround ? null : Roll(scan).Inverse.Rotate(point))
            .Select(simulated => simulated with { Scan = simulated.Scan with { SensorPose = simulated.Scan.SensorPose * new Pose(default, Roll(simulated.Scan)) } });

        var frames = Frame.Track(scans).From(1);

        frames.AssertFollow(hull);
        frames.AssertNoStrays([hull, quay]);
        frames.AssertNoStrays([hull], o => o.Speed > 0);

        static Quat Roll(Scan scan) => Quat.FromRotationVector(new(0.12 * Math.Sin(2 * scan.Time), 0, 0));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void Sweeps_that_come_a_sector_at_a_time_track_as_whole_ones_do(int sectors)
    {
        var avenue = new Avenue(lidar: Lidar.Spinning() with { Rate = 10 * sectors, IsInstant = true });

        // The first sector is centred ahead.
        avenue.AssertTracked(avenue.Scans.Changed((scan, point, _) =>
            (int)Math.Round((point.Xy.Angle / Math.Tau + 1) * sectors) % sectors == (int)Math.Round(scan.Time * 10 * sectors) % sectors ? point : null));
    }
}
