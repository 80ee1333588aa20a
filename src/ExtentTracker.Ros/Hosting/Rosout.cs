using System.Collections.Concurrent;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Serialization;
using ExtentTracker.Ros.Transport;

namespace ExtentTracker.Ros.Hosting;

/// <summary>Holds log lines from any thread, and from before there is a transport, until the node's thread publishes them.</summary>
internal sealed class Rosout
{
    private readonly ConcurrentQueue<LogMsg> _lines = [];
    private IPublisher? _publisher;

    public void Add(LogMsg line) => _lines.Enqueue(line);

    public void PublishOn(ITransport transport)
    {
        _publisher ??= transport.Advertise("/rosout", MessageType.Of<LogMsg>(), Qos.Rosout);
        while (_lines.TryDequeue(out var line))
        {
            _publisher.Publish(MessageWriter.ToArray(line));
        }
    }
}
