using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ExtentTracker.Ros.Serialization;
using ExtentTracker.Ros.Transport;

namespace ExtentTracker.Transports.Cyclone;

/// <summary>Tells the ROS graph, on <c>ros_discovery_info</c>, that a participant is a node and which endpoints are its own.</summary>
internal abstract class GraphAnnouncer
{
    public List<int> Readers { get; } = [];

    public List<int> Writers { get; } = [];

    public static GraphAnnouncer Create(Participant participant, NodeName node, int gidSize) =>
        gidSize == 16 ? new WithGid<Gid16>(participant, node) : new WithGid<Gid24>(participant, node);

    public abstract void Announce();

    [InlineArray(16)]
    internal struct Gid16
    {
        private byte _first;
    }

    [InlineArray(24)]
    internal struct Gid24
    {
        private byte _first;
    }

    internal struct GidMsg<TGid> : IMessage
        where TGid : unmanaged
    {
        public TGid Data;

        public static string TypeName => "rmw_dds_common/msg/Gid";

        public void Visit<TVisitor>(ref TVisitor v)
            where TVisitor : IFieldVisitor, allows ref struct => v.Array("data", MemoryMarshal.AsBytes(new Span<TGid>(ref Data)));
    }

    internal struct NodeEntitiesMsg<TGid> : IMessage
        where TGid : unmanaged
    {
        public string? Namespace;
        public string? Name;
        public Sequence<GidMsg<TGid>> Readers;
        public Sequence<GidMsg<TGid>> Writers;

        public static string TypeName => "rmw_dds_common/msg/NodeEntitiesInfo";

        public void Visit<TVisitor>(ref TVisitor v)
            where TVisitor : IFieldVisitor, allows ref struct
        {
            v.Text("node_namespace", ref Namespace);
            v.Text("node_name", ref Name);
            v.Messages("reader_gid_seq", ref Readers);
            v.Messages("writer_gid_seq", ref Writers);
        }
    }

    internal struct ParticipantEntitiesMsg<TGid> : IMessage
        where TGid : unmanaged
    {
        public GidMsg<TGid> Gid;
        public Sequence<NodeEntitiesMsg<TGid>> Nodes;

        public static string TypeName => "rmw_dds_common/msg/ParticipantEntitiesInfo";

        public void Visit<TVisitor>(ref TVisitor v)
            where TVisitor : IFieldVisitor, allows ref struct
        {
            v.Message("gid", ref Gid);
            v.Messages("node_entities_info_seq", ref Nodes);
        }
    }

    private sealed class WithGid<TGid>(Participant participant, NodeName node) : GraphAnnouncer
        where TGid : unmanaged
    {
        private readonly DdsWriter _writer = participant.CreateWriter(
            new("ros_discovery_info", MessageType.Of<ParticipantEntitiesMsg<TGid>>()), new(Reliable: true, Depth: 1, TransientLocal: true));

        public override void Announce()
        {
            var entities = new NodeEntitiesMsg<TGid>
            {
                Namespace = node.Namespace,
                Name = node.Name,
                Readers = new([.. Readers.Select(GidOf)]),
                Writers = new([.. Writers.Select(GidOf)]),
            };
            _writer.Publish(MessageWriter.ToArray(new ParticipantEntitiesMsg<TGid> { Gid = GidOf(participant.Handle), Nodes = new(entities) }));
        }

        /// <summary>The entity's 16-byte DDS GUID, padded with zeros.</summary>
        private static unsafe GidMsg<TGid> GidOf(int entity)
        {
            GidMsg<TGid> gid = default;
            Ddsc.Check(Ddsc.dds_get_guid(entity, (byte*)&gid.Data), "name an endpoint");
            return gid;
        }
    }
}
