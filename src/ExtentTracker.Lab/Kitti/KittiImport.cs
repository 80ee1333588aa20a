using ExtentTracker.Core.Geometry;
using ExtentTracker.Lab.Drives;
using ExtentTracker.Lab.Evaluation;

namespace ExtentTracker.Lab.Kitti;

/// <summary>Turns a KITTI raw drive into messages and labels in the fixed frame.</summary>
internal static class KittiImport
{
    /// <summary>Only what the camera sees is labelled: its 81 degrees, less the margins in which objects are cut off.</summary>
    private const double LabelledDegrees = 76;

    private const string LidarFrame = "lidar";

    /// <summary>Writes each scan in turn, and reports how many are done.</summary>
    public static void Write(KittiDrive drive, DriveWriter writer, Action<double> progress, CancellationToken cancellation)
    {
        var paths = drive.Tracklets.Select(tracklet => new LabelPath(tracklet, drive.Frames)).ToList();
        writer.Write(DriveMessage.Mounts(drive.Frames[0].Stamp, (LidarFrame, KittiFrame.Mount)));
        foreach (var (index, frame) in drive.Frames.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            var points = frame.ReadScan();
            writer.Write(DriveMessage.EgoPose(frame.Stamp, frame.Ego));
            writer.Write(DriveMessage.Cloud(frame.Stamp, LidarFrame, "intensity", points));
            writer.Write(Labels(drive, paths, frame, points));
            progress(index + 1);
        }
    }

    private static ObjectFrame Labels(KittiDrive drive, List<LabelPath> paths, KittiFrame frame, ReadOnlySpan<float> points)
    {
        var labels = new List<ObjectBox>();
        foreach (var (id, tracklet) in drive.Tracklets.Index())
        {
            if (tracklet.At(frame.Number) is { } box)
            {
                var pose = frame.Ego * KittiFrame.Mount * box;
                labels.Add(new(id, tracklet.Class, pose.Position, pose.Orientation.Yaw, tracklet.Size, paths[id].VelocityAt(frame.Stamp), CountInside(points, box, tracklet.Size)));
            }
        }

        return new(frame.Stamp / 1e9, labels, new LabelledArea(frame.Ego.Position.Xy, frame.Ego.Orientation.Yaw, LabelledDegrees));
    }

    private static int CountInside(ReadOnlySpan<float> points, Pose box, Vec3 size)
    {
        var (axis, count) = (Vec2.FromAngle(box.Orientation.Yaw), 0);
        for (var i = 0; i < points.Length; i += 4)
        {
            var offset = new Vec3(points[i], points[i + 1], points[i + 2]) - box.Position;
            var local = offset.Xy.Into(axis);
            count += Math.Abs(local.X) <= size.X / 2 && Math.Abs(local.Y) <= size.Y / 2 && Math.Abs(offset.Z) <= size.Z / 2 ? 1 : 0;
        }

        return count;
    }
}
