using System.Runtime.InteropServices;
using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Parameters;
using ExtentTracker.Ros.Processing;
using ExtentTracker.Ros.Serialization;
using Microsoft.Extensions.Logging.Abstractions;

namespace ExtentTracker.Ros.Startup;

/// <summary>A made-up second of a street, long enough for tracks to be confirmed, found moving and promoted.</summary>
internal sealed class Rehearsal : IOutputSink
{
    private const int Scans = 12;
    private const long Period = 100_000_000;
    private const double SensorHeight = 1.8;

    /// <summary>A car that passes close by, a walker nearby and one farther off, a parked car, a wall, and a car far off.</summary>
    private static readonly (Vec2 Start, Vec2 Velocity, Vec3 Size)[] Boxes =
    [
        (new(14, 3.5), new(-6, 0), new(4.4, 1.8, 1.5)),
        (new(5, -4), new(0, 1.4), new(0.5, 0.5, 1.75)),
        (new(-16, -3), new(0, 1.4), new(0.6, 0.6, 1.75)),
        (new(-14, 8), default, new(4.4, 1.8, 1.5)),
        (new(-6, -12), default, new(16, 0.3, 2.5)),
        (new(50, -8), new(8, 0), new(4.4, 1.8, 1.5)),
    ];

    public static void Run(Tracker tracker, PublishOptions publish)
    {
        var scene = new NodeOptions { Tracker = tracker.Options, Publish = publish };
        var pipeline = new Pipeline(new ParameterSet(scene), new Rehearsal(), NullLogger.Instance, live: false, tracker: tracker);
        for (var stamp = Period; stamp <= Scans * Period; stamp += Period)
        {
            var tf = new TfMsg { Transforms = new(new TransformStampedMsg(HeaderMsg.At(stamp, scene.FixedFrame), "sensor", new Pose(new(0, 0, SensorHeight), Quat.Identity))) };
            pipeline.Receive("/tf", TfMsg.TypeName, MessageWriter.ToArray(tf), stamp);
            pipeline.Receive(scene.LidarTopics[0], PointCloud2Msg.TypeName, Cloud(stamp, "time", LidarPoints(stamp / 1e9)), stamp);
            pipeline.Receive(scene.RadarTopics[0], PointCloud2Msg.TypeName, Cloud(stamp, "range_rate", RadarPoints(stamp / 1e9)), stamp);
            pipeline.Process(stamp);
        }

        pipeline.Flush();

        // Beyond 16 items the runtime's sort takes another path, as it does for the scheduler's queue in any real street.
        new (double Rank, int Index)[32].AsSpan().Sort();
    }

    public bool Wants(Topic topic) => true;

    public void Publish(Topic topic, long stamp, ReadOnlySpan<byte> cdr)
    {
    }

    private static byte[] Cloud(long stamp, string fourthField, List<float> values) => MessageWriter.ToArray(new PointCloud2Msg
    {
        Header = HeaderMsg.At(stamp, "sensor"),
        Height = 1,
        Width = (uint)values.Count / 4,
        Fields = new(Field("x", 0), Field("y", 4), Field("z", 8), Field(fourthField, 12)),
        PointStep = 16,
        Data = new(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(values)).ToArray()),
    });

    private static PointFieldMsg Field(string name, uint offset) => new(name, offset, PointFieldMsg.Float32, 1);

    private static List<float> LidarPoints(double time)
    {
        const int Firings = 720, Rings = 16;
        var values = new List<float>(4 * Firings * Rings);
        for (var firing = 0; firing < Firings; firing++)
        {
            var bearing = Vec2.FromAngle(Math.Tau * (firing + 0.5) / Firings);
            var (reach, height) = FirstBox(bearing, time);
            for (var ring = 0; ring < Rings; ring++)
            {
                var dip = 0.01 + 0.0012 * ring * ring;
                var range = SensorHeight - dip * reach <= height ? Math.Min(reach, SensorHeight / dip) : SensorHeight / dip;
                values.AddRange((float)(bearing.X * range), (float)(bearing.Y * range), (float)(-dip * range), 0.01f * firing / Firings);
            }
        }

        return values;
    }

    private static List<float> RadarPoints(double time)
    {
        var values = new List<float>();
        foreach (var (start, velocity, _) in Boxes)
        {
            var place = start + velocity * time;
            values.AddRange((float)place.X, (float)place.Y, -1, (float)velocity.Dot(place.Unit));
        }

        return values;
    }

    private static (double Range, double Height) FirstBox(Vec2 bearing, double time)
    {
        var first = (Range: double.PositiveInfinity, Height: 0.0);
        foreach (var (start, velocity, size) in Boxes)
        {
            var centre = start + velocity * time;
            var (middle, half) = (new Vec2(centre.X / bearing.X, centre.Y / bearing.Y), new Vec2(size.X / Math.Abs(bearing.X), size.Y / Math.Abs(bearing.Y)) / 2);
            var (entry, exit) = (Math.Max(middle.X - half.X, middle.Y - half.Y), Math.Min(middle.X + half.X, middle.Y + half.Y));
            first = entry > 0 && entry < Math.Min(exit, first.Range) ? (entry, size.Z) : first;
        }

        return first;
    }
}
