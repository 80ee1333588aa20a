using ExtentTracker.Core;
using ExtentTracker.Lab.Drives;
using ExtentTracker.Ros.Messages;

namespace ExtentTracker.Ros.Tests.Input;

/// <summary>Sensors that are out of step, stop, restart or lie about the time.</summary>
public class TimingTests
{
    private static readonly Drive Street = Drive.Street;

    public static TheoryData<bool> LiveOrNot => [true, false];

    [Theory]
    [MemberData(nameof(LiveOrNot))]
    public void Scans_are_tracked_in_stamp_order_and_published_for_the_lidar_alone(bool live)
    {
        var rig = new Rig(new(), live).Play(Street.Messages(), Street.RadarClouds());
        Assert.Equal(Street.Scans.Where(scan => scan.Time < 2 - 1e-6).Select(scan => Drive.Stamp(scan.Time)), rig.Scans.Select(scan => scan.Stamp));
        Assert.All(rig.Scans, scan => Assert.Equal(scan.Scan.Kind == SensorKind.Lidar, scan.IsPublished));
        Assert.Equal(20, rig.Objects.Count);
        Assert.Empty(rig.Log);
    }

    [Fact]
    public void Live_a_lidar_scan_goes_out_as_soon_as_it_arrives()
    {
        var rig = new Rig(new(), live: true).Feed(Street.Messages().Concat(Street.RadarClouds()).Where(message => message.Time <= Drive.Stamp(1.5)));
        Assert.Equal(Drive.Stamp(1.4), rig.Objects[^1].Header.Stamp.Nanoseconds);
    }

    [Fact]
    public void Each_of_several_sensors_has_its_own_number_and_noise()
    {
        var rig = new Rig("lidar_topics:=[lidar/points, second]", "lidar.range_noise:=[0.01, 0.05]", "radar.range_rate_noise:=0.3")
            .Play(Street.Messages(1), Street.RadarClouds(1), Drive.Delayed(Street.LidarClouds(1).Select(cloud => cloud with { Topic = "second" }), 0.04));
        Assert.Equal([(0, 0.01, 0), (1, 0.05, 0), (2, 0, 0.3)], rig.Scans.Select(scan => (scan.Scan.Sensor, scan.Scan.RangeNoise, scan.Scan.RangeRateNoise)).Distinct());
        Assert.Equal(0, rig.Pipeline.Dropped);
    }

    [Theory]
    [MemberData(nameof(LiveOrNot))]
    public void A_radar_that_lags_beyond_the_wait_is_counted_late_and_costs_the_lidar_nothing(bool live)
    {
        var rig = new Rig(new(), live).Play(Street.Messages(), Drive.Delayed(Street.RadarClouds(), 0.6));
        Assert.Equal(20, rig.Objects.Count);
        Assert.InRange(rig.Pipeline.Sensors[1].Late, 20, 30);
        Assert.Contains("input.reorder_wait", Assert.Single(rig.Log), StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(LiveOrNot))]
    public void A_slow_lidar_driver_loses_no_scan_to_a_prompt_radar(bool live)
    {
        var rig = new Rig(new(), live).Play(Street.Tf(3), Drive.Delayed(Street.LidarClouds(), 0.4), Street.RadarClouds());
        Assert.Equal((20, 0L), (rig.Objects.Count, rig.Pipeline.Dropped));
    }

    [Fact]
    public void With_radar_alone_each_radar_scan_is_published()
    {
        var rig = new Rig("lidar_topics:=[]").Play(Street.Tf(), Street.RadarClouds());
        Assert.Equal(30, rig.Objects.Count);
        Assert.Contains(rig.Objects[^1].Objects.Span.ToArray(), item => Math.Abs(item.Twist.Twist.Linear.X - 9) < 1.5);
    }

    [Theory]
    [MemberData(nameof(LiveOrNot))]
    public void While_the_lidar_is_stopped_the_radar_is_served_and_diagnostics_show_it(bool live)
    {
        var lidar = Street.LidarScans(4).Where(scan => scan.Time is < 0.45 or > 2.45).Select(scan => Drive.Cloud(scan));
        var rig = new Rig(new(), live).Play(Street.Tf(4), lidar, Street.RadarClouds(4));
        var published = rig.Scans.Where(scan => scan.IsPublished).ToList();

        // Live, radar scans do not wait for a lidar that has stopped, so its first scan on return is late.
        Assert.Equal(live ? 19 : 20, published.Count(scan => scan.Scan.Kind == SensorKind.Lidar));
        Assert.InRange(published.Count(scan => scan.Scan.Kind == SensorKind.Radar), 15, 15 * (2.7 - 0.4));
        Assert.Equal(SensorKind.Lidar, published[^1].Scan.Kind);
        Assert.Equal(DiagnosticStatusMsg.Stale, rig.Statuses("lidar/points")[1].Level);
        Assert.Equal(DiagnosticStatusMsg.Ok, rig.Statuses("radar/points")[1].Level);
        Assert.Contains("sensor_stopped", rig.Warnings);
    }

