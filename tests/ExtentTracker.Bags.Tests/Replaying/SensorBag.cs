using System.Runtime.InteropServices;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Serialization;
using ExtentTracker.Tests;

namespace ExtentTracker.Bags.Tests.Replaying;

/// <summary>Three seconds of sensors that see a ring around them, and of the frames that carry them.</summary>
internal sealed class SensorBag
{
    public const int Scans = 30;

    private readonly List<Action<BagWriter>> _topics = [];
    private long _start = 10_000_000_000;

    public SensorBag Cloud(string topic, string frame, string fields = "x y z", int points = 200, float range = 30, int scans = Scans, float height = 1, float shift = 0)
    {
        var names = fields.Split(' ');
        var values = Enumerable.Range(0, points).SelectMany(i => names.Select(name => name switch
        {
            "x" => shift + (range * MathF.Cos(i)),
            "y" => range * MathF.Sin(i),
            "z" => i % 2 * height,
            _ => 0,
        })).ToArray();
        return Add(topic, scans, time => new PointCloud2Msg
        {
            Header = HeaderMsg.At(time, frame),
            Height = 1,
            Width = (uint)points,
            Fields = new([.. names.Select((name, i) => new PointFieldMsg(name, (uint)i * 4, PointFieldMsg.Float32, 1))]),
            PointStep = (uint)names.Length * 4,
            RowStep = (uint)values.Length * 4,
            Data = new Blob(MemoryMarshal.AsBytes(values.AsSpan()).ToArray()),
        });
    }

    public SensorBag Laser(string topic, string frame, float range) => Add(topic, Scans, time => new LaserScanMsg
    {
        Header = HeaderMsg.At(time, frame),
        AngleIncrement = 0.05f,
        RangeMax = 100,
        Ranges = new([.. Enumerable.Repeat(range, 100)]),
    });

    public SensorBag Livox(string topic, string frame) => Add(topic, Scans, time => LivoxScans.Of<LivoxDriver2>(new(), time, frame));

    public SensorBag Velodyne(string topic, byte model) => Add(topic, Scans, time => VelodynePackets.Scan(time, VelodynePackets.Turn(model, isDual: false, packets: 3)));

    public SensorBag Opaque(string topic, string type, int count)
    {
        _topics.Add(writer =>
        {
            var channel = writer.AddTopic(topic, type, "");
            Enumerable.Range(0, count).ToList().ForEach(i => writer.Write(channel, i, [0, 1, 0, 0]));
        });
        return this;
    }

    /// <summary>Moves all that is added from now on later, ns.</summary>
    public SensorBag After(long delay)
    {
        _start += delay;
        return this;
    }

    public SensorBag Mounted(string parent, string child, string topic = "/tf_static", long delay = 0, double x = 1) =>
        Add(topic, topic.EndsWith("static", StringComparison.Ordinal) ? 1 : Scans, time => Link(time, parent, child, x), delay);

    public SensorBag Moving(string parent, string child, string topic = "/tf") => Add(topic, Scans, time => Link(time, parent, child, time / 1e9));

    public SensorBag Odometry(string topic, string parent, string child) => Add(topic, Scans, time => new OdometryMsg
    {
        Header = HeaderMsg.At(time, parent),
        ChildFrameId = child,
        Pose = new() { Pose = Pose.Identity },
    });

    public string Save(string path)
    {
        using var writer = new BagWriter(path);
        _topics.ForEach(write => write(writer));
        return path;
    }

    private static TfMsg Link(long time, string parent, string child, double x) =>
        new() { Transforms = new(new TransformStampedMsg(HeaderMsg.At(time, parent), child, new Pose(new(x, 0, 0), Quat.Identity))) };

    private SensorBag Add<T>(string topic, int count, Func<long, T> message, long delay = 0)
        where T : struct, IMessage
    {
        var start = _start + delay;
        _topics.Add(writer =>
        {
            var channel = writer.AddTopic(topic, T.TypeName, MessageType.Of<T>().Schema);
            for (var i = 0; i < count; i++)
            {
                var time = start + (i * 100_000_000L);
                writer.Write(channel, time, MessageWriter.ToArray(message(time)));
            }
        });
        return this;
    }
}
