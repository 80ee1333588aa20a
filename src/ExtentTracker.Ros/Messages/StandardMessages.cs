using ExtentTracker.Ros.Serialization;

namespace ExtentTracker.Ros.Messages;

internal struct TimeMsg(int sec, uint nanosec) : IMessage
{
    public int Sec = sec;
    public uint Nanosec = nanosec;

    public static string TypeName => "builtin_interfaces/msg/Time";

    public readonly long Nanoseconds => Sec * 1_000_000_000L + Nanosec;

    public static TimeMsg FromNanoseconds(long nanoseconds)
    {
        var (whole, rest) = Math.DivRem(nanoseconds, 1_000_000_000);
        return rest < 0 ? new((int)whole - 1, (uint)(rest + 1_000_000_000)) : new((int)whole, (uint)rest);
    }

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Number("sec", ref Sec);
        v.Number("nanosec", ref Nanosec);
    }
}

internal struct DurationMsg(int sec, uint nanosec) : IMessage
{
    public int Sec = sec;
    public uint Nanosec = nanosec;

    public static string TypeName => "builtin_interfaces/msg/Duration";

    public static DurationMsg FromSeconds(double seconds) => new((int)seconds, (uint)Math.Min(Math.Round(seconds % 1 * 1e9), 999_999_999));

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Number("sec", ref Sec);
        v.Number("nanosec", ref Nanosec);
    }
}

internal struct HeaderMsg(TimeMsg stamp, string? frameId) : IMessage
{
    public TimeMsg Stamp = stamp;
    public string? FrameId = frameId;

    public static string TypeName => "std_msgs/msg/Header";

    public static bool HasRos1Sequence => true;

    public static HeaderMsg At(long nanoseconds, string frameId) => new(TimeMsg.FromNanoseconds(nanoseconds), frameId);

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Message("stamp", ref Stamp);
        v.Text("frame_id", ref FrameId);
    }
}

internal struct ColorMsg(float r, float g, float b, float a) : IMessage
{
    public float R = r;
    public float G = g;
    public float B = b;
    public float A = a;

    public static string TypeName => "std_msgs/msg/ColorRGBA";

    public static int PackedFieldSize => sizeof(float);

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Number("r", ref R);
        v.Number("g", ref G);
        v.Number("b", ref B);
        v.Number("a", ref A);
    }
}

internal struct ClockMsg(TimeMsg clock) : IMessage
{
    public TimeMsg Clock = clock;

    public static string TypeName => "rosgraph_msgs/msg/Clock";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct => v.Message("clock", ref Clock);
}
