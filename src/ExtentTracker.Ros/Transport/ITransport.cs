using ExtentTracker.Ros.Serialization;

namespace ExtentTracker.Ros.Transport;

/// <summary>Receives one message as CDR with its four-byte header. The bytes hold only during the call.</summary>
internal delegate void MessageHandler(ReadOnlySpan<byte> payload);

/// <summary>Answers one request; both are CDR.</summary>
internal delegate byte[] ServiceHandler(ReadOnlySpan<byte> request);

/// <summary>
/// One ROS 2 node on some middleware, with serialised messages in and out. Names are given as a node's code would write
/// them (<c>scan</c>, <c>~/objects</c>, <c>/tf</c>), and are expanded and remapped here. One thread uses it at a time;
/// handlers run inside <see cref="SpinOnce"/>, and may publish but not open or close anything.
/// </summary>
internal interface ITransport : IDisposable
{
    /// <summary>The transport and its middleware, for the log.</summary>
    string Description { get; }

    /// <summary>The node's name, after remapping.</summary>
    NodeName Node { get; }

    /// <summary>The full name of a topic, after remapping.</summary>
    string Resolve(string topic);

    IPublisher Advertise(string topic, MessageType type, Qos qos);

    /// <summary>Delivers messages until the result, or the transport, is disposed.</summary>
    IDisposable Subscribe(string topic, MessageType type, Qos qos, MessageHandler handler);

    /// <summary>Whether the service's type exists in the ROS 2 that this transport is part of.</summary>
    bool Knows(ServiceType type);

    void Serve(string service, ServiceType type, ServiceHandler handler);

    /// <summary>What is offered on a topic, given by its full name, whether or not it suits our subscription.</summary>
    TopicOffer FindOffer(string resolvedTopic);

    /// <summary>Waits for work, at most for the timeout, and hands over what has come: subscriptions in order of creation, then services.</summary>
    void SpinOnce(TimeSpan timeout);
}

internal interface IPublisher
{
    int SubscriberCount { get; }

    /// <summary>Sends one message, given as CDR with its header.</summary>
    void Publish(ReadOnlySpan<byte> payload);
}

/// <summary>The publishers of a topic. <paramref name="Type"/> is one publisher's, as in <c>sensor_msgs/msg/LaserScan</c>; null if there is none.</summary>
internal readonly record struct TopicOffer(string? Type, bool AllReliable);

/// <summary>A service, named as in <c>rcl_interfaces/srv/GetParameters</c>.</summary>
internal sealed record ServiceType(MessageType Request, MessageType Response)
{
    public string Name => Request.Name[..^"_Request".Length];

    public static ServiceType Of<TRequest, TResponse>()
        where TRequest : struct, IMessage
        where TResponse : struct, IMessage => new(MessageType.Of<TRequest>(), MessageType.Of<TResponse>());

    public static ServiceHandler Handler<TRequest, TResponse>(Func<TRequest, TResponse> answer)
        where TRequest : struct, IMessage
        where TResponse : struct, IMessage => request => MessageWriter.ToArray(answer(MessageReader.Read<TRequest>(request)));
}
