using System.Runtime.CompilerServices;
using ExtentTracker.Ros.Serialization;

namespace ExtentTracker.Ros.Messages;

/// <summary>A 2 x 2 covariance, row by row.</summary>
[InlineArray(4)]
internal struct Covariance2
{
    private double _first;
}

internal struct PathPointMsg : IMessage
{
    public PoseMsg Pose;
    public Covariance2 Covariance;

    public static string TypeName => "extent_tracker/msg/PathPoint";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Message("pose", ref Pose);
        v.Array<double>("covariance", Covariance);
    }
}

/// <summary>msg/PredictedPath.msg gives each field's meaning.</summary>
internal struct PredictedPathMsg : IMessage
{
    public ulong Id;
    public string? ClassName;
    public Vector3Msg Size;
    public Vector3Msg Velocity;
    public Vector3Msg Acceleration;
    public float TimeToCollision;
    public Sequence<PathPointMsg> Points;

    public static string TypeName => "extent_tracker/msg/PredictedPath";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Number("id", ref Id);
        v.Text("class_name", ref ClassName);
        v.Message("size", ref Size);
        v.Message("velocity", ref Velocity);
        v.Message("acceleration", ref Acceleration);
        v.Number("time_to_collision", ref TimeToCollision);
        v.Messages("points", ref Points);
    }
}

internal struct PredictedPathsMsg : IMessage
{
    public HeaderMsg Header;
    public DurationMsg TimeStep;
    public Sequence<PredictedPathMsg> Paths;

    public static string TypeName => "extent_tracker/msg/PredictedPaths";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Message("header", ref Header);
        v.Message("time_step", ref TimeStep);
        v.Messages("paths", ref Paths);
    }
}
