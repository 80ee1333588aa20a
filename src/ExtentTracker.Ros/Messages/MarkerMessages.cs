using ExtentTracker.Ros.Serialization;

namespace ExtentTracker.Ros.Messages;

internal struct CompressedImageMsg : IMessage
{
    public HeaderMsg Header;
    public string? Format;
    public Blob Data;

    public static string TypeName => "sensor_msgs/msg/CompressedImage";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Message("header", ref Header);
        v.Text("format", ref Format);
        v.Bytes("data", ref Data);
    }
}

internal struct UvCoordinateMsg : IMessage
{
    public float U;
    public float V;

    public static string TypeName => "visualization_msgs/msg/UVCoordinate";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Number("u", ref U);
        v.Number("v", ref V);
    }
}

internal struct MeshFileMsg : IMessage
{
    public string? Filename;
    public Blob Data;

    public static string TypeName => "visualization_msgs/msg/MeshFile";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Text("filename", ref Filename);
        v.Bytes("data", ref Data);
    }
}

/// <summary>As on Humble and later; Foxy's differs.</summary>
internal struct MarkerMsg : IMessage
{
    public const int Arrow = 0;
    public const int Cube = 1;
    public const int LineStrip = 4;
    public const int LineList = 5;
    public const int TextViewFacing = 9;
    public const int TriangleList = 11;
    public const int Add = 0;
    public const int Delete = 2;
    public const int Deleteall = 3;

    public HeaderMsg Header;
    public string? Ns;
    public int Id;
    public int Type;
    public int Action;
    public PoseMsg Pose;
    public Vector3Msg Scale;
    public ColorMsg Color;
    public DurationMsg Lifetime;
    public bool FrameLocked;
    public Sequence<PointMsg> Points;
    public Sequence<ColorMsg> Colors;
    public string? TextureResource;
    public CompressedImageMsg Texture;
    public Sequence<UvCoordinateMsg> UvCoordinates;
    public Utf8Text Text;
    public string? MeshResource;
    public MeshFileMsg MeshFile;
    public bool MeshUseEmbeddedMaterials;

    public static string TypeName => "visualization_msgs/msg/Marker";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Message("header", ref Header);
        v.Text("ns", ref Ns);
        v.Number("id", ref Id);
        v.Number("type", ref Type);
        v.Number("action", ref Action);
        v.Message("pose", ref Pose);
        v.Message("scale", ref Scale);
        v.Message("color", ref Color);
        v.Message("lifetime", ref Lifetime);
        v.Number("frame_locked", ref FrameLocked);
        v.Messages("points", ref Points);
        v.Messages("colors", ref Colors);
        v.Text("texture_resource", ref TextureResource);
        v.Message("texture", ref Texture);
        v.Messages("uv_coordinates", ref UvCoordinates);
        v.Text("text", ref Text);
        v.Text("mesh_resource", ref MeshResource);
        v.Message("mesh_file", ref MeshFile);
        v.Number("mesh_use_embedded_materials", ref MeshUseEmbeddedMaterials);
    }
}

internal struct MarkerArrayMsg : IMessage
{
    public Sequence<MarkerMsg> Markers;

    public static string TypeName => "visualization_msgs/msg/MarkerArray";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct => v.Messages("markers", ref Markers);
}
