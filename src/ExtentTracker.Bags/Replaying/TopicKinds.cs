using ExtentTracker.Bags.Storage;
using ExtentTracker.Ros.Clouds;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Serialization;

namespace ExtentTracker.Bags.Replaying;

/// <summary>What a bag's topic is to the tracker.</summary>
internal static class TopicKinds
{
    extension(BagTopic topic)
    {
        public MessageEncoding MessageEncoding => topic.Encoding == BagTopic.Ros1 ? MessageEncoding.Ros1 : MessageEncoding.Cdr;

        public bool IsReadable => topic.Count > 0 && topic.Encoding is BagTopic.Cdr or BagTopic.Ros1;

        public bool IsSensor => topic.Type == PointCloud2Msg.TypeName || topic.IsLaserScan || topic.Type == RadarScanMsg.TypeName || topic.IsDriverFormat;

        public bool IsLaserScan => topic.Type == LaserScanMsg.TypeName;

        /// <summary>Whether it has a lidar's scans in its driver's own message type.</summary>
        public bool IsDriverFormat => DriverFormats.Contains(topic.Type);

        // Early ROS 1 had the same message under another name.
        public bool IsTf => (topic.Type == TfMsg.TypeName || topic.Type == "tf/msg/tfMessage") && topic.Name.AsSpan(topic.Name.LastIndexOf('/') + 1) is "tf" or "tf_static";

        public bool IsStaticTf => topic.IsTf && topic.Name.EndsWith("tf_static", StringComparison.Ordinal);

        /// <summary>The name under which the pipeline subscribes to it.</summary>
        public string PipelineName => topic.IsStaticTf ? "/tf_static" : topic.IsTf ? "/tf" : topic.Name;

        public string PipelineType => topic.IsTf ? TfMsg.TypeName : topic.Type;

        public string FullName => "/" + topic.Name.TrimStart('/');

        public bool IsNamed(string name) => topic.Name.AsSpan().TrimStart('/').SequenceEqual(name.AsSpan().TrimStart('/'));
    }
}
