using ExtentTracker.Ros.Serialization;
using ExtentTracker.Ros.Transport;
using static ExtentTracker.Transports.Rcl.Librcl;

namespace ExtentTracker.Transports.Rcl;

internal sealed unsafe class RclPublisher : IPublisher, IDisposable
{
    private readonly nint _node;
    private readonly nint _handle = Opaque.Allocate();
    private readonly string _action;

    public RclPublisher(nint node, string topic, MessageType type, Qos qos)
    {
        (_node, _action) = (node, $"publish on {topic}");
        var options = rcl_publisher_get_default_options();
        *(QosProfile*)&options = new(qos);
        Check(rcl_publisher_init(_handle, node, TypeSupport.OfMessage(type.Name), topic, &options), _action);
    }

    public int SubscriberCount
    {
        get
        {
            nuint count;
            Check(rcl_publisher_get_subscription_count(_handle, &count), "count subscribers");
            return (int)count;
        }
    }

    public void Publish(ReadOnlySpan<byte> payload)
    {
        fixed (byte* bytes = payload)
        {
            var message = SerializedMessage.Over(bytes, payload.Length);
            Check(rcl_publish_serialized_message(_handle, &message, 0), _action);
        }
    }

    public void Dispose()
    {
        _ = rcl_publisher_fini(_handle, _node);
        Opaque.Free(_handle);
    }
}
