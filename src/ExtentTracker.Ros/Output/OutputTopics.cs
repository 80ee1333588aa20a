using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Parameters;
using ExtentTracker.Ros.Serialization;

namespace ExtentTracker.Ros.Output;

/// <summary>The topics that the node publishes. One that the parameters do not ask for is null.</summary>
internal sealed class OutputTopics
{
    private readonly List<Topic> _all = [];

    public OutputTopics(NodeOptions options)
    {
        var publish = options.Publish;
        Objects = Add<TrackedObjectsMsg>("~/objects");
        Markers = Add<MarkerArrayMsg>("~/markers");
        Diagnostics = Add<DiagnosticArrayMsg>("/diagnostics");
        AutowareObjects = publish.AutowareObjects ? Add<AutowareObjectsMsg>("~/autoware_objects") : null;
        Detections = publish.Detections ? Add<Detection3DArrayMsg>("~/detections") : null;
        SegmentedCloud = publish.SegmentedCloud ? Add<PointCloud2Msg>("~/segmented_cloud") : null;
        Paths = publish.PredictedPaths ? Add<PredictedPathsMsg>("~/predicted_paths") : null;
        PathMarkers = publish.PredictedPaths ? Add<MarkerArrayMsg>("~/path_markers") : null;
        AutowarePredictions = publish.AutowarePredictions ? Add<AutowarePredictedObjectsMsg>("~/autoware_predictions") : null;
        ObstacleCloud = publish.ObstacleCloud ? Add<PointCloud2Msg>("~/obstacle_cloud") : null;
        StaticCloud = publish.StaticScan && options.LidarTopics.Count > 0 ? Add<PointCloud2Msg>("~/static_cloud") : null;
        StaticScan = publish.StaticScan && options.LaserScanTopics.Count > 0 ? Add<LaserScanMsg>("~/static_scan") : null;
        var isReckoned = options.EgoMotion is EgoMotion.Radar or EgoMotion.Lidar;
        Tf = isReckoned ? Add<TfMsg>("/tf") : null;
        Odometry = isReckoned ? Add<OdometryMsg>("~/odometry") : null;
    }

    public IReadOnlyList<Topic> All => _all;

    public Topic Objects { get; }

    public Topic Markers { get; }

    public Topic Diagnostics { get; }

    public Topic? AutowareObjects { get; }

    public Topic? Detections { get; }

    public Topic? SegmentedCloud { get; }

    public Topic? Paths { get; }

    public Topic? PathMarkers { get; }

    public Topic? AutowarePredictions { get; }

    public Topic? ObstacleCloud { get; }

    public Topic? StaticCloud { get; }

    public Topic? StaticScan { get; }

    public Topic? Tf { get; }

    public Topic? Odometry { get; }

    private Topic Add<T>(string name)
        where T : struct, IMessage
    {
        _all.Add(Topic.Of<T>(name, TopicRole.Output));
        return _all[^1];
    }
}
