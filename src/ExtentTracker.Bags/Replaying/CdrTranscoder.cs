using System.Numerics;
using System.Runtime.InteropServices;
using ExtentTracker.Bags.Storage;
using ExtentTracker.Core;
using ExtentTracker.Ros.Clouds;
using ExtentTracker.Ros.Health;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Parameters;
using ExtentTracker.Ros.Serialization;
using Microsoft.Extensions.Logging.Abstractions;

namespace ExtentTracker.Bags.Replaying;

/// <summary>Makes a recorded scan or tf message fit for ROS 2 tools: CDR, PointCloud2 for a driver's own type, frames without ROS 1's slash, and the stamp and frame that the pipeline assumes where there are none.</summary>
internal sealed class CdrTranscoder(string baseFrame)
{
    private readonly MessageWriter _writer = new();
    private readonly SweepDecoder _decoder = new(new SensorSettings("", MessageType.Of<PointCloud2Msg>(), IsRadar: false), new WarningLog(NullLogger.Instance));
    private readonly Sweep _sweep = new();
    private byte[] _points = [];
    private TfMsg _tf;
    private PointCloud2Msg _cloud;
    private LaserScanMsg _laser;
    private RadarScanMsg _radar;

    public static MessageType TypeOf(BagTopic topic) => topic.IsTf ? MessageType.Of<TfMsg>()
        : topic.Type == LaserScanMsg.TypeName ? MessageType.Of<LaserScanMsg>()
        : topic.Type == RadarScanMsg.TypeName ? MessageType.Of<RadarScanMsg>()
        : MessageType.Of<PointCloud2Msg>();

    /// <summary>Holds until the next call. Empty for a malformed message, which the pipeline warns of.</summary>
    public ReadOnlySpan<byte> Transcode(in BagMessage message)
    {
        try
        {
            return message.Topic.IsSensor ? TranscodeScan(message) : TranscodeTf(message);
        }
        catch (InputException)
        {
            return [];
        }
    }

    private ReadOnlySpan<byte> TranscodeTf(in BagMessage message)
    {
        MessageReader.Read(message.Data.Span, ref _tf, message.Topic.MessageEncoding);
        foreach (ref var transform in _tf.Transforms.Span)
        {
            transform.Header.FrameId = transform.Header.FrameId?.TrimStart('/');
            transform.ChildFrameId = transform.ChildFrameId?.TrimStart('/');
        }

        return _writer.Write(ref _tf).Span;
    }

    private ReadOnlySpan<byte> TranscodeScan(in BagMessage message)
    {
        var payload = message.Data.Span;
        if (message.Topic.Type == LaserScanMsg.TypeName)
        {
            MessageReader.Read(payload, ref _laser, message.Topic.MessageEncoding);
            Complete(ref _laser.Header, message.LogTime);
            return _writer.Write(ref _laser).Span;
        }

        if (message.Topic.Type == RadarScanMsg.TypeName)
        {
            MessageReader.Read(payload, ref _radar, message.Topic.MessageEncoding);
            Complete(ref _radar.Header, message.LogTime);
            return _writer.Write(ref _radar).Span;
        }

        if (message.Topic.IsDriverFormat)
        {
            _decoder.Decode(message.Topic.Type, payload, message.Topic.MessageEncoding, _sweep);
            PackSweep();
            Complete(ref _cloud.Header, message.LogTime);
            return _writer.Write(ref _cloud).Span;
        }

        MessageReader.Read(payload, ref _cloud, message.Topic.MessageEncoding);
        Complete(ref _cloud.Header, message.LogTime);
        payload.Overlaps(_cloud.Data.In(payload), out var offset);
        _cloud.Data = new Blob(message.Data.Slice(offset, _cloud.Data.Length));
        return _writer.Write(ref _cloud).Span;
    }

    private void PackSweep()
    {
        ReadOnlySpan<string> names = ["x", "y", "z", "time"];
        var (points, step) = (_sweep.Points, names.Length * sizeof(float));
        Buffers.Grow(ref _points, points.Count * step);
        var rows = MemoryMarshal.Cast<byte, Vector4>(_points.AsSpan());
        for (var i = 0; i < points.Count; i++)
        {
            rows[i] = new(points.X[i], points.Y[i], points.Z[i], points.Time[i]);
        }

        _cloud.Fields.Clear();
        foreach (var name in names)
        {
            _cloud.Fields.Add(new(name, (uint)_cloud.Fields.Count * sizeof(float), PointFieldMsg.Float32, 1));
        }

        (_cloud.Header, _cloud.Height, _cloud.Width, _cloud.IsBigendian, _cloud.IsDense) = (_sweep.Header, 1, (uint)points.Count, false, false);
        (_cloud.PointStep, _cloud.RowStep, _cloud.Data) = ((uint)step, (uint)(points.Count * step), new Blob(_points.AsMemory(0, points.Count * step)));
    }

    private void Complete(ref HeaderMsg header, long logTime) => header = HeaderMsg.At(
        header.Stamp.Nanoseconds == 0 ? logTime : header.Stamp.Nanoseconds,
        string.IsNullOrEmpty(header.FrameId) ? baseFrame : header.FrameId.TrimStart('/'));
}
