using ExtentTracker.Lab.Drives;
using ExtentTracker.Ros.Messages;

namespace ExtentTracker.Ros.Tests.Input;

/// <summary>A bag that is played to the live node with its clock.</summary>
public class SimulatedTimeTests
{
    private const long WallStart = 1_900_000_000_000_000_000;

    /// <summary>tf comes 0.15 s late, so that every scan has to wait for it.</summary>
    private static readonly DriveMessage[] Bag =
        [.. Drive.Delayed(Drive.Street.Tf(), 0.15).Concat(Drive.Street.LidarClouds()).Concat(Drive.Street.RadarClouds()).OrderBy(message => message.Time)];

    private static readonly Lazy<Rig> Replay = new(() => new Rig().Play(Bag));

    [Theory]
    [InlineData(0.1, 0, false)]
    [InlineData(20, 0, false)]
    [InlineData(1, 4, true)]
    [InlineData(1, 60, false)]
    public void Any_rate_and_any_pause_give_the_tracks_of_replay(double rate, double pause, bool ticksWhilePaused)
    {
        var rig = Live();
        var (now, previous) = (WallStart, Bag[0].Time);
        foreach (var message in Bag)
        {
            for (var paused = 0.0; previous < Drive.Stamp(1.01) && message.Time >= Drive.Stamp(1.01) && paused < pause; paused += 0.5)
            {
                now += 500_000_000;
                rig.Feed(ticksWhilePaused ? [Tick(previous, now)] : []).Pipeline.Process(now);
            }

            now += (long)((message.Time - previous) / rate);
            rig.Feed([Tick(message.Time, now), message with { Time = now }]);
            previous = message.Time;
        }

        rig.Pipeline.EndSimulation();

        Assert.Empty(rig.Warnings);
        Assert.Equal(20, rig.Objects.Count);
        Assert.Equal(Replay.Value.BytesOn("~/objects"), rig.BytesOn("~/objects"));
    }

    [Fact]
    public void A_player_that_is_faster_than_the_tracker_loses_no_scan()
    {
        var rig = new Rig(Rig.Parameters("use_sim_time:=true", "radar_topics:=[]"), live: true, new(40)).Feed([Tick(Drive.Start, WallStart)]);
        foreach (var message in Drive.Street.Messages())
        {
            rig.Pipeline.Receive(message.Topic, message.Type.Name, message.Payload, WallStart);
        }

        rig.Pipeline.Process(WallStart);

        Assert.Equal((20, 0L), (rig.Objects.Count, rig.Pipeline.Dropped));
    }

    [Fact]
    public void A_sensor_that_stops_while_the_clock_runs_is_still_noticed()
    {
        var ticks = Enumerable.Range(0, 160).Select(i => Drive.Stamp(i / 40.0)).Select(time => Tick(time, time));
        Assert.Equal(["sensor_stopped"], Live().Feed(ticks, Drive.Street.Messages(0.5)).Warnings);
    }

    [Fact]
    public void Without_a_clock_waits_still_end()
    {
        var rig = Live().Feed(Drive.Street.LidarClouds(0.1));
        rig.Pipeline.Process(Drive.Stamp(1));
        Assert.Equal(["no_transform"], rig.Warnings);
    }

    private static Rig Live() => new(Rig.Parameters("use_sim_time:=true"), live: true);

    private static DriveMessage Tick(long simulated, long now) => Drive.Message("/clock", now, new ClockMsg(TimeMsg.FromNanoseconds(simulated)));
}
