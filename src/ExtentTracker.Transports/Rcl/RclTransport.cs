using System.Runtime.InteropServices;
using ExtentTracker.Ros.Serialization;
using ExtentTracker.Ros.Transport;
using static ExtentTracker.Transports.Rcl.Librcl;

namespace ExtentTracker.Transports.Rcl;

/// <summary>A node on librcl with serialised take and publish, and so on whichever middleware the user's ROS 2 install has.</summary>
internal sealed unsafe class RclTransport(IRclNode node) : ITransport
{
    // In rmw_topic_endpoint_info_t the type's name is the third pointer, and the QoS profile is the last member.
    private const int TypeNameOffset = 16;

    private readonly int _qosOffset = FindQosOffset();
    private readonly List<RclPublisher> _publishers = [];
    private readonly List<RclSubscription> _subscriptions = [];
    private readonly List<RclService> _services = [];
    private bool _isDisposed;

    public string Middleware { get; } = Marshal.PtrToStringUTF8(rmw_get_implementation_identifier())!;

    public string Description => $"{node.Kind} ({Middleware})";

    public NodeName Node { get; } = new(Marshal.PtrToStringUTF8(rcl_node_get_name(node.Handle))!, Marshal.PtrToStringUTF8(rcl_node_get_namespace(node.Handle))!);

    public string Resolve(string topic)
    {
        // Our own check gives the clearer message.
        Node.Expand(topic);
        byte* name;
        var allocator = rcutils_get_default_allocator();
        Check(rcl_node_resolve_name(node.Handle, topic, allocator, isService: 0, onlyExpand: 0, &name), $"resolve the name '{topic}'");
        var resolved = Marshal.PtrToStringUTF8((nint)name)!;
        allocator.Deallocate(name, allocator.State);
        return resolved;
    }

    public IPublisher Advertise(string topic, MessageType type, Qos qos)
    {
        _publishers.Add(new(node.Handle, topic, type, qos));
        return _publishers[^1];
    }

    public IDisposable Subscribe(string topic, MessageType type, Qos qos, MessageHandler handler) =>
        new RclSubscription(node.Handle, topic, type, qos, handler, _subscriptions);

    public bool Knows(ServiceType type) => TypeSupport.HasService(type.Name);

    public void Serve(string service, ServiceType type, ServiceHandler handler) => _services.Add(new(node.Handle, service, type, handler));

    public TopicOffer FindOffer(string resolvedTopic)
    {
        EndpointInfoArray infos = default;
        var allocator = rcutils_get_default_allocator();
        Check(rcl_get_publishers_info_by_topic(node.Handle, &allocator, resolvedTopic, noMangle: 0, &infos), "list publishers");
        var offer = new TopicOffer(null, AllReliable: true);
        for (var i = 0; i < (int)infos.Count; i++)
        {
            var info = infos.Items + i * (_qosOffset + sizeof(QosProfile));
            var type = StringPool.Get(MemoryMarshal.CreateReadOnlySpanFromNullTerminated(*(byte**)(info + TypeNameOffset)), offer.Type);
            offer = new(type, offer.AllReliable && ((QosProfile*)(info + _qosOffset))->Reliability == QosProfile.Reliable);
        }

        _ = rmw_topic_endpoint_info_array_fini(&infos, &allocator);
        return offer;
    }

    public void SpinOnce(TimeSpan timeout)
    {
        node.Wait(_subscriptions, _services, timeout);
        foreach (var subscription in _subscriptions)
        {
            subscription.TakeAll();
        }

        foreach (var service in _services)
        {
            service.AnswerAll();
        }
    }

    public void Dispose()
    {
        if (!_isDisposed)
        {
            _isDisposed = true;
            IDisposable[] parts = [.. _subscriptions, .. _services, .. _publishers, node];
            Array.ForEach(parts, part => part.Dispose());
        }
    }

    /// <summary>The members before the profile differ between distros, so rmw's own setter shows where it lies.</summary>
    private static int FindQosOffset()
    {
        Opaque info = default;
        var profile = new QosProfile(Qos.Default);
        Check(rmw_topic_endpoint_info_set_qos_profile(&info, &profile), "describe an endpoint");
        return new ReadOnlySpan<byte>(&info, Opaque.Size).IndexOf((byte)QosProfile.KeepLast);
    }
}
