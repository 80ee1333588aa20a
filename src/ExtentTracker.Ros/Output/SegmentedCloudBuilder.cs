using ExtentTracker.Core;
using ExtentTracker.Ros.Messages;

namespace ExtentTracker.Ros.Output;

/// <summary>Builds the scan's points, as measured and in the sensor's frame, each with its object's id: 0 for an obstacle with no track, -1 for ground.</summary>
internal sealed class SegmentedCloudBuilder
{
    private readonly PackedCloud<LabelledPoint> _cloud = new(new PointFieldMsg("track_id", 12, PointFieldMsg.Int32, 1));

    public ref PointCloud2Msg Build(HeaderMsg header, PointBuffer points, ReadOnlySpan<long> labels)
    {
        var labelled = _cloud.Reserve(labels.Length);
        Span<float> x = points.X, y = points.Y, z = points.Z;
        var count = 0;
        for (var i = 0; i < labels.Length; i++)
        {
            if (labels[i] >= PointLabels.Ground)
            {
                labelled[count++] = new(x[i], y[i], z[i], (int)(labels[i] == PointLabels.Ground ? PointLabels.Ground : labels[i] & int.MaxValue));
            }
        }

        return ref _cloud.Finish(header, count);
    }

    private readonly record struct LabelledPoint(float X, float Y, float Z, int TrackId);
}
