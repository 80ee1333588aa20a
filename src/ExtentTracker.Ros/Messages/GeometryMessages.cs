using System.Runtime.CompilerServices;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Ros.Serialization;

namespace ExtentTracker.Ros.Messages;

internal struct PointMsg(double x, double y, double z) : IMessage
{
    public double X = x;
    public double Y = y;
    public double Z = z;

    public static string TypeName => "geometry_msgs/msg/Point";

    public static int PackedFieldSize => sizeof(double);

    public static implicit operator PointMsg(Vec3 v) => new(v.X, v.Y, v.Z);

    public readonly Vec3 ToVec3() => new(X, Y, Z);

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Number("x", ref X);
        v.Number("y", ref Y);
        v.Number("z", ref Z);
    }
}

internal struct Vector3Msg(double x, double y, double z) : IMessage
{
    public double X = x;
    public double Y = y;
    public double Z = z;

    public static string TypeName => "geometry_msgs/msg/Vector3";

    public static int PackedFieldSize => sizeof(double);

    public static implicit operator Vector3Msg(Vec3 v) => new(v.X, v.Y, v.Z);

    public readonly Vec3 ToVec3() => new(X, Y, Z);

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Number("x", ref X);
        v.Number("y", ref Y);
        v.Number("z", ref Z);
    }
}

internal struct QuaternionMsg(double x, double y, double z, double w) : IMessage
{
    public double X = x;
    public double Y = y;
    public double Z = z;
    public double W = w;

    public static string TypeName => "geometry_msgs/msg/Quaternion";

    public static int PackedFieldSize => sizeof(double);

    public static implicit operator QuaternionMsg(Quat q) => new(q.X, q.Y, q.Z, q.W);

    public readonly Quat ToQuat() => new(X, Y, Z, W);

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Number("x", ref X);
        v.Number("y", ref Y);
        v.Number("z", ref Z);
        v.Number("w", ref W);
    }
}

internal struct PoseMsg(PointMsg position, QuaternionMsg orientation) : IMessage
{
    public PointMsg Position = position;
    public QuaternionMsg Orientation = orientation;

    public static string TypeName => "geometry_msgs/msg/Pose";

    public static int PackedFieldSize => sizeof(double);

    public static implicit operator PoseMsg(Pose pose) => new(pose.Position, pose.Orientation);

    public readonly Pose ToPose() => new(Position.ToVec3(), Orientation.ToQuat());

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Message("position", ref Position);
        v.Message("orientation", ref Orientation);
    }
}

internal struct TwistMsg(Vector3Msg linear, Vector3Msg angular) : IMessage
{
    public Vector3Msg Linear = linear;
    public Vector3Msg Angular = angular;

    public static string TypeName => "geometry_msgs/msg/Twist";

    public static int PackedFieldSize => sizeof(double);

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Message("linear", ref Linear);
        v.Message("angular", ref Angular);
    }
}

/// <summary>A row-major covariance of x, y, z and the rotations about those axes.</summary>
[InlineArray(36)]
internal struct Covariance6
{
    private double _first;
}

internal struct PoseWithCovarianceMsg : IMessage
{
    public PoseMsg Pose;
    public Covariance6 Covariance;

    public static string TypeName => "geometry_msgs/msg/PoseWithCovariance";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Message("pose", ref Pose);
        v.Array<double>("covariance", Covariance);
    }
}

internal struct TwistWithCovarianceMsg : IMessage
{
    public TwistMsg Twist;
    public Covariance6 Covariance;

    public static string TypeName => "geometry_msgs/msg/TwistWithCovariance";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Message("twist", ref Twist);
        v.Array<double>("covariance", Covariance);
    }
}
