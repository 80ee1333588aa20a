using System.Reflection;
using System.Runtime.InteropServices;
using ExtentTracker.Core;
using ExtentTracker.Ros.Transport;
using ExtentTracker.Transports.Rcl;
using ROS2;

namespace ExtentTracker.RclDotnet;

/// <summary>
/// A node in rcldotnet's context, spun by rcldotnet. Its endpoints are made on the node's native handle, because
/// rcldotnet's typed messages copy a cloud byte by byte; the middleware wakes the spin through a guard condition.
/// </summary>
internal sealed class RclDotnetNode : IRclNode
{
    private readonly Node _node;
    private readonly SafeHandle _nodeHandle;
    private readonly SafeHandle _guardHandle;
    private readonly nint _trigger;

    public RclDotnetNode(NodeName name)
    {
        RclNode.RequireInstall();
        try
        {
            // This reads the process's own --ros-args, and does nothing if the process has called it already.
            RCLdotnet.Init();
            _node = RCLdotnet.CreateNode(name.Name, name.Namespace);
        }
        catch (TypeInitializationException failure)
        {
            throw new InputException("rcldotnet's native library cannot be loaded. Source the workspace that has ros2_dotnet, or use --transport rcl.", failure);
        }

        _nodeHandle = HandleOf(_node);
        _guardHandle = HandleOf(_node.CreateGuardCondition(() => { }));

        // A listener is called with its argument and a count, so rcl's own trigger serves as one, and no middleware thread enters .NET.
        _trigger = Librcl.Export("rcl_trigger_guard_condition");
    }

    public string Kind => "rcldotnet";

    public nint Handle => _nodeHandle.DangerousGetHandle();

    public void Wait(List<RclSubscription> subscriptions, List<RclService> services, TimeSpan timeout)
    {
        var guard = _guardHandle.DangerousGetHandle();
        foreach (var subscription in subscriptions)
        {
            subscription.Watch(_trigger, guard);
        }

        foreach (var service in services)
        {
            service.Watch(_trigger, guard);
        }

        RCLdotnet.SpinOnce(_node, (long)timeout.TotalMilliseconds);
    }

    /// <summary>The context stays, since it belongs to the whole process.</summary>
    public void Dispose()
    {
        _guardHandle.Dispose();
        _nodeHandle.Dispose();
    }

    private static SafeHandle HandleOf(object entity) =>
        entity.GetType().GetProperty("Handle", BindingFlags.Instance | BindingFlags.NonPublic | BindingFlags.Public)?.GetValue(entity) as SafeHandle
        ?? throw new InputException($"This version of rcldotnet gives no native handle for a {entity.GetType().Name}. Use --transport rcl.");
}
