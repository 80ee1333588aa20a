using System.Runtime.InteropServices;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Serialization;

namespace ExtentTracker.Lab.Drives;

/// <summary>One CDR message as a vehicle would publish it, at <paramref name="Time"/> ns since the epoch.</summary>
internal sealed record DriveMessage(string Topic, MessageType Type, long Time, byte[] Payload)
{
    public const string FixedFrame = "odom";
    public const string TfTopic = "/tf";
    public const string TfStaticTopic = "/tf_static";
    private const string BaseFrame = "base_link";

    public static DriveMessage Mounts(long time, params IEnumerable<(string Frame, Pose Mount)> sensors) =>
        Of(TfStaticTopic, time, new TfMsg { Transforms = new([.. sensors.Select(s => new TransformStampedMsg(HeaderMsg.At(time, BaseFrame), s.Frame, s.Mount))]) });

    public static DriveMessage EgoPose(long time, Pose pose) =>
        Of(TfTopic, time, new TfMsg { Transforms = new(new TransformStampedMsg(HeaderMsg.At(time, FixedFrame), BaseFrame, pose)) });

    public static string CloudTopic(string frame) => $"/{frame}/points";

    /// <summary>A cloud whose points are four floats each: x, y, z and the field named.</summary>
    public static DriveMessage Cloud(long stamp, string frame, string fourthField, ReadOnlySpan<float> values) => Of(CloudTopic(frame), stamp, new PointCloud2Msg
    {
        Header = HeaderMsg.At(stamp, frame),
        Height = 1,
        Width = (uint)values.Length / 4,
        Fields = new([.. new[] { "x", "y", "z", fourthField }.Select((name, i) => new PointFieldMsg(name, (uint)i * sizeof(float), PointFieldMsg.Float32, 1))]),
        PointStep = 4 * sizeof(float),
        RowStep = (uint)values.Length * sizeof(float),
        Data = new Blob(MemoryMarshal.AsBytes(values).ToArray()),
        IsDense = true,
    });

    private static DriveMessage Of<T>(string topic, long time, T message)
        where T : struct, IMessage => new(topic, MessageType.Of<T>(), time, MessageWriter.ToArray(message));
}
