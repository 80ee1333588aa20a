using ExtentTracker.Ros.Health;

namespace ExtentTracker.Ros.Hosting;

/// <summary>What only the live node warns of.</summary>
internal static class NodeWarnings
{
    public static readonly Warning WrongTopicType = new(
        "wrong_topic_type",
        "The topic is published with another message type than its parameter stands for.",
        "List PointCloud2 topics in lidar_topics or radar_topics, LaserScan in laser_scan_topics and RadarScan in radar_scan_topics.");

    public static readonly Warning MiddlewareError = new(
        "middleware_error",
        "A message could not be taken or published; the node goes on.",
        "If it recurs, check the middleware's own log and settings, or try another --transport.");
}
