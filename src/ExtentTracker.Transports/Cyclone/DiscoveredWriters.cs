using System.Runtime.InteropServices;
using ExtentTracker.Ros.Transport;
using static ExtentTracker.Transports.Cyclone.Ddsc;

namespace ExtentTracker.Transports.Cyclone;

/// <summary>Every writer in the domain, from DDS's built-in topic of publications.</summary>
internal sealed unsafe class DiscoveredWriters(Participant participant)
{
    private readonly int _reader = Check(dds_create_reader(participant.Handle, PublicationsTopic, 0, 0), "read the list of publishers");
    private readonly Dictionary<ulong, Writer> _writers = [];

    public string? ClientIdOf(ulong writer) => _writers.GetValueOrDefault(writer)?.ClientId;

    /// <summary>Whether a client that is not on Cyclone has opened a service's request topic.</summary>
    public bool HasForeignClient(string requestTopic)
    {
        foreach (var writer in _writers.Values)
        {
            if (writer.ClientId is null && writer.Topic == requestTopic)
            {
                return true;
            }
        }

        return false;
    }

    public TopicOffer FindOffer(string rosTopic)
    {
        var offer = new TopicOffer(null, AllReliable: true);
        foreach (var writer in _writers.Values)
        {
            if (writer.Topic.StartsWith("rt/", StringComparison.Ordinal) && writer.Topic.AsSpan(2).SequenceEqual(rosTopic))
            {
                offer = new(writer.Type, offer.AllReliable && writer.Reliable);
            }
        }

        return offer;
    }

    /// <summary>Takes in the writers that came and went; true if there were any.</summary>
    public bool Refresh()
    {
        var changed = false;
        SampleInfo info;
        for (void* sample = null; dds_take(_reader, &sample, &info, 1, 1) > 0; sample = null)
        {
            if (info.InstanceState != AliveInstance)
            {
                _writers.Remove(info.Instance);
            }
            else if (info.ValidData != 0)
            {
                _writers[info.Instance] = Describe((Endpoint*)sample);
            }

            _ = dds_return_loan(_reader, &sample, 1);
            changed = true;
        }

        return changed;
    }

    private static Writer Describe(Endpoint* endpoint)
    {
        var type = Marshal.PtrToStringUTF8(endpoint->TypeName)!.Replace("::dds_", "", StringComparison.Ordinal).Replace("::", "/", StringComparison.Ordinal);
        return new(Marshal.PtrToStringUTF8(endpoint->TopicName)!, type.TrimEnd('_'), DdsQos.IsReliable(endpoint->Qos), DdsQos.ClientId(endpoint->Qos));
    }

    private sealed record Writer(string Topic, string Type, bool Reliable, string? ClientId);
}
