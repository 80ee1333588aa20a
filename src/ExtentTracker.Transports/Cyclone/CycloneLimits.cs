using ExtentTracker.Core;

namespace ExtentTracker.Transports.Cyclone;

/// <summary>What the environment asks of ROS 2 that bare Cyclone DDS does not give.</summary>
internal static class CycloneLimits
{
    private const string Cure = "Build this package in a ROS 2 workspace and source it, so that the rcl transport is taken";

    /// <summary>A warning for each wish that will not be met.</summary>
    /// <param name="variable">Reads the environment.</param>
    /// <param name="isFallback">Whether <c>auto</c> took Cyclone although ROS 2 is sourced.</param>
    /// <exception cref="InputException">Security is enforced.</exception>
    public static List<string> Check(Func<string, string?> variable, bool isFallback)
    {
        if (variable("ROS_SECURITY_STRATEGY") == "Enforce")
        {
            throw new InputException($"ROS_SECURITY_STRATEGY is Enforce, but the cyclone transport loads no keys and would publish in the clear. {Cure}.");
        }

        var server = Array.Find(["ROS_DISCOVERY_SERVER", "ROS2_EASY_MODE"], name => !string.IsNullOrEmpty(variable(name)));
        (bool Applies, string Text)[] limits =
        [
            (variable("ROS_SECURITY_ENABLE") == "true", "ROS_SECURITY_ENABLE is true, but the cyclone transport loads no keys and publishes in the clear."),
            (variable("RMW_IMPLEMENTATION")?.Contains("zenoh", StringComparison.OrdinalIgnoreCase) == true, "RMW_IMPLEMENTATION names Zenoh, whose nodes the cyclone transport cannot reach."),
            (server is not null, $"{server} is set, but the cyclone transport cannot use a discovery server and will not find its clients."),
            (isFallback, "ROS 2 is sourced but the package extent_tracker is not, so the node runs on bare Cyclone DDS and not on your middleware."),
        ];
        return [.. limits.Where(limit => limit.Applies).Select(limit => $"{limit.Text} {Cure}.")];
    }
}
