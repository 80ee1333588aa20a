using ExtentTracker.Bags.Storage;
using ExtentTracker.Ros;
using ExtentTracker.Ros.Serialization;
using ExtentTracker.Ros.Transport;

namespace ExtentTracker.Bags.Replaying;

/// <summary>Records the node's outputs and the bag's tf, as if a recorder had run beside the node.</summary>
internal sealed class BagOutput(BagWriter writer) : IReplayOutput
{
    private readonly CdrTranscoder _transcoder = new(baseFrame: "");
    private readonly Dictionary<string, int> _channels = [];
    private long _now;

    public void Begin(IReadOnlyList<Topic> publications)
    {
        foreach (var topic in publications)
        {
            Channel(topic.Name, topic.Type);
        }
    }

    public void Forward(in BagMessage message)
    {
        _now = message.LogTime;
        if (message.Topic.IsTf && _transcoder.Transcode(message) is { IsEmpty: false } cdr)
        {
            writer.Write(Channel(message.Topic.PipelineName, CdrTranscoder.TypeOf(message.Topic)), _now, cdr);
        }
    }

    public bool Wants(Topic topic) => true;

    public void Publish(Topic topic, long stamp, ReadOnlySpan<byte> cdr) => writer.Write(_channels[topic.Name], _now, cdr);

    private int Channel(string name, MessageType type) => _channels.TryGetValue(name, out var channel)
        ? channel
        : _channels[name] = writer.AddTopic(NodeName.Tracker.Expand(name), type.Name, type.Schema, latched: name == "/tf_static");
}
