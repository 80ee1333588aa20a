using System.Globalization;
using Microsoft.Extensions.Logging;

namespace ExtentTracker.Transports.Native;

/// <summary>The kernel's cap on a socket's receive buffer, <c>net.core.rmem_max</c>.</summary>
internal static class SocketBuffers
{
    public const long Wanted = 8 << 20;

    private const string CapFile = "/proc/sys/net/core/rmem_max";

    // With smaller socket buffers, most 2 MB clouds that are sent best effort lose a fragment.
    private const long Needed = 4 << 20;

    /// <summary>As many bytes as we want and may have.</summary>
    public static long Available => File.Exists(CapFile) && long.TryParse(File.ReadAllText(CapFile), CultureInfo.InvariantCulture, out var cap) ? Math.Min(cap, Wanted) : Wanted;

    /// <summary>A warning if that many bytes are too few for clouds.</summary>
    public static string? Check(long bytes) => bytes < Needed
        ? $"Socket buffers are capped at {bytes / 1024} KiB, so large clouds may be lost on the way. Raise the cap: sudo sysctl -w net.core.rmem_max={Wanted}"
        : null;

    public static void WarnIfSmall(ILogger log)
    {
        if (Check(Available) is { } warning)
        {
            log.LogWarning("{Warning:l}", warning);
        }
    }
}
