using ExtentTracker.Ros.Serialization;

namespace ExtentTracker.Ros.Messages;

internal struct ObjectHypothesisMsg(string? classId, double score) : IMessage
{
    public string? ClassId = classId;
    public double Score = score;

    public static string TypeName => "vision_msgs/msg/ObjectHypothesis";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Text("class_id", ref ClassId);
        v.Number("score", ref Score);
    }
}

internal struct ObjectHypothesisWithPoseMsg : IMessage
{
    public ObjectHypothesisMsg Hypothesis;
    public PoseWithCovarianceMsg Pose;

    public static string TypeName => "vision_msgs/msg/ObjectHypothesisWithPose";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Message("hypothesis", ref Hypothesis);
        v.Message("pose", ref Pose);
    }
}

internal struct BoundingBox3DMsg(PoseMsg center, Vector3Msg size) : IMessage
{
    public PoseMsg Center = center;
    public Vector3Msg Size = size;

    public static string TypeName => "vision_msgs/msg/BoundingBox3D";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Message("center", ref Center);
        v.Message("size", ref Size);
    }
}

internal struct Detection3DMsg : IMessage
{
    public HeaderMsg Header;
    public Sequence<ObjectHypothesisWithPoseMsg> Results;
    public BoundingBox3DMsg Bbox;
    public Utf8Text Id;

    public static string TypeName => "vision_msgs/msg/Detection3D";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Message("header", ref Header);
        v.Messages("results", ref Results);
        v.Message("bbox", ref Bbox);
        v.Text("id", ref Id);
    }
}

internal struct Detection3DArrayMsg : IMessage
{
    public HeaderMsg Header;
    public Sequence<Detection3DMsg> Detections;

    public static string TypeName => "vision_msgs/msg/Detection3DArray";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Message("header", ref Header);
        v.Messages("detections", ref Detections);
    }
}
