using ExtentTracker.Core;

namespace ExtentTracker.Ros.Parameters;

internal enum ColourBy
{
    Class,
    Mode,
}

internal sealed record PublishOptions
{
    [Parameter("publish.structure", "Include standing structure, which has no class and has never moved, in the objects of every output and in the markers.", Live = true)]
    public bool Structure { get; init; } = true;

    [Parameter("publish.meshes", "Put each learned surface in ~/objects. Markers show it in any case.", Live = true)]
    public bool Meshes { get; init; }

    [Parameter("publish.uncertainty", "Add the surface's local uncertainty to the markers, and to the meshes in ~/objects.", Live = true)]
    public bool Uncertainty { get; init; }

    [Parameter("publish.marker_lifetime", "How long a marker outlasts its scan; at least three scan periods are used.", Unit = "s", Min = 0.05, Max = 60, Live = true)]
    public double MarkerLifetime { get; init; } = 0.5;

    [Parameter("publish.marker_colours", "What a marker's colour shows: its object's class, faded while that stands, or its mode.", Live = true)]
    public ColourBy MarkerColours { get; init; }

    [Parameter("publish.autoware_objects", "Publish autoware_perception_msgs/TrackedObjects on ~/autoware_objects.")]
    public bool AutowareObjects { get; init; }

    [Parameter("publish.detections", "Publish vision_msgs/Detection3DArray on ~/detections.")]
    public bool Detections { get; init; }

    [Parameter("publish.segmented_cloud", "Publish each scan's points with their track ids on ~/segmented_cloud.")]
    public bool SegmentedCloud { get; init; }

    [Parameter("publish.predicted_paths", "Publish each road user's path and time to collision on ~/predicted_paths, and draw them on ~/path_markers.")]
    public bool PredictedPaths { get; init; }

    [Parameter("publish.autoware_predictions", "Publish autoware_perception_msgs/PredictedObjects on ~/autoware_predictions.")]
    public bool AutowarePredictions { get; init; }

    [Parameter("publish.obstacle_cloud", "Publish each scan without the ground on ~/obstacle_cloud, for a costmap.")]
    public bool ObstacleCloud { get; init; }

    [Parameter("publish.static_scan", "Publish each lidar scan without movers, for SLAM: a cloud on ~/static_cloud, a LaserScan on ~/static_scan.")]
    public bool StaticScan { get; init; }
}
