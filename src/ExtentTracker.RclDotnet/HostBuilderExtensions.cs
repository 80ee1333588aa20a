using ExtentTracker.Ros.Hosting;
using ExtentTracker.Transports.Hosting;
using ExtentTracker.Transports.Rcl;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace ExtentTracker.RclDotnet;

/// <summary>Adds the tracker to a process that uses rcldotnet.</summary>
public static class HostBuilderExtensions
{
    /// <summary>Runs the node <c>extent_tracker</c> in the process's rcldotnet context, for as long as the host runs.</summary>
    /// <param name="builder">The application's host builder.</param>
    /// <param name="rosArguments">
    /// What would follow <c>--ros-args</c>, for this node alone: parameters, log level, node name and namespace. The
    /// process's own <c>--ros-args</c> win over these, and topics are remapped only there.
    /// </param>
    /// <returns>The same builder.</returns>
    public static IHostApplicationBuilder AddExtentTracker(this IHostApplicationBuilder builder, params string[] rosArguments)
    {
        ArgumentNullException.ThrowIfNull(builder);
        var arguments = RosArguments.Parse(["--ros-args", .. rosArguments, "--", .. Environment.GetCommandLineArgs()]);
        var name = RosArguments.Parse(["--ros-args", .. rosArguments]).Transport.Node;
        builder.Services.AddSingleton<IHostedService>(_ => new TrackerService(arguments, (_, _) => new RclTransport(new RclDotnetNode(name)), Console.Error));
        return builder;
    }
}
