using System.Runtime.CompilerServices;
using ExtentTracker.Ros.Serialization;

namespace ExtentTracker.Ros.Messages;

/// <summary>The bytes of a UUID.</summary>
[InlineArray(16)]
internal struct UuidBytes
{
    private byte _first;
}

internal struct UuidMsg : IMessage
{
    public UuidBytes Uuid;

    public static string TypeName => "unique_identifier_msgs/msg/UUID";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct => v.Array<byte>("uuid", Uuid);
}

internal struct Point32Msg(float x, float y, float z) : IMessage
{
    public float X = x;
    public float Y = y;
    public float Z = z;

    public static string TypeName => "geometry_msgs/msg/Point32";

    public static int PackedFieldSize => sizeof(float);

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Number("x", ref X);
        v.Number("y", ref Y);
        v.Number("z", ref Z);
    }
}

internal struct PolygonMsg : IMessage
{
    public Sequence<Point32Msg> Points;

    public static string TypeName => "geometry_msgs/msg/Polygon";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct => v.Messages("points", ref Points);
}

internal struct AccelMsg : IMessage
{
    public Vector3Msg Linear;
    public Vector3Msg Angular;

    public static string TypeName => "geometry_msgs/msg/Accel";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Message("linear", ref Linear);
        v.Message("angular", ref Angular);
    }
}

internal struct AccelWithCovarianceMsg : IMessage
{
    public AccelMsg Accel;
    public Covariance6 Covariance;

    public static string TypeName => "geometry_msgs/msg/AccelWithCovariance";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Message("accel", ref Accel);
        v.Array<double>("covariance", Covariance);
    }
}

internal struct AutowareClassMsg(byte label, float probability) : IMessage
{
    public const byte Unknown = 0;
    public const byte Car = 1;
    public const byte Truck = 2;
    public const byte Bus = 3;
    public const byte Trailer = 4;
    public const byte Motorcycle = 5;
    public const byte Bicycle = 6;
    public const byte Pedestrian = 7;
    public const byte Animal = 8;

    public byte Label = label;
    public float Probability = probability;

    public static string TypeName => "autoware_perception_msgs/msg/ObjectClassification";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Number("label", ref Label);
        v.Number("probability", ref Probability);
    }
}

internal struct AutowareKinematicsMsg : IMessage
{
    public const byte Unavailable = 0;
    public const byte SignUnknown = 1;
    public const byte Available = 2;

    public PoseWithCovarianceMsg PoseWithCovariance;
    public TwistWithCovarianceMsg TwistWithCovariance;
    public AccelWithCovarianceMsg AccelerationWithCovariance;
    public byte OrientationAvailability;
    public bool IsStationary;

    public static string TypeName => "autoware_perception_msgs/msg/TrackedObjectKinematics";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Message("pose_with_covariance", ref PoseWithCovariance);
        v.Message("twist_with_covariance", ref TwistWithCovariance);
        v.Message("acceleration_with_covariance", ref AccelerationWithCovariance);
        v.Number("orientation_availability", ref OrientationAvailability);
        v.Number("is_stationary", ref IsStationary);
    }
}

internal struct AutowareShapeMsg : IMessage
{
    public const byte BoundingBox = 0;
    public const byte Cylinder = 1;
    public const byte Polygon = 2;

    public byte Type;
    public PolygonMsg Footprint;
    public Vector3Msg Dimensions;

    public static string TypeName => "autoware_perception_msgs/msg/Shape";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Number("type", ref Type);
        v.Message("footprint", ref Footprint);
        v.Message("dimensions", ref Dimensions);
    }
}

internal struct AutowareObjectMsg : IMessage
{
    public UuidMsg ObjectId;
    public float ExistenceProbability;
    public Sequence<AutowareClassMsg> Classification;
    public AutowareKinematicsMsg Kinematics;
    public AutowareShapeMsg Shape;

    public static string TypeName => "autoware_perception_msgs/msg/TrackedObject";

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

internal struct AutowareObjectsMsg : IMessage
{
    public HeaderMsg Header;
    public Sequence<AutowareObjectMsg> Objects;

    public static string TypeName => "autoware_perception_msgs/msg/TrackedObjects";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Message("header", ref Header);
        v.Messages("objects", ref Objects);
    }
}
