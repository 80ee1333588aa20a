using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Lab.Drives;
using ExtentTracker.Lab.Simulation;
using ExtentTracker.Ros.Processing;
using ExtentTracker.Ros.Tests.Output;
using Microsoft.Extensions.Logging.Abstractions;

namespace ExtentTracker.Ros.Tests;

public sealed class MemoryTests : IOutputSink
{
    [Theory]
    [InlineData(true, "tf")]
    [InlineData(false, "radar")]
    public void Once_warm_a_scan_allocates_nothing_with_every_output_on(bool live, string egoMotion)
    {
        var pipeline = new Pipeline(Rig.Parameters([.. OutputTests.Everything, $"ego_motion:={egoMotion}"]), this, NullLogger.Instance, live, stopwatch: new SteadyStopwatch());
        List<DriveMessage> bag = [.. Drive.Street.Messages(4).Concat(Drive.Street.RadarClouds(4)).OrderBy(message => message.Time)];
        var allocated = 0L;
        for (var lap = 0; lap < 4; lap++)
        {
            // The first second of a lap has the jump back in time, which is logged.
            Feed(pipeline, bag.FindAll(message => message.Time < Drive.Stamp(1)), lap * 4.1);
            allocated = Feed(pipeline, bag.FindAll(message => message.Time >= Drive.Stamp(1)), lap * 4.1);
        }

        Assert.InRange(pipeline.Sensors[0].Processed, 155, 160);
        Assert.InRange(allocated / 30, 0, 64);
    }

    [Fact]
    public void Ten_thousand_short_lived_objects_leave_memory_flat()
    {
        var pipeline = new Pipeline(Rig.Parameters("ego_motion:=none", "radar_topics:=[]"), this, NullLogger.Instance, live: false);
        var ids = new HashSet<long>(40_000);
        pipeline.ScanProcessed += (in scan) =>
        {
            for (var i = 0; i < scan.Tracker.Objects.Count; i++)
            {
                ids.Add(scan.Tracker.Objects[i].Id);
            }
        };
        var views = Enumerable.Range(0, 8).Select(Posts).ToArray();
        var allocated = new List<long>();
        for (var step = 0; ids.Count < 10_000 && step < 2000; step++)
        {
            allocated.Add(Feed(pipeline, [Drive.Cloud(views[step / 5 % views.Length] with { Time = step / 5.0 })], 0));
        }

        // What is never allocated cannot pile up.
        Assert.InRange(ids.Count, 10_000, 40_000);
        Assert.InRange(allocated.Skip(allocated.Count / 2).Sum(), 0, 100_000);
    }

    bool IOutputSink.Wants(Topic topic) => true;

    void IOutputSink.Publish(Topic topic, long stamp, ReadOnlySpan<byte> cdr)
    {
    }

    /// <summary>A ring of posts, at a range of its own for each view.</summary>
    private static Scan Posts(int view)
    {
        var scene = new Scene { Sensors = [Lidar.Spinning(8, 1080, -4.2, 0) with { IsInstant = true }] };
        for (var i = 0; i < 120; i++)
        {
            var place = Vec2.FromAngle(Math.Tau * (i + view / 8.0) / 120) * (40 + 3 * (view * 3 % 8));
            scene.Add(Shapes.Pole(0.7, 2), Trajectory.Still(place.X, place.Y));
        }

        return Simulator.Run(scene, 0.1).Single().Scan;
    }

    private static long Feed(Pipeline pipeline, List<DriveMessage> messages, double delay)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        foreach (var message in messages)
        {
            var now = message.Time + (long)(delay * 1e9);
            pipeline.Receive(message.Topic, message.Type.Name, message.Payload, now);
            pipeline.Process(now);
        }

        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}
