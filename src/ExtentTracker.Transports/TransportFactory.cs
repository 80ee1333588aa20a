using System.Reflection;
using ExtentTracker.Core;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Transport;
using ExtentTracker.Transports.Cyclone;
using ExtentTracker.Transports.Native;
using ExtentTracker.Transports.Rcl;
using Microsoft.Extensions.Logging;

namespace ExtentTracker.Transports;

/// <summary>Opens a transport by its name on the command line.</summary>
internal static class TransportFactory
{
    public const string Auto = "auto";

    public static string[] Names => [Auto, "rcl", "rcldotnet", "cyclone"];

    /// <summary>Joins the ROS graph that the environment describes. <c>auto</c> is rcl where a ROS 2 install with our messages is sourced, else cyclone.</summary>
    public static ITransport Open(string name, TransportOptions options, ILogger log) => name switch
    {
        Auto when Librcl.TryLoad() && TypeSupport.IsInstalled(TrackedObjectsMsg.TypeName) => Open("rcl", options, log),
        Auto or "cyclone" => OpenCyclone(options, isFallback: name == Auto && Librcl.TryLoad(), log),
        "rcl" => OpenRcl(() => new RclNode(options), log),
        "rcldotnet" => OpenRcl(() => CreateRclDotnetNode(options.DefaultNode), log),
        _ => throw new InputException($"There is no transport '{name}'; choose one of {string.Join(", ", Names)}."),
    };

    /// <summary>Opens Cyclone on 127.0.0.1 with no multicast, whatever the environment says. Nodes on one domain find each other.</summary>
    public static ITransport OpenLoopback(string nodeName, uint domain, ILogger log) => new CycloneTransport(new(new(nodeName)), CycloneSettings.Loopback(domain), log);

    private static CycloneTransport OpenCyclone(TransportOptions options, bool isFallback, ILogger log)
    {
        CycloneLimits.Check(Environment.GetEnvironmentVariable, isFallback).ForEach(warning => log.LogWarning("{Warning:l}", warning));
        return new(options, CycloneSettings.FromEnvironment(Environment.GetEnvironmentVariable), log);
    }

    private static RclTransport OpenRcl(Func<IRclNode> create, ILogger log)
    {
        var transport = new RclTransport(MiddlewareDefaults.Apply(create, log));
        if (!transport.Middleware.Contains("zenoh", StringComparison.Ordinal))
        {
            SocketBuffers.WarnIfSmall(log);
        }

        return transport;
    }

    /// <summary>That transport's project refers to this one, and is only built where rcldotnet is installed, so it is found at run time.</summary>
    private static IRclNode CreateRclDotnetNode(NodeName name)
    {
        var path = Path.Combine(AppContext.BaseDirectory, "ExtentTracker.RclDotnet.dll");
        if (!File.Exists(path))
        {
            throw new InputException("This build has no rcldotnet transport. Run colcon build in a workspace that has ros2_dotnet, or use --transport rcl.");
        }

        var constructor = Assembly.LoadFrom(path).GetType("ExtentTracker.RclDotnet.RclDotnetNode", throwOnError: true)!.GetConstructors()[0];
        return (IRclNode)constructor.Invoke(BindingFlags.DoNotWrapExceptions, null, [name], null);
    }
}
