using System.Globalization;
using System.Security;
using ExtentTracker.Core;

namespace ExtentTracker.Transports.Cyclone;

/// <summary>The DDS domain, Cyclone's XML configuration, and the bytes in a Gid of the ROS graph.</summary>
internal sealed record CycloneSettings(uint Domain, string Config, int GidSize)
{
    public const string GidSizeVariable = "EXTENT_TRACKER_GID_SIZE";

    // Past this, DDS's port numbers overflow.
    private const uint MaxDomain = 232;

    // Above the high watermark a write blocks, which would let one stalled subscriber hold up tracking. History depth bounds the memory.
    private const string Buffers =
        """<Internal><SocketReceiveBufferSize max="8MiB"/><Watermarks><WhcAdaptive>false</WhcAdaptive><WhcHigh>256MiB</WhcHigh><WhcHighInit>256MiB</WhcHighInit></Watermarks></Internal>""";

    private const string LoopbackAddress = "127.0.0.1";
    private const string LoopbackInterface = $"""<General><Interfaces><NetworkInterface address="{LoopbackAddress}"/></Interfaces></General>""";
    private const string NoMulticast = "<General><AllowMulticast>false</AllowMulticast></General>";

    /// <summary>Stays on 127.0.0.1 with no multicast, whatever the environment says.</summary>
    public static CycloneSettings Loopback(uint domain) =>
        new(domain, Join(Buffers, LoopbackInterface, NoMulticast, Peers([LoopbackAddress])), ReadGidSize(Environment.GetEnvironmentVariable));

    /// <summary>Follows ROS 2's discovery variables; <c>CYCLONEDDS_URI</c> comes last, and so has the last word.</summary>
    public static CycloneSettings FromEnvironment(Func<string, string?> variable)
    {
        var peers = (variable("ROS_STATIC_PEERS") ?? "").Split(';', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        var range = variable("ROS_AUTOMATIC_DISCOVERY_RANGE");
        string[] discovery = variable("ROS_LOCALHOST_ONLY") == "1" ? [LoopbackInterface, Peers([LoopbackAddress])] : range?.ToUpperInvariant() switch
        {
            null or "" or "SUBNET" => peers.Length > 0 ? [Peers(peers)] : [],
            "SYSTEM_DEFAULT" => [],
            "LOCALHOST" => [NoMulticast, Peers([LoopbackAddress, .. peers])],
            "OFF" => [NoMulticast, $"<Discovery><ParticipantIndex>none</ParticipantIndex><Tag>ros_discovery_off_{Environment.ProcessId}</Tag></Discovery>"],
            _ => throw new InputException($"ROS_AUTOMATIC_DISCOVERY_RANGE is '{range}'; set it to SUBNET, LOCALHOST, OFF or SYSTEM_DEFAULT."),
        };
        var own = variable("CYCLONEDDS_URI");
        return new(ReadDomain(variable), Join([Buffers, .. discovery]) + (string.IsNullOrEmpty(own) ? "" : "," + own), ReadGidSize(variable));
    }

    public static uint ReadDomain(Func<string, string?> variable) => variable("ROS_DOMAIN_ID") switch
    {
        null or "" => 0,
        var text when uint.TryParse(text, CultureInfo.InvariantCulture, out var domain) && domain <= MaxDomain => domain,
        var text => throw new InputException($"ROS_DOMAIN_ID is '{text}'; set it to a whole number from 0 to {MaxDomain}."),
    };

    // A 16-byte Gid breaks 'ros2 node list' for every Humble node, while 24 only leaves us unlisted on later distros.
    private static int ReadGidSize(Func<string, string?> variable) => variable(GidSizeVariable) switch
    {
        "16" => 16,
        "24" => 24,
        null or "" => variable("ROS_DISTRO") is [>= 'i' and <= 'z', ..] and not ("melodic" or "noetic") ? 16 : 24,
        var text => throw new InputException($"{GidSizeVariable} is '{text}'; set it to 24 for Humble or to 16 for later distros."),
    };

    private static string Peers(string[] addresses) =>
        "<Discovery><ParticipantIndex>auto</ParticipantIndex><MaxAutoParticipantIndex>32</MaxAutoParticipantIndex><Peers>" +
        string.Concat(addresses.Select(address => $"""<Peer address="{SecurityElement.Escape(address)}"/>""")) + "</Peers></Discovery>";

    private static string Join(params string[] sections) => string.Join(',', sections.Select(section => $"<CycloneDDS><Domain>{section}</Domain></CycloneDDS>"));
}
