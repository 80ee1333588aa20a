namespace ExtentTracker.Transports.Rcl;

/// <summary>
/// Our own participant's settings on Fast DDS. By default a publisher on the same machine writes through a shared-memory
/// segment of 512 KiB, which one cloud overruns, and only the publisher can enlarge it. So our readers announce UDP
/// addresses alone, behind a large socket buffer.
/// </summary>
/// <param name="IsLocalhostOnly">Whether the sockets stay on 127.0.0.1.</param>
/// <param name="SendsBySharedMemory">Whether outputs go through a segment that is large enough, which spares subscribers' socket buffers.</param>
/// <param name="ReceiveBuffer">Bytes.</param>
internal sealed record FastDdsProfile(bool IsLocalhostOnly, bool SendsBySharedMemory, long ReceiveBuffer)
{
    /// <summary>Room for every output of several scans.</summary>
    private const int SegmentSize = 16 << 20;

    /// <summary>
    /// A participant that has just started often misses our reply to its greeting, and then finds us only at our next
    /// announcement. By default that is up to 3 s later, and a bag player has sent 30 scans by then. In ns.
    /// </summary>
    private const int AnnouncementPeriod = 100_000_000;

    /// <summary>As Fast DDS 2 and 3 name it.</summary>
    public static readonly string[] FileVariables = ["FASTRTPS_DEFAULT_PROFILES_FILE", "FASTDDS_DEFAULT_PROFILES_FILE"];

    private static readonly string[] TransportVariables = ["FASTDDS_BUILTIN_TRANSPORTS", "ROS2_EASY_MODE"];
    private static readonly string[] FilesInWorkingFolder = ["DEFAULT_FASTRTPS_PROFILES.xml", "DEFAULT_FASTDDS_PROFILES.xml"];
    private static readonly string[] ContainerMarks = ["/.dockerenv", "/run/.containerenv"];

    public string Xml => $"""
        <?xml version="1.0" encoding="UTF-8"?>
        <profiles xmlns="http://www.eprosima.com/XMLSchemas/fastRTPS_Profiles">
          <transport_descriptors>
            <transport_descriptor>
              <transport_id>udp</transport_id>
              <type>UDPv4</type>
              <receiveBufferSize>{ReceiveBuffer}</receiveBufferSize>
              {(IsLocalhostOnly ? "<interfaceWhiteList><address>127.0.0.1</address></interfaceWhiteList>" : "")}
            </transport_descriptor>
            <transport_descriptor>
              <transport_id>shm</transport_id>
              <type>SHM</type>
              <segment_size>{SegmentSize}</segment_size>
            </transport_descriptor>
          </transport_descriptors>
          <participant profile_name="extent_tracker" is_default_profile="true">
            <rtps>
              <builtin>
                <discovery_config><leaseAnnouncement><sec>0</sec><nanosec>{AnnouncementPeriod}</nanosec></leaseAnnouncement></discovery_config>
              </builtin>
              <defaultUnicastLocatorList><locator><udpv4/></locator></defaultUnicastLocatorList>
              <userTransports>
                <transport_id>udp</transport_id>
                {(SendsBySharedMemory ? "<transport_id>shm</transport_id>" : "")}
              </userTransports>
              <useBuiltinTransports>false</useBuiltinTransports>
            </rtps>
          </participant>
        </profiles>
        """;

    /// <summary>Null where the user has chosen Fast DDS's settings, which are then left alone.</summary>
    public static FastDdsProfile? For(Func<string, string?> variable, Func<string, bool> fileExists, bool isRoot, long receiveBuffer)
    {
        if (FileVariables.Concat(TransportVariables).Any(name => !string.IsNullOrEmpty(variable(name))) || FilesInWorkingFolder.Any(fileExists))
        {
            return null;
        }

        // Other users cannot open root's segments, nor the host a container's; Fast DDS does not notice, and nothing arrives.
        return new(variable("ROS_LOCALHOST_ONLY") is ['1', ..], !isRoot && !ContainerMarks.Any(fileExists), receiveBuffer);
    }
}
