using ExtentTracker.Core;
using ExtentTracker.Lab.Simulation;
using static ExtentTracker.Lab.Simulation.Trajectory;

namespace ExtentTracker.Ros.Tests.Frames;

public class DopplerTests
{
    private const double Limit = 12.5;

    [Theory]
    [InlineData(0)]
    [InlineData(Limit)]
    public void Doppler_that_wraps_round_gives_no_ghosts_and_no_advice_on_its_sign(double given)
    {
        var scene = Town.With(Moving(0, 0, 0, 15), Town.Roof, Radar.Forward() with { Clutter = 25, FalseAlarms = 0, WheelShare = 0, MultipathShare = 0 });
        scene.Actors.Insert(0, scene.Add(Shapes.Car(), Moving(20, 0, 0, 16)));
        scene.Actors.RemoveAt(scene.Actors.Count - 1);
        var drive = new Drive(scene, 3);

        var rig = new Rig($"radar.doppler_limit:=[{given}]").Play(drive.Messages(3), drive.RadarScans(3).Select(scan => Drive.Cloud(Wrapped(scan))));

        drive.AssertFollowsCar(rig.Objects[^1]);
        Assert.Equal(2 * Limit, rig.Scans.Last(scan => scan.Scan.Kind == SensorKind.Radar).Scan.RangeRateSpan, 0.3);
        Assert.InRange(rig.MoversPerScan(), 0.9, 1.1);
        Assert.Empty(rig.Warnings);
    }

    [Fact]
    public void Traffic_that_keeps_pace_is_not_taken_for_wrapped_static_returns()
    {
        var scene = new Scene { Ego = Moving(0, 0, 0, 15), Sensors = [Town.Roof, Radar.Forward() with { Clutter = 0, FalseAlarms = 0, WheelShare = 0 }] };
        scene.Add(Shapes.Car(), Moving(20, 0, 0, 16));
        var drive = new Drive(scene, 2);

        var rig = new Rig().Play(drive.Messages(), drive.RadarClouds());

        Assert.All(rig.Scans, scan => Assert.Equal(0, scan.Scan.RangeRateSpan));
    }

    [Fact]
    public void A_fixed_radar_that_sees_only_a_walker_stays_put()
    {
        var scene = new Scene { Sensors = [Lidar.Planar(4), Radar.Forward() with { Returns = 30, Clutter = 0, MultipathShare = 0.2 }] };
        scene.Add(Shapes.Walker(), Moving(9, 3, 3.7, 1.2));
        var drive = new Drive(scene, 4);

        var rig = new Rig("ego_motion:=radar", "lidar_topics:=[]").Play(drive.Mounts, drive.RadarClouds(4));

        Assert.All(rig.Scans, scan => Assert.Equal(default, scan.Scan.EgoPose.Position));
        Assert.InRange(rig.MoversPerScan(), 0.9, 1.2);
    }

    private static Scan Wrapped(Scan scan)
    {
        var points = Rig.Copy(scan.Points);
        foreach (ref var rate in points.RangeRate)
        {
            rate = (float)Math.IEEERemainder(rate, 2 * Limit);
        }

        return scan with { Points = points };
    }
}
