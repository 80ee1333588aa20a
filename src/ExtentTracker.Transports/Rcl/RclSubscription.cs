using ExtentTracker.Ros.Serialization;
using ExtentTracker.Ros.Transport;
using static ExtentTracker.Transports.Rcl.Librcl;

namespace ExtentTracker.Transports.Rcl;

/// <summary>Takes serialised messages into one buffer, which the middleware grows.</summary>
internal sealed unsafe class RclSubscription : IDisposable
{
    private const int NothingToTake = 401;

    private readonly nint _node;
    private readonly int _depth;
    private readonly MessageHandler _handler;
    private readonly List<RclSubscription> _open;
    private SerializedMessage _message = SerializedMessage.Create();
    private bool _isWatched;

    /// <summary>It is in <paramref name="open"/> until it is disposed.</summary>
    public RclSubscription(nint node, string topic, MessageType type, Qos qos, MessageHandler handler, List<RclSubscription> open)
    {
        (_node, _depth, _handler, _open) = (node, qos.Depth, handler, open);
        var options = rcl_subscription_get_default_options();
        var known = (SubscriptionOptions*)&options;
        known->Qos = new(qos);
        known->RequireUniqueNetworkFlow = qos.OwnSocket ? SubscriptionOptions.OptionallyRequired : 0;
        Check(rcl_subscription_init(Handle, node, TypeSupport.OfMessage(type.Name), topic, &options), $"subscribe to {topic}");
        open.Add(this);
    }

    public nint Handle { get; } = Opaque.Allocate();

    /// <summary>Has the middleware call a native function whenever messages arrive. Only the first call counts.</summary>
    public void Watch(nint callback, nint argument)
    {
        if (!_isWatched)
        {
            _isWatched = true;
            Check(rcl_subscription_set_on_new_message_callback(Handle, callback, argument), "watch for messages");
        }
    }

    /// <summary>Hands over one history's worth at most, so that a fast publisher cannot starve the others.</summary>
    public void TakeAll()
    {
        for (var count = 0; count < _depth && TryTake(); count++)
        {
            _handler(_message.Bytes);
        }
    }

    public void Dispose()
    {
        if (_open.Remove(this))
        {
            _ = rcl_subscription_fini(Handle, _node);
            Opaque.Free(Handle);
            SerializedMessage.Free(_message);
        }
    }

    private bool TryTake()
    {
        Opaque info;
        fixed (SerializedMessage* target = &_message)
        {
            var result = rcl_take_serialized_message(Handle, target, &info, 0);
            Check(result == NothingToTake ? Ok : result, "take a message");
            return result == Ok;
        }
    }
}
