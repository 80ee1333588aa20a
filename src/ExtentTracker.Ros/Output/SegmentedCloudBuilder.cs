using System.Runtime.InteropServices;
using ExtentTracker.Core;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Serialization;

namespace ExtentTracker.Ros.Output;

/// <summary>Builds the scan's points, as measured and in the sensor's frame, each with its object's id: 0 for an obstacle with no track, -1 for ground.</summary>
internal sealed class SegmentedCloudBuilder
{
    private const int PointSize = 16;
    private const long Ground = -1;

    private PointCloud2Msg _message = new()
    {
        Height = 1,
        Fields = new(new("x", 0, PointFieldMsg.Float32, 1), new("y", 4, PointFieldMsg.Float32, 1), new("z", 8, PointFieldMsg.Float32, 1), new("track_id", 12, PointFieldMsg.Int32, 1)),
        PointStep = PointSize,
        IsDense = true,
    };

    private Sequence<long> _labels;
    private byte[] _data = [];

    public ref PointCloud2Msg Build(HeaderMsg header, PointBuffer points, Tracker tracker)
    {
        var labels = _labels.Resize(points.Count);
        tracker.LabelPoints(labels);
        if (_data.Length < PointSize * labels.Length)
        {
            _data = new byte[PointSize * (labels.Length + labels.Length / 4)];
        }

        var labelled = MemoryMarshal.Cast<byte, LabelledPoint>(_data.AsSpan());
        Span<float> x = points.X, y = points.Y, z = points.Z;
        var count = 0;
        for (var i = 0; i < labels.Length; i++)
        {
            if (labels[i] >= Ground)
            {
                labelled[count++] = new(x[i], y[i], z[i], labels[i] == Ground ? (int)Ground : (int)(labels[i] & int.MaxValue));
            }
        }

        (_message.Header, _message.Width, _message.RowStep) = (header, (uint)count, (uint)(count * PointSize));
        _message.Data = new(_data.AsMemory(0, count * PointSize));
        return ref _message;
    }

    private readonly record struct LabelledPoint(float X, float Y, float Z, int TrackId);
}
