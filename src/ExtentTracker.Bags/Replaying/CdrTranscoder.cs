using ExtentTracker.Bags.Storage;
using ExtentTracker.Core;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Serialization;

namespace ExtentTracker.Bags.Replaying;

/// <summary>Makes a recorded scan or tf message fit for ROS 2 tools: CDR, frames without ROS 1's slash, and the stamp and frame that the pipeline assumes where there are none.</summary>
internal sealed class CdrTranscoder(string baseFrame)
{
    private readonly MessageWriter _writer = new();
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

        MessageReader.Read(payload, ref _cloud, message.Topic.MessageEncoding);
        Complete(ref _cloud.Header, message.LogTime);
        payload.Overlaps(_cloud.Data.In(payload), out var offset);
        _cloud.Data = new Blob(message.Data.Slice(offset, _cloud.Data.Length));
        return _writer.Write(ref _cloud).Span;
    }

    private void Complete(ref HeaderMsg header, long logTime) => header = HeaderMsg.At(
        header.Stamp.Nanoseconds == 0 ? logTime : header.Stamp.Nanoseconds,
        string.IsNullOrEmpty(header.FrameId) ? baseFrame : header.FrameId.TrimStart('/'));
}
