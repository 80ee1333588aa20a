using ExtentTracker.Ros.Serialization;

namespace ExtentTracker.Ros.Messages;

internal struct LogMsg : IMessage
{
    public const byte Debug = 10;
    public const byte Info = 20;
    public const byte Warn = 30;
    public const byte Error = 40;
    public const byte Fatal = 50;

    public TimeMsg Stamp;
    public byte Level;
    public string? Name;
    public string? Msg;
    public string? File;
    public string? Function;
    public uint Line;

    public static string TypeName => "rcl_interfaces/msg/Log";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Message("stamp", ref Stamp);
        v.Number("level", ref Level);
        v.Text("name", ref Name);
        v.Text("msg", ref Msg);
        v.Text("file", ref File);
        v.Text("function", ref Function);
        v.Number("line", ref Line);
    }
}
