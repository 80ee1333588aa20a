using System.Runtime.CompilerServices;
using ExtentTracker.Ros.Serialization;

namespace ExtentTracker.Ros.Messages;

/// <summary>The payload of one of a Velodyne's UDP datagrams.</summary>
[InlineArray(Length)]
internal struct VelodyneBytes
{
    public const int Length = 1206;

    private byte _first;
}

internal struct VelodynePacketMsg : IMessage
{
    public TimeMsg Stamp;
    public VelodyneBytes Data;

    public static string TypeName => "velodyne_msgs/msg/VelodynePacket";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Message("stamp", ref Stamp);
        v.Array<byte>("data", Data);
    }
}

internal struct VelodyneScanMsg : IMessage
{
    public HeaderMsg Header;
    public Sequence<VelodynePacketMsg> Packets;

    public static string TypeName => "velodyne_msgs/msg/VelodyneScan";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Message("header", ref Header);
        v.Messages("packets", ref Packets);
    }
}
