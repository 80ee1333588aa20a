using ExtentTracker.Ros.Serialization;

namespace ExtentTracker.Ros.Messages;

internal struct KeyValueMsg : IMessage
{
    public string? Key;
    public Utf8Text Value;

    public static string TypeName => "diagnostic_msgs/msg/KeyValue";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Text("key", ref Key);
        v.Text("value", ref Value);
    }
}

internal struct DiagnosticStatusMsg : IMessage
{
    public const Octet Ok = 0;
    public const Octet Warn = (Octet)1;
    public const Octet Error = (Octet)2;
    public const Octet Stale = (Octet)3;

    public Octet Level;
    public string? Name;
    public string? Message;
    public string? HardwareId;
    public Sequence<KeyValueMsg> Values;

    public static string TypeName => "diagnostic_msgs/msg/DiagnosticStatus";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Number("level", ref Level);
        v.Text("name", ref Name);
        v.Text("message", ref Message);
        v.Text("hardware_id", ref HardwareId);
        v.Messages("values", ref Values);
    }
}

internal struct DiagnosticArrayMsg : IMessage
{
    public HeaderMsg Header;
    public Sequence<DiagnosticStatusMsg> Status;

    public static string TypeName => "diagnostic_msgs/msg/DiagnosticArray";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Message("header", ref Header);
        v.Messages("status", ref Status);
    }
}
