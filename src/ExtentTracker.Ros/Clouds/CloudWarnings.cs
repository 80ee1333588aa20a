using ExtentTracker.Ros.Health;

namespace ExtentTracker.Ros.Clouds;

/// <summary>What decoding warns of. docs/troubleshooting.md has a row for each.</summary>
internal static class CloudWarnings
{
    public static readonly Warning PointTimes = new(
        "point_times",
        "The points' times span no sweep in any unit, so the scan is not deskewed.",
        "Have the driver give each point's time after the header's stamp, or set lidar.time_field.")
    { IsNotice = true };

    public static readonly Warning PointClock = new(
        "point_clock",
        "The points' times are on another clock than the header's stamp, so each sweep is taken to begin at its stamp.",
        "If the driver stamps a sweep's end, have it stamp the first point, or put both on one clock.")
    { IsNotice = true };

    public static readonly Warning BadPackets = new(
        "bad_packets",
        "Some of a scan's packets are damaged or of another sensor, and are skipped.",
        "Check the sensor's link, and that no other sensor sends to its port.");
}
