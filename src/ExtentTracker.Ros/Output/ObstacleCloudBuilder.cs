using System.Numerics;
using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Ros.Messages;

namespace ExtentTracker.Ros.Output;

/// <summary>Builds the returns of all obstacles, tracked or not. They are in the sensor's frame at the scan's stamp, from where a costmap traces its rays.</summary>
internal sealed class ObstacleCloudBuilder
{
    private readonly PackedCloud<Vector3> _cloud = new();

    public ref PointCloud2Msg Build(HeaderMsg header, in Scan scan, ReadOnlySpan<long> labels)
    {
        var toSensor = scan.SensorPose.Orientation.Inverse;
        var (velocity, spin) = (Narrow(toSensor.Rotate(scan.SensorTwist.Linear)), Narrow(toSensor.Rotate(scan.SensorTwist.Angular)));
        var obstacles = _cloud.Reserve(labels.Length);
        Span<float> x = scan.Points.X, y = scan.Points.Y, z = scan.Points.Z, time = scan.Points.Time;
        var count = 0;
        for (var i = 0; i < labels.Length; i++)
        {
            if (labels[i] >= PointLabels.Untracked)
            {
                // Deskewed to first order: a sweep turns the sensor by a few degrees at most.
                var point = new Vector3(x[i], y[i], z[i]);
                obstacles[count++] = point + (velocity + Vector3.Cross(spin, point)) * time[i];
            }
        }

        return ref _cloud.Finish(header, count);
    }

    private static Vector3 Narrow(Vec3 vector) => new((float)vector.X, (float)vector.Y, (float)vector.Z);
}
