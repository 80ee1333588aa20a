namespace ExtentTracker.Ros.Serialization;

/// <summary>
/// A ROS message: a mutable struct whose default value is the empty message, and which lists its fields once. Its codec,
/// schema, DDS descriptor and type hash all come from that list. Its <c>const</c> members are the message's constants.
/// </summary>
internal interface IMessage
{
    /// <summary>As in <c>sensor_msgs/msg/PointCloud2</c>.</summary>
    static abstract string TypeName { get; }

    /// <summary>The size of a field, if all are numbers of one size declared in wire order: it is then copied whole, and so are sequences of it. Else zero.</summary>
    static virtual int PackedFieldSize => 0;

    /// <summary>Whether ROS 1 puts a uint32 sequence number before the fields, as it does in a header.</summary>
    static virtual bool HasRos1Sequence => false;

    /// <summary>Shows each field to the visitor, in wire order.</summary>
    void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct;
}
