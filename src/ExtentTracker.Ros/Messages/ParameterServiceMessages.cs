using ExtentTracker.Ros.Serialization;

namespace ExtentTracker.Ros.Messages;

internal struct DescribeParametersRequest : IMessage
{
    public Sequence<string?> Names;

    public static string TypeName => "rcl_interfaces/srv/DescribeParameters_Request";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct => v.Texts("names", ref Names);
}

internal struct DescribeParametersResponse : IMessage
{
    public Sequence<ParameterDescriptorMsg> Descriptors;

    public static string TypeName => "rcl_interfaces/srv/DescribeParameters_Response";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct => v.Messages("descriptors", ref Descriptors);
}

internal struct GetParameterTypesRequest : IMessage
{
    public Sequence<string?> Names;

    public static string TypeName => "rcl_interfaces/srv/GetParameterTypes_Request";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct => v.Texts("names", ref Names);
}

internal struct GetParameterTypesResponse : IMessage
{
    public Sequence<byte> Types;

    public static string TypeName => "rcl_interfaces/srv/GetParameterTypes_Response";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct => v.Numbers("types", ref Types);
}

internal struct GetParametersRequest : IMessage
{
    public Sequence<string?> Names;

    public static string TypeName => "rcl_interfaces/srv/GetParameters_Request";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct => v.Texts("names", ref Names);
}

internal struct GetParametersResponse : IMessage
{
    public Sequence<ParameterValueMsg> Values;

    public static string TypeName => "rcl_interfaces/srv/GetParameters_Response";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct => v.Messages("values", ref Values);
}

internal struct ListParametersRequest : IMessage
{
    public Sequence<string?> Prefixes;
    public ulong Depth;

    public static string TypeName => "rcl_interfaces/srv/ListParameters_Request";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Texts("prefixes", ref Prefixes);
        v.Number("depth", ref Depth);
    }
}

internal struct ListParametersResponse : IMessage
{
    public ListParametersResultMsg Result;

    public static string TypeName => "rcl_interfaces/srv/ListParameters_Response";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct => v.Message("result", ref Result);
}

internal struct SetParametersRequest : IMessage
{
    public Sequence<ParameterMsg> Parameters;

    public static string TypeName => "rcl_interfaces/srv/SetParameters_Request";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct => v.Messages("parameters", ref Parameters);
}

internal struct SetParametersResponse : IMessage
{
    public Sequence<SetParametersResultMsg> Results;

    public static string TypeName => "rcl_interfaces/srv/SetParameters_Response";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct => v.Messages("results", ref Results);
}

internal struct SetParametersAtomicallyRequest : IMessage
{
    public Sequence<ParameterMsg> Parameters;

    public static string TypeName => "rcl_interfaces/srv/SetParametersAtomically_Request";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct => v.Messages("parameters", ref Parameters);
}

internal struct SetParametersAtomicallyResponse : IMessage
{
    public SetParametersResultMsg Result;

    public static string TypeName => "rcl_interfaces/srv/SetParametersAtomically_Response";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct => v.Message("result", ref Result);
}
