using ExtentTracker.Ros.Health;

namespace ExtentTracker.Ros.Processing;

/// <summary>Results that are more likely a wrong set-up than the truth. docs/troubleshooting.md has a row for each.</summary>
internal static class OutcomeWarnings
{
    public static readonly Warning NoReturns = new(
        "no_returns",
        "Nearly all points are NaN or zero, or the scans are empty.",
        "Check that the sensor is uncovered and spinning, and its driver's range limits and filters.");

    public static readonly Warning OutOfRange = new(
        "out_of_range",
        "Most returns lie beyond segmentation.max_range, and are dropped.",
        "Check that the cloud is in metres and in the frame that its header names; else raise segmentation.max_range.");

    public static readonly Warning MostlyEgo = new(
        "mostly_ego",
        "Most returns lie within the ego's footprint, and are dropped as its own body.",
        "For a small robot set preset to indoor; else correct ego.front, ego.rear, ego.width and base_frame.");

    public static readonly Warning AllGround = new(
        "all_ground",
        "Nearly all returns are taken for ground, and no object is found.",
        "Unless the place is empty: check in tf that z points up, set lidar.planar for a lidar with one plane, or lower segmentation.ground_clearance.");

    public static readonly Warning NoObjects = new(
        "no_objects",
        "Scans are tracked, but no object is found.",
        "Unless nothing is in view: check the topic, the preset, that z points up in the fixed frame, and segmentation.max_height.");

    public static readonly Warning WorldMoves = new(
        "world_moves",
        "Most of what the sensor sees seems to move, so the ego's motion is probably missing or wrong.",
        "With ego_motion none the sensor must stand still. Else check the odometry, the sensor's mounting in tf, and that scans and tf share a clock.");
}