    [Theory]
    [InlineData(0.9, "repeated_stamp")]
    [InlineData(0.75, "late_scan")]
    [InlineData(3, "stray_stamp")]
    [InlineData(86_400, "stray_stamp")]
    [InlineData(-86_400, "stray_stamp")]
    public void One_bad_stamp_costs_one_scan(double time, string warning)
    {
        var rig = new Rig().Play(Street.Tf(), Street.LidarScans().Select((scan, i) => Drive.Cloud(scan, stamp: Drive.Stamp(i == 10 ? time : scan.Time))));
        Assert.Equal((19, 1L), (rig.Objects.Count, rig.Pipeline.Dropped));
        Assert.Equal([warning], rig.Warnings);
        Assert.Equal(Street.AssertFollowsCar(rig.Objects[9]).Id, Street.AssertFollowsCar(rig.Objects[^1]).Id);
    }

    [Theory]
    [InlineData(0, -1e9)]
    [InlineData(0, 500)]
    [InlineData(0.7, -1e9)]
    [InlineData(0.7, 500)]
    public void A_radar_that_restarts_on_another_clock_does_not_disturb_the_lidar(double restart, double shift)
    {
        var radar = Street.RadarScans().Select(scan => Drive.Cloud(scan, stamp: Drive.Stamp(scan.Time + (scan.Time > restart ? shift : 0))));
        var rig = new Rig().Play(Street.Messages(), radar);
        Assert.Equal(20, rig.Objects.Count);
        Assert.Equal(Street.AssertFollowsCar(rig.Objects[9]).Id, Street.AssertFollowsCar(rig.Objects[^1]).Id);
        Assert.Contains(rig.Log, line => line.StartsWith("radar/points", StringComparison.Ordinal) && line.Contains("use_sim_time", StringComparison.Ordinal));
        Assert.InRange(rig.Log.Count, 1, 3);
    }

    [Theory]
    [InlineData(true, true)]
    [InlineData(false, true)]
    [InlineData(false, false)]
    public void A_looped_bag_gives_one_reset_clears_the_markers_and_goes_on(bool live, bool withRadar)
    {
        List<DriveMessage> bag = [.. Street.Messages(), .. Street.RadarClouds(withRadar ? 2 : 0)];
        var rig = new Rig(new(), live).Play(bag, Drive.Delayed(bag, 2.05));
        Assert.Equal(40, rig.Objects.Count);
        Assert.Equal(["time_jump"], rig.Warnings);
        Assert.Equal([20], rig.Markers.Index().Where(array => array.Item.Any(marker => marker.Action == MarkerMsg.Deleteall)).Select(array => array.Index));
        Assert.Equal(MarkerMsg.Deleteall, rig.Markers[20][0].Action);
        Assert.True(Street.AssertFollowsCar(rig.Objects[^1]).Id > Street.AssertFollowsCar(rig.Objects[19]).Id);
    }

    [Fact]
    public void Scans_with_no_stamp_and_no_frame_are_tracked_on_their_time_of_arrival()
    {
        var rig = new Rig("ego_motion:=none", "lidar_topics:=[]").Play(Street.RadarScans().Select(scan => Drive.Cloud(scan, stamp: 0, frame: "")));
        Assert.Equal(Street.RadarScans().Select(scan => Drive.Stamp(scan.Time)), rig.Scans.Select(scan => scan.Stamp));
        Assert.Equal(["zero_stamp", "empty_frame"], rig.Warnings);
        Assert.Equal(2, rig.Log.Count);
    }

    [Theory]
    [InlineData(3, 0.1, 3)]
    [InlineData(3, 500, 2)]
    [InlineData(10, 0.1, 10)]
    [InlineData(20, 20, 2)]
    public void Live_a_burst_is_worked_off_unless_that_would_take_long_and_then_it_gives_way_to_its_newest_scan(int backlog, double stepMs, int tracked)
    {
        var rig = new Rig(Rig.Parameters("radar_topics:=[]"), live: true, new(stepMs)).Feed(Street.Tf());
        foreach (var cloud in Street.LidarClouds().Take(backlog))
        {
            rig.Pipeline.Receive(cloud.Topic, cloud.Type.Name, cloud.Payload, Drive.Stamp(3));
        }

        rig.Pipeline.Process(Drive.Stamp(3));

        Assert.Equal(Drive.Stamp((backlog - 1) / 10.0), rig.Scans[^1].Stamp);
        Assert.Equal((tracked, backlog - tracked), (rig.Scans.Count, rig.Pipeline.Dropped));
    }

    [Fact]
    public void Silence_is_warned_of_ever_more_rarely()
    {
        var rig = new Rig(new(), live: true);
        for (var second = 0; second < 3600; second++)
        {
            rig.Pipeline.Process(Drive.Stamp(second));
        }

        Assert.InRange(rig.Log.Count, 2, 12);
        Assert.Contains("it listens to lidar/points, radar/points", rig.Log[0], StringComparison.Ordinal);
        Assert.Equal(DiagnosticStatusMsg.Stale, rig.Statuses("lidar/points")[^1].Level);
    }

    [Fact]
    public void Under_simulated_time_diagnostics_are_stamped_by_the_clock_topic()
    {
        var rig = new Rig(Rig.Parameters("use_sim_time:=true"), live: true).Feed([Drive.Message("/clock", Drive.Start, new ClockMsg(new(42, 7)))]);
        rig.Pipeline.Process(Drive.Stamp(1));
        Assert.Equal(new TimeMsg(42, 7), Assert.Single(rig.On<DiagnosticArrayMsg>("/diagnostics")).Header.Stamp);
    }
}
