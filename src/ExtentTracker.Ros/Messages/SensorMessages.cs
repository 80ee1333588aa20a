using ExtentTracker.Ros.Serialization;

namespace ExtentTracker.Ros.Messages;

internal struct PointFieldMsg(string? name, uint offset, byte datatype, uint count) : IMessage
{
    public const byte Int8 = 1;
    public const byte Uint8 = 2;
    public const byte Int16 = 3;
    public const byte Uint16 = 4;
    public const byte Int32 = 5;
    public const byte Uint32 = 6;
    public const byte Float32 = 7;
    public const byte Float64 = 8;

    public string? Name = name;
    public uint Offset = offset;
    public byte Datatype = datatype;
    public uint Count = count;

    public static string TypeName => "sensor_msgs/msg/PointField";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Text("name", ref Name);
        v.Number("offset", ref Offset);
        v.Number("datatype", ref Datatype);
        v.Number("count", ref Count);
    }
}

internal struct PointCloud2Msg : IMessage
{
    public HeaderMsg Header;
    public uint Height;
    public uint Width;
    public Sequence<PointFieldMsg> Fields;
    public bool IsBigendian;
    public uint PointStep;
    public uint RowStep;
    public Blob Data;
    public bool IsDense;

    public static string TypeName => "sensor_msgs/msg/PointCloud2";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Message("header", ref Header);
        v.Number("height", ref Height);
        v.Number("width", ref Width);
        v.Messages("fields", ref Fields);
        v.Number("is_bigendian", ref IsBigendian);
        v.Number("point_step", ref PointStep);
        v.Number("row_step", ref RowStep);
        v.Bytes("data", ref Data);
        v.Number("is_dense", ref IsDense);
    }
}

internal struct LaserScanMsg : IMessage
{
    public HeaderMsg Header;
    public float AngleMin;
    public float AngleMax;
    public float AngleIncrement;
    public float TimeIncrement;
    public float ScanTime;
    public float RangeMin;
    public float RangeMax;
    public Sequence<float> Ranges;
    public Sequence<float> Intensities;

    public static string TypeName => "sensor_msgs/msg/LaserScan";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Message("header", ref Header);
        v.Number("angle_min", ref AngleMin);
        v.Number("angle_max", ref AngleMax);
        v.Number("angle_increment", ref AngleIncrement);
        v.Number("time_increment", ref TimeIncrement);
        v.Number("scan_time", ref ScanTime);
        v.Number("range_min", ref RangeMin);
        v.Number("range_max", ref RangeMax);
        v.Numbers("ranges", ref Ranges);
        v.Numbers("intensities", ref Intensities);
    }
}

internal struct RadarReturnMsg(float range, float azimuth, float elevation, float dopplerVelocity, float amplitude) : IMessage
{
    public float Range = range;
    public float Azimuth = azimuth;
    public float Elevation = elevation;
    public float DopplerVelocity = dopplerVelocity;
    public float Amplitude = amplitude;

    public static string TypeName => "radar_msgs/msg/RadarReturn";

    public static int PackedFieldSize => sizeof(float);

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Number("range", ref Range);
        v.Number("azimuth", ref Azimuth);
        v.Number("elevation", ref Elevation);
        v.Number("doppler_velocity", ref DopplerVelocity);
        v.Number("amplitude", ref Amplitude);
    }
}

internal struct RadarScanMsg : IMessage
{
    public HeaderMsg Header;
    public Sequence<RadarReturnMsg> Returns;

    public static string TypeName => "radar_msgs/msg/RadarScan";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Message("header", ref Header);
        v.Messages("returns", ref Returns);
    }
}
