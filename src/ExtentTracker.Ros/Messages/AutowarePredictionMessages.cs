using ExtentTracker.Ros.Serialization;

namespace ExtentTracker.Ros.Messages;

internal struct AutowarePathMsg : IMessage
{
    public Sequence<PoseMsg> Path;
    public DurationMsg TimeStep;
    public float Confidence;

    public static string TypeName => "autoware_perception_msgs/msg/PredictedPath";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Messages("path", ref Path);
        v.Message("time_step", ref TimeStep);
        v.Number("confidence", ref Confidence);
    }
}

internal struct AutowarePredictedKinematicsMsg : IMessage
{
    public PoseWithCovarianceMsg InitialPoseWithCovariance;
    public TwistWithCovarianceMsg InitialTwistWithCovariance;
    public AccelWithCovarianceMsg InitialAccelerationWithCovariance;
    public Sequence<AutowarePathMsg> PredictedPaths;

    public static string TypeName => "autoware_perception_msgs/msg/PredictedObjectKinematics";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Message("initial_pose_with_covariance", ref InitialPoseWithCovariance);
        v.Message("initial_twist_with_covariance", ref InitialTwistWithCovariance);
        v.Message("initial_acceleration_with_covariance", ref InitialAccelerationWithCovariance);
        v.Messages("predicted_paths", ref PredictedPaths);
    }
}

internal struct AutowarePredictedObjectMsg : IMessage
{
    public UuidMsg ObjectId;
    public float ExistenceProbability;
    public Sequence<AutowareClassMsg> Classification;
    public AutowarePredictedKinematicsMsg Kinematics;
    public AutowareShapeMsg Shape;

    public static string TypeName => "autoware_perception_msgs/msg/PredictedObject";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Message("object_id", ref ObjectId);
        v.Number("existence_probability", ref ExistenceProbability);
        v.Messages("classification", ref Classification);
        v.Message("kinematics", ref Kinematics);
        v.Message("shape", ref Shape);
    }
}

internal struct AutowarePredictedObjectsMsg : IMessage
{
    public HeaderMsg Header;
    public Sequence<AutowarePredictedObjectMsg> Objects;

    public static string TypeName => "autoware_perception_msgs/msg/PredictedObjects";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Message("header", ref Header);
        v.Messages("objects", ref Objects);
    }
}
