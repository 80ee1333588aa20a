using ExtentTracker.Ros.Serialization;

namespace ExtentTracker.Ros;

internal enum TopicRole
{
    Sensor,
    Tf,
    TfStatic,
    Odometry,
    Clock,
    Output,
}

/// <summary>A topic of the node, by its name before namespace and remapping.</summary>
internal sealed record Topic(string Name, MessageType Type, TopicRole Role)
{
    public static Topic Of<T>(string name, TopicRole role)
        where T : struct, IMessage => new(name, MessageType.Of<T>(), role);
}
