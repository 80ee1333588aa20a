using ExtentTracker.Ros.Health;

namespace ExtentTracker.Ros.Frames;

/// <summary>What the scans themselves show of the ego's motion and the sensors' mountings. docs/troubleshooting.md has a row for each.</summary>
internal static class OdometryWarnings
{
    public static readonly Warning Unconstrained = new(
        "unconstrained_motion",
        "The scene does not show the ego's motion in every direction, as in a tunnel or an open field, so its last velocity is kept there.",
        "Add a radar with Doppler, or provide odometry.");

    public static readonly Warning Lost = new(
        "lost_motion",
        "The scans do not fit the map of what stands still, so the ego's last motion is kept.",
        "Check that the lidar is uncovered and that no scans are lost, or provide odometry.");

    public static readonly Warning FoundMounting = new(
        "found_mounting",
        "No transform gives the sensor's mounting, so it is taken from the ground.",
        "If that is wrong, set lidar.mounting or publish the mounting on /tf_static.")
    { IsNotice = true };

    public static readonly Warning TiltedGround = new(
        "tilted_ground",
        "The ground is not level in the fixed frame, so the sensor's mounting is probably wrong.",
        "Correct it in tf or set lidar.mounting. With no mounting in tf, ego_motion lidar finds it.")
    { IsNotice = true };

    public static readonly Warning StampLag = new(
        "stamp_lag",
        "The scans' stamps lag the odometry, and that is allowed for.",
        "Mend the driver's stamps, or set lidar.stamp_lag so that it holds from the first scan.")
    { IsNotice = true };
}
