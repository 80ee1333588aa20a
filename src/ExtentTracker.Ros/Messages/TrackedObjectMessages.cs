using System.Runtime.CompilerServices;
using ExtentTracker.Ros.Serialization;

namespace ExtentTracker.Ros.Messages;

/// <summary>The vertices of one triangle.</summary>
[InlineArray(3)]
internal struct TriangleIndices
{
    private uint _first;
}

internal struct MeshTriangleMsg : IMessage
{
    public TriangleIndices VertexIndices;

    public static string TypeName => "shape_msgs/msg/MeshTriangle";

    public static int PackedFieldSize => sizeof(uint);

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct => v.Array<uint>("vertex_indices", VertexIndices);
}

internal struct MeshMsg : IMessage
{
    public Sequence<MeshTriangleMsg> Triangles;
    public Sequence<PointMsg> Vertices;

    public static string TypeName => "shape_msgs/msg/Mesh";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Messages("triangles", ref Triangles);
        v.Messages("vertices", ref Vertices);
    }
}

/// <summary>msg/TrackedObject.msg gives each field's meaning.</summary>
internal struct TrackedObjectMsg : IMessage
{
    public const byte ModeVista = 0;
    public const byte ModeAction = 1;
    public const byte ModePersonal = 2;

    public ulong Id;
    public float ExistenceProbability;
    public string? ClassName;
    public Sequence<float> ClassProbabilities;
    public PoseWithCovarianceMsg Pose;
    public TwistWithCovarianceMsg Twist;
    public bool IsStationary;
    public bool IsFrontKnown;
    public Vector3Msg Size;
    public Sequence<PointMsg> Footprint;
    public MeshMsg Mesh;
    public Sequence<float> MeshDeviations;
    public byte Mode;
    public string? Model;
    public float Relevance;

    public static string TypeName => "extent_tracker/msg/TrackedObject";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Number("id", ref Id);
        v.Number("existence_probability", ref ExistenceProbability);
        v.Text("class_name", ref ClassName);
        v.Numbers("class_probabilities", ref ClassProbabilities);
        v.Message("pose", ref Pose);
        v.Message("twist", ref Twist);
        v.Number("is_stationary", ref IsStationary);
        v.Number("is_front_known", ref IsFrontKnown);
        v.Message("size", ref Size);
        v.Messages("footprint", ref Footprint);
        v.Message("mesh", ref Mesh);
        v.Numbers("mesh_deviations", ref MeshDeviations);
        v.Number("mode", ref Mode);
        v.Text("model", ref Model);
        v.Number("relevance", ref Relevance);
    }
}

internal struct TrackedObjectsMsg : IMessage
{
    public HeaderMsg Header;
    public Sequence<string?> ClassNames;
    public Sequence<TrackedObjectMsg> Objects;

    public static string TypeName => "extent_tracker/msg/TrackedObjects";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Message("header", ref Header);
        v.Texts("class_names", ref ClassNames);
        v.Messages("objects", ref Objects);
    }
}
