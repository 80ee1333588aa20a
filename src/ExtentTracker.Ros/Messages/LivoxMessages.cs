using System.Runtime.CompilerServices;
using ExtentTracker.Ros.Serialization;

namespace ExtentTracker.Ros.Messages;

/// <summary>Each of Livox's drivers defines the same two messages, in a package of its own.</summary>
internal interface ILivoxDriver
{
    static abstract string Package { get; }
}

/// <summary>For the Mid-360 and the HAP, on ROS 1 and ROS 2.</summary>
internal readonly struct LivoxDriver2 : ILivoxDriver
{
    public static string Package => "livox_ros_driver2";
}

/// <summary>For the Mid-40, Mid-70, Horizon and Avia, on ROS 2.</summary>
internal readonly struct LivoxRos2Driver : ILivoxDriver
{
    public static string Package => "livox_interfaces";
}

/// <summary>For the same sensors, on ROS 1.</summary>
internal readonly struct LivoxRos1Driver : ILivoxDriver
{
    public static string Package => "livox_ros_driver";
}

internal struct LivoxPointMsg<TDriver> : IMessage
    where TDriver : ILivoxDriver
{
    /// <summary>After the first point, ns.</summary>
    public uint OffsetTime;
    public float X;
    public float Y;
    public float Z;
    public byte Reflectivity;
    public byte Tag;
    public byte Line;

    public static string TypeName { get; } = $"{TDriver.Package}/msg/CustomPoint";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Number("offset_time", ref OffsetTime);
        v.Number("x", ref X);
        v.Number("y", ref Y);
        v.Number("z", ref Z);
        v.Number("reflectivity", ref Reflectivity);
        v.Number("tag", ref Tag);
        v.Number("line", ref Line);
    }
}

internal struct LivoxScanMsg<TDriver> : IMessage
    where TDriver : ILivoxDriver
{
    public HeaderMsg Header;

    /// <summary>The first point's time on the sensor's clock, ns. The drivers stamp the header with it too.</summary>
    public ulong Timebase;
    public uint PointNum;
    public byte LidarId;
    public InlineArray3<byte> Reserved;
    public Sequence<LivoxPointMsg<TDriver>> Points;

    public static string TypeName { get; } = $"{TDriver.Package}/msg/CustomMsg";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Message("header", ref Header);
        v.Number("timebase", ref Timebase);
        v.Number("point_num", ref PointNum);
        v.Number("lidar_id", ref LidarId);
        v.Array<byte>("rsvd", Reserved);
        v.Messages("points", ref Points);
    }
}
