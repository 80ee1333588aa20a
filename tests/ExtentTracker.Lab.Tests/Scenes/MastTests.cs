using ExtentTracker.Lab.Simulation;
using static ExtentTracker.Lab.Simulation.Trajectory;

namespace ExtentTracker.Lab.Tests.Scenes;

/// <summary>A level lidar on a mast sees roofs and crowns from above, long before it sees the road.</summary>
public class MastTests
{
    private static readonly Lidar OnMast = Lidar.Spinning(32, 900, -15, 5) with { Mount = Sensor.At(0, 0, 5) };

    [Fact]
    public void The_roof_that_it_stands_on_is_not_the_ground()
    {
        var scene = new Scene { Sensors = [OnMast] };
        scene.Add(Shapes.Crate(14, 14, 4), Still(0, 0));
        var walker = scene.Add(Shapes.Walker(), Moving(38, -2, Math.PI / 2, 1.3));

        var frames = Frame.Track(scene, 2).From(1);

        frames.AssertFollow(walker);
        Assert.All(frames, frame => Assert.Equal(0.875, frame.Only(walker).Centre.Z, 0.25));
        Assert.All(frames, frame => Assert.Contains(frame.Objects, o => o.Centre.Xy.Length < 2));
    }

    [Fact]
    public void A_lorry_that_shows_only_its_top_is_no_overhang()
    {
        var scene = new Scene { Sensors = [OnMast] };
        var lorry = scene.Add(Shapes.Lorry(8), Still(0, 7));

        var frames = Frame.Track(scene, 1).From();

        Assert.All(frames, frame => Assert.NotEmpty(frame.On(lorry)));
    }

    [Fact]
    public void A_canopy_that_beams_pass_beneath_does_not_join_the_van_beside_it()
    {
        var (frames, van) = Frame.TrackActor(34780, 110, seconds: 1);

        Assert.All(frames.From(), frame => Assert.Contains(frame.On(van), o => o.Size.X < 7));
    }

    [Fact]
    public void A_base_frame_far_under_the_ground_changes_nothing()
    {
        var scene = new Scene { Sensors = [OnMast] };
        var car = scene.Add(Shapes.Car(), Still(25, 4));
        var scans = Simulator.Run(scene, 1).Select(s => s with { Scan = s.Scan with { EgoPose = s.Scan.EgoPose with { Position = new(0, 0, -3) } } });

        var last = Frame.Track(scans)[^1];

        Assert.Equal([last.Only(car)], last.Objects);
    }
}
