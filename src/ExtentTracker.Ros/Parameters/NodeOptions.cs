using ExtentTracker.Core;

namespace ExtentTracker.Ros.Parameters;

internal enum EgoMotion
{
    Tf,
    Odometry,
    Radar,
    None,
    Lidar,
}

/// <summary>Every parameter of the node, the tracker's own among them.</summary>
internal sealed record NodeOptions
{
    [Parameter("preset", "A built-in set of values, which every other parameter overrides.")]
    public string Preset { get; init; } = "car";

    [Parameter("lidar_topics", "Lidar topics of type sensor_msgs/PointCloud2.")]
    public IReadOnlyList<string> LidarTopics { get; init; } = ["lidar/points"];

    [Parameter("laser_scan_topics", "Lidar topics of type sensor_msgs/LaserScan.")]
    public IReadOnlyList<string> LaserScanTopics { get; init; } = [];

    [Parameter("radar_topics", "Radar topics of type sensor_msgs/PointCloud2.")]
    public IReadOnlyList<string> RadarTopics { get; init; } = ["radar/points"];

    [Parameter("radar_scan_topics", "Radar topics of type radar_msgs/RadarScan.")]
    public IReadOnlyList<string> RadarScanTopics { get; init; } = [];

    [Parameter("fixed_frame", "The frame that objects are tracked and published in. It stands still, with z up.")]
    public string FixedFrame { get; init; } = "odom";

    [Parameter("base_frame", "The ego's own frame, with x ahead.")]
    public string BaseFrame { get; init; } = "base_link";

    [Parameter("ego_motion", "Where the ego's motion comes from: tf, the odometry topic, the Doppler of static radar returns, matching a lidar's scans, or nowhere because the sensors stand still.")]
    public EgoMotion EgoMotion { get; init; }

    [Parameter("check_odometry", "Check tf or the odometry topic against the scans, and allow for slipping wheels, late stamps and lidars out of line.")]
    public bool CheckOdometry { get; init; } = true;

    [Parameter("odometry_topic", "The nav_msgs/Odometry topic, read when ego_motion is odometry.")]
    public string OdometryTopic { get; init; } = "odom";

    [Parameter("use_sim_time", "Take the time from /clock.")]
    public bool UseSimTime { get; init; }

    public InputOptions Input { get; init; } = new();

    public LidarOptions Lidar { get; init; } = new();

    public RadarOptions Radar { get; init; } = new();

    public PublishOptions Publish { get; init; } = new();

    public PredictionOptions Prediction { get; init; } = new();

    public QosOptions Qos { get; init; } = new();

    public TrackerOptions Tracker { get; init; } = new();
}
