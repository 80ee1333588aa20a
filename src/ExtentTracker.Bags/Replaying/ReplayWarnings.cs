using ExtentTracker.Ros.Health;

namespace ExtentTracker.Bags.Replaying;

/// <summary>What replay warns of beyond the pipeline's own warnings. docs/troubleshooting.md has a row for each.</summary>
internal static class ReplayWarnings
{
    public static readonly Warning DamagedBag = new(
        "damaged_bag",
        "Part of the bag cannot be read; the rest is tracked.",
        "Copy or record the bag again.");

    public static readonly Warning UnusableTopic = new(
        "unusable_topic",
        "The topic is left out.",
        "See what the bag holds with 'extent-tracker info', and correct the topic lists or the driver.");

    public static readonly Warning NoEgoMotion = new(
        "no_ego_motion",
        "The bag has no ego motion for this sensor, so objects are tracked in the sensor's frame, and if it moves, all that stands still seems to move.",
        "Record /tf with /tf_static, or an odometry topic. For a sensor that stands still, set ego_motion to none.");

    public static readonly Warning ConflictingMounting = new(
        "conflicting_mounting",
        "The bag's /tf_static mounts this frame in more than one way, and the latest holds, as in tf.",
        "Run only one publisher for it.");

    public static readonly Warning NotRepublished = new(
        "not_republished",
        "The topic is tracked but cannot be published.",
        "Source a ROS 2 install that has its message type, and record it under a valid ROS 2 name.");
}
