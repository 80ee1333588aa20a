namespace ExtentTracker.Bags.Storage;

/// <summary>A maker whose raw packets are not decoded here, and the program that does decode them.</summary>
/// <param name="Name">The maker's.</param>
/// <param name="Tool">To follow "with".</param>
/// <param name="Words">Of which its drivers' message types or topics have one.</param>
internal sealed record PacketMaker(string Name, string Tool, params string[] Words)
{
    public static PacketMaker Ouster { get; } = new("Ouster", "ouster_ros (replay.launch.xml for a bag, replay_pcap.launch.xml for a capture), given the sensor's metadata", "ouster");

    public static PacketMaker Hesai { get; } = new("Hesai", "hesai_ros_driver or Nebula, whichever recorded them", "hesai", "pandar");

    public static PacketMaker RoboSense { get; } = new("RoboSense", "rslidar_sdk or Nebula, whichever recorded them", "rslidar", "robosense");

    public static PacketMaker Livox { get; } = new("Livox", "livox_ros_driver2", "livox");

    private static PacketMaker[] All { get; } = [Ouster, Hesai, RoboSense, Livox];

    /// <summary>What to do with a bag that has packets and no clouds, in a sentence; null if it has no packets.</summary>
    public static string? AdviceFor(IEnumerable<BagTopic> topics)
    {
        // Beside its returns a lidar sends inertial data, its position and its status, often in the same message type.
        string[] sidelines = ["imu", "difop", "info", "gps", "position", "status", "loss"];
        var packets = topics
            .Where(topic => topic.Count > 0 && HasAny(topic.Type, "Packet", "Scan", "UdpFrame") && !HasAny(topic.Type, "sensor_msgs/msg/Laser", "radar_msgs/"))
            .OrderBy(topic => (HasAny(topic.Name[(topic.Name.LastIndexOf('/') + 1)..], sidelines), -topic.Count))
            .FirstOrDefault();
        if (packets is null)
        {
            return null;
        }

        var maker = Array.Find(All, known => HasAny($"{packets.Type} {packets.Name}", known.Words));
        var tool = maker?.Tool ?? (HasAny(packets.Type, "nebula") ? "Nebula" : "the sensor's driver");
        return $"Turn the {(maker is null ? "" : maker.Name + " ")}packets on {packets.Name} into PointCloud2 with {tool}, and record that.";
    }

    private static bool HasAny(string text, params string[] words) => Array.Exists(words, word => text.Contains(word, StringComparison.OrdinalIgnoreCase));
}
