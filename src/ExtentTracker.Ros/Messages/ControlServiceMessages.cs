using ExtentTracker.Ros.Serialization;

namespace ExtentTracker.Ros.Messages;

/// <summary>It has no field, so rosidl gives it this one.</summary>
internal struct TriggerRequest : IMessage
{
    public byte StructureNeedsAtLeastOneMember;

    public static string TypeName => "std_srvs/srv/Trigger_Request";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct => v.Number("structure_needs_at_least_one_member", ref StructureNeedsAtLeastOneMember);
}

internal struct TriggerResponse : IMessage
{
    public bool Success;
    public string? Message;

    public static string TypeName => "std_srvs/srv/Trigger_Response";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Number("success", ref Success);
        v.Text("message", ref Message);
    }
}

internal struct LoggerLevelMsg : IMessage
{
    public const byte LogLevelUnknown = 0;
    public const byte LogLevelDebug = 10;
    public const byte LogLevelInfo = 20;
    public const byte LogLevelWarn = 30;
    public const byte LogLevelError = 40;
    public const byte LogLevelFatal = 50;

    public string? Name;
    public uint Level;

    public static string TypeName => "rcl_interfaces/msg/LoggerLevel";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Text("name", ref Name);
        v.Number("level", ref Level);
    }
}

internal struct SetLoggerLevelsResultMsg : IMessage
{
    public bool Successful;
    public string? Reason;

    public static string TypeName => "rcl_interfaces/msg/SetLoggerLevelsResult";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Number("successful", ref Successful);
        v.Text("reason", ref Reason);
    }
}

internal struct GetLoggerLevelsRequest : IMessage
{
    public Sequence<string?> Names;

    public static string TypeName => "rcl_interfaces/srv/GetLoggerLevels_Request";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct => v.Texts("names", ref Names);
}

internal struct GetLoggerLevelsResponse : IMessage
{
    public Sequence<LoggerLevelMsg> Levels;

    public static string TypeName => "rcl_interfaces/srv/GetLoggerLevels_Response";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct => v.Messages("levels", ref Levels);
}

internal struct SetLoggerLevelsRequest : IMessage
{
    public Sequence<LoggerLevelMsg> Levels;

    public static string TypeName => "rcl_interfaces/srv/SetLoggerLevels_Request";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct => v.Messages("levels", ref Levels);
}

internal struct SetLoggerLevelsResponse : IMessage
{
    public Sequence<SetLoggerLevelsResultMsg> Results;

    public static string TypeName => "rcl_interfaces/srv/SetLoggerLevels_Response";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct => v.Messages("results", ref Results);
}
