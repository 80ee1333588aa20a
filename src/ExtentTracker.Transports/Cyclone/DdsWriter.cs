using ExtentTracker.Ros.Transport;
using static ExtentTracker.Transports.Cyclone.Ddsc;

namespace ExtentTracker.Transports.Cyclone;

internal sealed unsafe class DdsWriter(int handle, DdsTopic topic) : IPublisher
{
    private readonly SampleBuilder _builder = new(topic.Layout);
    private readonly string _action = $"publish on {topic.Name}";

    public int Handle => handle;

    public int SubscriberCount => Math.Max(0, dds_get_matched_subscriptions(handle, null, 0));

    public void Publish(ReadOnlySpan<byte> payload)
    {
        fixed (byte* bytes = payload)
        {
            Check(dds_write(handle, _builder.Build(bytes, payload.Length)), _action);
        }
    }

    /// <summary>Whether the reader of a service's client has been discovered, so that a reply would reach it.</summary>
    public bool Reaches(string clientId)
    {
        var readers = new ulong[SubscriberCount + 1];
        fixed (ulong* first = readers)
        {
            _ = dds_get_matched_subscriptions(handle, first, (nuint)readers.Length);
        }

        return readers.Any(reader => reader != 0 && ClientIdOf(reader) == clientId);
    }

    private string? ClientIdOf(ulong reader)
    {
        var endpoint = dds_get_matched_subscription_data(handle, reader);
        if (endpoint == null)
        {
            return null;
        }

        var id = DdsQos.ClientId(endpoint->Qos);
        dds_builtintopic_free_endpoint(endpoint);
        return id;
    }
}
