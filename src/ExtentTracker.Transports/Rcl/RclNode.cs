using ExtentTracker.Core;
using ExtentTracker.Ros.Transport;
using static ExtentTracker.Transports.Rcl.Librcl;

namespace ExtentTracker.Transports.Rcl;

/// <summary>A context, a node and a wait set of our own, straight on librcl.</summary>
internal sealed unsafe class RclNode : IRclNode
{
    private readonly nint _context = Opaque.Allocate();
    private readonly nint _waitSet = Opaque.Allocate();
    private (int Subscriptions, int Services) _waitSetSize;

    public RclNode(TransportOptions options)
    {
        RequireInstall();
        string[] arguments = ["extent-tracker", "--ros-args", "--enclave", options.Enclave, .. options.Remaps.SelectMany(rule => new[] { "-r", rule.ToString() })];
        Opaque initOptions = default;
        Check(rcl_init_options_init(&initOptions, rcutils_get_default_allocator()), "start");
        Check(rcl_init(arguments.Length, arguments, &initOptions, _context), "start");
        _ = rcl_init_options_fini(&initOptions);

        // rcl's own logging is never configured, so the node gets no second /rosout publisher.
        var nodeOptions = rcl_node_get_default_options();
        Check(rcl_node_init(Handle, options.DefaultNode.Name, options.DefaultNode.Namespace, _context, &nodeOptions), "create the node");
    }

    public string Kind => "rcl";

    public nint Handle { get; } = Opaque.Allocate();

    public static void RequireInstall()
    {
        if (!TryLoad())
        {
            throw new InputException("No ROS 2 install is sourced: librcl.so cannot be loaded. Source your workspace's install/setup.bash, or use --transport cyclone.");
        }
    }

    public void Wait(List<RclSubscription> subscriptions, List<RclService> services, TimeSpan timeout)
    {
        if (subscriptions.Count + services.Count == 0)
        {
            // rcl refuses an empty wait set.
            Thread.Sleep(timeout);
            return;
        }

        if (_waitSetSize != (subscriptions.Count, services.Count))
        {
            _waitSetSize = (subscriptions.Count, services.Count);
            Check(rcl_wait_set_fini(_waitSet), "resize the wait set");
            Check(rcl_wait_set_init(_waitSet, (nuint)subscriptions.Count, 0, 0, 0, (nuint)services.Count, 0, _context, rcutils_get_default_allocator()), "create a wait set");
        }

        Check(rcl_wait_set_clear(_waitSet), "clear the wait set");
        foreach (var subscription in subscriptions)
        {
            Check(rcl_wait_set_add_subscription(_waitSet, subscription.Handle, null), "wait on a subscription");
        }

        foreach (var service in services)
        {
            Check(rcl_wait_set_add_service(_waitSet, service.Handle, null), "wait on a service");
        }

        var result = rcl_wait(_waitSet, (long)timeout.TotalNanoseconds);
        Check(result == Librcl.Timeout ? Ok : result, "wait for messages");
    }

    public void Dispose()
    {
        _ = rcl_wait_set_fini(_waitSet);
        _ = rcl_node_fini(Handle);
        _ = rcl_shutdown(_context);
        _ = rcl_context_fini(_context);
        Opaque.Free(_waitSet);
        Opaque.Free(Handle);
        Opaque.Free(_context);
    }
}
