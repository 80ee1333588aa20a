using ExtentTracker.Bags.Storage;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Serialization;

namespace ExtentTracker.Bags.PointFiles;

/// <summary>
/// nuScenes' lidar has x to the right and y ahead. Without a transform that says so, the ego's footprint would lie across the
/// road and blank whoever rides alongside. The base frame is put at the lidar, which is near the middle of the car.
/// </summary>
internal static class NuScenesMounting
{
    private const string BaseFrame = "base_link";
    private const int Channel = 1;

    /// <summary>Gives the first readable scan that is named as nuScenes names them a block with the transform, which takes none of its bytes.</summary>
    public static void AddTo(FileIndex index, long stamp)
    {
        var name = Path.GetFileName(index.Path);
        if (name.Contains("__LIDAR_TOP__", StringComparison.Ordinal) && name.EndsWith(".pcd.bin", StringComparison.Ordinal)
            && index.Topics.Find("/tf_static", TfMsg.TypeName, BagTopic.Cdr) is { Count: 0 } topic)
        {
            index.Channels[Channel] = topic;
            index.Blocks.Insert(0, new Block(0, 0, IsChunk: false).Including(topic, stamp));
            topic.Count++;
        }
    }

    /// <summary>Returns whether it is that block.</summary>
    public static bool TryLoad(FileIndex index, Block block, MessageBlock into)
    {
        if (!index.Channels.TryGetValue(Channel, out var topic) || block.Topics != topic.Bit)
        {
            return false;
        }

        var mounting = new TransformStampedMsg(HeaderMsg.At(block.Start, BaseFrame), PointFile.Frame, new Pose(default, Quat.FromYaw(-Math.PI / 2)));
        into.Append(topic, block.Start, MessageWriter.ToArray(new TfMsg { Transforms = new(mounting) }));
        return true;
    }
}
