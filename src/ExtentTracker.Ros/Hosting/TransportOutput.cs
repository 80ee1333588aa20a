using ExtentTracker.Ros.Parameters;
using ExtentTracker.Ros.Transport;

namespace ExtentTracker.Ros.Hosting;

/// <summary>Publishes a pipeline's outputs on a transport, and lets it skip those that nobody listens to.</summary>
internal sealed class TransportOutput(ITransport transport, QosOptions options) : IOutputSink
{
    private readonly Dictionary<string, (IPublisher Publisher, bool IsLatched)> _outputs = [];

    public void Advertise(IEnumerable<Topic> topics)
    {
        var own = new Qos(options.OutputReliability == QosOptions.Reliable, options.OutputDepth, options.OutputDurability == QosOptions.TransientLocal);
        foreach (var topic in topics)
        {
            // Topics that are shared with other nodes keep the QoS that their subscribers expect.
            var qos = topic.Name.StartsWith('~') ? own : topic.Name == "/tf" ? Qos.Tf : Qos.Default;
            _outputs[topic.Name] = (transport.Advertise(topic.Name, topic.Type, qos), qos.TransientLocal);
        }
    }

    public bool Wants(Topic topic) => _outputs.TryGetValue(topic.Name, out var output) && (output.IsLatched || output.Publisher.SubscriberCount > 0);

    public void Publish(Topic topic, long stamp, ReadOnlySpan<byte> cdr) => _outputs[topic.Name].Publisher.Publish(cdr);
}
