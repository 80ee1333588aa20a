using ExtentTracker.Core.Geometry;
using ExtentTracker.Lab.Simulation;
using static ExtentTracker.Lab.Simulation.Trajectory;

namespace ExtentTracker.Lab.Tests.Scenes;

public class GroundTests
{
    [Fact]
    public void A_person_on_a_ramp_beyond_kerbs_is_the_only_object()
    {
        var ground = Ground.Flat
            .WithKerb(new(-200, -200), new(200, -4))
            .WithKerb(new(-200, 4), new(200, 200))
            .WithRamp(new(-200, 6), new(200, 200), 0.15, new(0, Math.Tan(double.DegreesToRadians(10))));
        var scene = new Scene { Ground = ground, Sensors = [Lidar.Spinning(40, 900, -20, 12)] };
        var person = scene.Add(Shapes.Walker(), Moving(5, 11, 0, 1));

        Assert.All(Frame.Track(scene, 2).From(), frame =>
        {
            Assert.Equal([frame.Only(person)], frame.Objects);
            AssertNoGroundAmongTheObstacles(frame, person);
        });
    }

    [Theory]
    [InlineData(0.6)]
    [InlineData(1.8)]
    [InlineData(4.5)]
    public void The_grounds_height_is_found_when_the_base_frame_is_the_sensors_own(double sensorHeight)
    {
        var scene = new Scene { Ground = Ground.Sloped(0.03, 0, 250), Sensors = [Lidar.Spinning(40, 900, -25, 6) with { Mount = Sensor.At(0, 0, sensorHeight) }] };
        var car = scene.Add(Shapes.Car(), Still(14, 4, 1));

        var last = Frame.Track(Simulator.Run(scene, 1).Select(s => s with { Scan = s.Scan with { EgoPose = s.Scan.SensorPose } }))[^1];

        var seen = Assert.Single(last.Objects);
        Assert.Equal(scene.Ground.Height(new Vec2(14, 4)), seen.Centre.Z - seen.Size.Z / 2, 0.2);
        Assert.Equal(1.5, seen.Size.Z, 0.3);
        AssertNoGroundAmongTheObstacles(last, car);
    }

    [Fact]
    public void A_box_before_a_low_sensor_does_not_make_an_obstacle_of_the_floor()
    {
        var (frames, _) = Frame.TrackActor(40148, 13, seconds: 1);

        Assert.All(frames, frame =>
        {
            var floor = frame.PointLabels.Where((_, i) => frame.Simulated.Sources[i] == SimulatedScan.FromGround).ToList();
            Assert.InRange(floor.Count(label => label == -1), 0.95 * floor.Count, floor.Count);
        });
    }

    /// <summary>Ground at an object's very feet may go with it; no other ground may.</summary>
    private static void AssertNoGroundAmongTheObstacles(Frame frame, Actor actor)
    {
        var (scan, centre) = (frame.Simulated, frame.Simulated.TruthOf(actor).Pose.Position);
        var wrong = Enumerable.Range(0, scan.Sources.Count)
            .Where(i => scan.Sources[i] == SimulatedScan.FromGround && frame.PointLabels[i] >= 0)
            .Select(scan.PositionOf)
            .Where(point => (point - centre).Xy.Length > actor.Shape.Size.Xy.Length / 2 + 0.3)
            .ToList();
        Assert.True(wrong.Count == 0, $"At {frame.Time:F1} s, {wrong.Count} ground returns are obstacles, the first at {wrong.FirstOrDefault()}");
    }
}
