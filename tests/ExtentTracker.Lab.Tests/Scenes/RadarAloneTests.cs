using ExtentTracker.Lab.RandomScenes;
using ExtentTracker.Lab.Simulation;
using static ExtentTracker.Lab.Simulation.Trajectory;

namespace ExtentTracker.Lab.Tests.Scenes;

public class RadarAloneTests
{
    [Fact]
    public void An_imaging_radar_with_wild_readings_follows_one_car_between_rails_that_stand()
    {
        var (scene, random) = (new Scene { Ego = Moving(0, 0, 0, 15), Sensors = [Radar.Forward() with { Returns = 70, MultipathShare = 0, FalseAlarms = 0 }] }, new Random(1));
        var car = scene.Add(Shapes.Car(), Moving(24, 0, 0, 16));
        foreach (var i in Enumerable.Range(0, 24))
        {
            scene.Add(Shapes.Wall(10, 0.9), Still(10 * (i / 2), i % 2 == 0 ? -4 : 6));
        }

        var scans = Simulator.Run(scene, 3).ToList();
        foreach (var scan in scans)
        {
            foreach (ref var rate in scan.Scan.Points.RangeRate)
            {
                rate += random.Chance(0.03) ? (float)random.Gaussian(4) : 0;
            }
        }

        var frames = Frame.Track(scans).From(1);

        frames.AssertFollow(car, margin: 1);
        Assert.InRange(frames.Average(frame => frame.Objects.Count(o => o.Speed > 0)), 0.9, 1.1);
    }

    [Fact]
    public void A_single_chip_radar_follows_a_walker_by_a_few_coarse_returns()
    {
        var scene = new Scene { Sensors = [Radar.Forward() with { Returns = 4, BearingNoise = 0.04, Rate = 10, Clutter = 2 }] };
        var walker = scene.Add(Shapes.Walker(), Moving(13, 2, 3.4, 1.1));

        var frames = Frame.Track(scene, 6).From(2);

        frames.AssertFollow(walker, margin: 0.7);
        frames.AssertNoStrays([walker], o => o.Speed > 0);
    }

    [Fact]
    public void False_doppler_on_a_parked_car_starts_no_mover_beside_the_lidars_track()
    {
        var scene = new Scene { Sensors = [Lidar.Spinning(), Radar.Forward() with { FalseAlarms = 0 }] };
        var parked = scene.Add(Shapes.Car(), Still(18, 1));
        var scans = Simulator.Run(scene, 3).ToList();
        foreach (var scan in scans.Where(scan => scan.Scan is { Sensor: 1, Time: > 1 }))
        {
            scan.ReturnsOf(parked).Take(2).ToList().ForEach(i => scan.Scan.Points.RangeRate[i] = 6);
        }

        Assert.All(Frame.Track(scans).From(), frame => frame.AssertStill(frame.Objects));
    }
}
