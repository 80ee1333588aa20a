using ExtentTracker.Core.Geometry;
using ExtentTracker.Ros.Serialization;

namespace ExtentTracker.Ros.Messages;

internal struct TransformMsg(Vector3Msg translation, QuaternionMsg rotation) : IMessage
{
    public Vector3Msg Translation = translation;
    public QuaternionMsg Rotation = rotation;

    public static string TypeName => "geometry_msgs/msg/Transform";

    public static implicit operator TransformMsg(Pose pose) => new(pose.Position, pose.Orientation);

    public readonly Pose ToPose() => new(Translation.ToVec3(), Rotation.ToQuat());

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Message("translation", ref Translation);
        v.Message("rotation", ref Rotation);
    }
}

internal struct TransformStampedMsg(HeaderMsg header, string? childFrameId, TransformMsg transform) : IMessage
{
    public HeaderMsg Header = header;
    public string? ChildFrameId = childFrameId;
    public TransformMsg Transform = transform;

    public static string TypeName => "geometry_msgs/msg/TransformStamped";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Message("header", ref Header);
        v.Text("child_frame_id", ref ChildFrameId);
        v.Message("transform", ref Transform);
    }
}

internal struct TfMsg : IMessage
{
    public Sequence<TransformStampedMsg> Transforms;

    public static string TypeName => "tf2_msgs/msg/TFMessage";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct => v.Messages("transforms", ref Transforms);
}

internal struct OdometryMsg : IMessage
{
    public HeaderMsg Header;
    public string? ChildFrameId;
    public PoseWithCovarianceMsg Pose;
    public TwistWithCovarianceMsg Twist;

    public static string TypeName => "nav_msgs/msg/Odometry";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Message("header", ref Header);
        v.Text("child_frame_id", ref ChildFrameId);
        v.Message("pose", ref Pose);
        v.Message("twist", ref Twist);
    }
}
