using System.Text;
using ExtentTracker.Core;
using ExtentTracker.Ros.Serialization;
using ExtentTracker.Ros.Transport;
using static ExtentTracker.Transports.Cyclone.Ddsc;

namespace ExtentTracker.Transports.Cyclone;

/// <summary>A DDS topic with a ROS type. <paramref name="CallerId"/> is set on a service's topics, whose samples start with a request id.</summary>
internal sealed record DdsTopic(string Name, MessageType Type, string? CallerId = null)
{
    public SampleLayout Layout { get; } = SampleLayout.Of(Type, hasRequestId: CallerId is not null);

    /// <summary>As in <c>sensor_msgs::msg::dds_::PointCloud2_</c>.</summary>
    public string TypeName => Type.Name.Insert(Type.Name.LastIndexOf('/'), "/dds_").Replace("/", "::", StringComparison.Ordinal) + "_";

    public string UserData => $"{CallerId}{(CallerId is null ? "" : ";")}typehash={TypeHash.Of(Type)};";
}

/// <summary>A DDS participant, which owns its readers and writers and can wait on the readers.</summary>
internal sealed unsafe class Participant : IDisposable
{
    // Cyclone allows one domain object for each id in a process, so participants share it.
    private static readonly Dictionary<uint, (int Handle, string Config, int Users)> Domains = [];

    private readonly uint _domain;
    private readonly int _waitSet;

    public Participant(CycloneSettings settings, string enclave)
    {
        Load(Files);
        _domain = settings.Domain;
        JoinDomain(settings);
        using var qos = new DdsQos($"enclave={enclave};");
        Handle = Check(dds_create_participant(_domain, qos.Handle, 0), $"join domain {_domain}");
        _waitSet = Check(dds_create_waitset(Handle), "create a wait set");
    }

    public int Handle { get; private set; }

    public DdsWriter CreateWriter(DdsTopic topic, Qos qos)
    {
        using var native = new DdsQos(qos, topic.UserData);
        return new(Check(dds_create_writer(Handle, CreateTopic(topic), native.Handle, 0), $"publish {topic.Name}"), topic);
    }

    public DdsReader CreateReader(DdsTopic topic, Qos qos)
    {
        using var native = new DdsQos(qos, topic.UserData);
        var reader = Check(dds_create_reader(Handle, CreateTopic(topic), native.Handle, 0), $"subscribe to {topic.Name}");
        Check(dds_waitset_attach(_waitSet, dds_create_readcondition(reader, AnyState), 0), $"wait on {topic.Name}");
        return new(reader, qos.Depth);
    }

    /// <summary>Returns when any reader has a sample, or after the timeout.</summary>
    public void Wait(TimeSpan timeout) => Check(dds_waitset_wait(_waitSet, null, 0, (long)timeout.TotalNanoseconds), "wait for messages");

    public void Dispose()
    {
        if (Handle == 0)
        {
            return;
        }

        _ = dds_delete(Handle);
        Handle = 0;
        lock (Domains)
        {
            var (handle, config, users) = Domains[_domain];
            Domains[_domain] = (handle, config, users - 1);
            if (users == 1)
            {
                Domains.Remove(_domain);
                _ = dds_delete(handle);
            }
        }
    }

    private static void JoinDomain(CycloneSettings settings)
    {
        lock (Domains)
        {
            if (!Domains.TryGetValue(settings.Domain, out var domain))
            {
                domain = (dds_create_domain(settings.Domain, settings.Config), settings.Config, 0);
            }

            if (domain.Handle < 0 || domain.Config != settings.Config)
            {
                throw new InputException($"Cyclone DDS could not open domain {settings.Domain}. Check CYCLONEDDS_URI, and that a network interface is up.");
            }

            Domains[settings.Domain] = domain with { Users = domain.Users + 1 };
        }
    }

    private int CreateTopic(DdsTopic topic)
    {
        // Cyclone copies all of the descriptor.
        fixed (uint* ops = topic.Layout.Compile(out var instructionCount))
        fixed (byte* typeName = Encoding.UTF8.GetBytes(topic.TypeName + "\0"), meta = "\0"u8)
        {
            var descriptor = new TopicDescriptor
            {
                Size = (uint)topic.Layout.Size,
                Alignment = (uint)topic.Layout.Alignment,
                TypeName = typeName,
                OpCount = instructionCount,
                Ops = ops,
                Meta = meta,
            };
            return Check(dds_create_topic(Handle, &descriptor, topic.Name, 0, 0), $"create the topic {topic.Name}");
        }
    }
}
