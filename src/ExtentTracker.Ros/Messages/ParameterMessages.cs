using ExtentTracker.Ros.Serialization;

namespace ExtentTracker.Ros.Messages;

internal struct ParameterValueMsg : IMessage
{
    public byte Type;
    public bool BoolValue;
    public long IntegerValue;
    public double DoubleValue;
    public string? StringValue;
    public Sequence<Octet> ByteArrayValue;
    public Sequence<bool> BoolArrayValue;
    public Sequence<long> IntegerArrayValue;
    public Sequence<double> DoubleArrayValue;
    public Sequence<string?> StringArrayValue;

    public static string TypeName => "rcl_interfaces/msg/ParameterValue";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Number("type", ref Type);
        v.Number("bool_value", ref BoolValue);
        v.Number("integer_value", ref IntegerValue);
        v.Number("double_value", ref DoubleValue);
        v.Text("string_value", ref StringValue);
        v.Numbers("byte_array_value", ref ByteArrayValue);
        v.Numbers("bool_array_value", ref BoolArrayValue);
        v.Numbers("integer_array_value", ref IntegerArrayValue);
        v.Numbers("double_array_value", ref DoubleArrayValue);
        v.Texts("string_array_value", ref StringArrayValue);
    }
}

internal struct ParameterMsg : IMessage
{
    public string? Name;
    public ParameterValueMsg Value;

    public static string TypeName => "rcl_interfaces/msg/Parameter";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Text("name", ref Name);
        v.Message("value", ref Value);
    }
}

internal struct FloatingPointRangeMsg : IMessage
{
    public double FromValue;
    public double ToValue;
    public double Step;

    public static string TypeName => "rcl_interfaces/msg/FloatingPointRange";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Number("from_value", ref FromValue);
        v.Number("to_value", ref ToValue);
        v.Number("step", ref Step);
    }
}

internal struct IntegerRangeMsg : IMessage
{
    public long FromValue;
    public long ToValue;
    public ulong Step;

    public static string TypeName => "rcl_interfaces/msg/IntegerRange";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Number("from_value", ref FromValue);
        v.Number("to_value", ref ToValue);
        v.Number("step", ref Step);
    }
}

internal struct ParameterDescriptorMsg : IMessage
{
    public string? Name;
    public byte Type;
    public string? Description;
    public string? AdditionalConstraints;
    public bool ReadOnly;
    public bool DynamicTyping;
    public Sequence<FloatingPointRangeMsg> FloatingPointRange;
    public Sequence<IntegerRangeMsg> IntegerRange;

    public static string TypeName => "rcl_interfaces/msg/ParameterDescriptor";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Text("name", ref Name);
        v.Number("type", ref Type);
        v.Text("description", ref Description);
        v.Text("additional_constraints", ref AdditionalConstraints);
        v.Number("read_only", ref ReadOnly);
        v.Number("dynamic_typing", ref DynamicTyping);
        v.Messages("floating_point_range", ref FloatingPointRange, bound: 1);
        v.Messages("integer_range", ref IntegerRange, bound: 1);
    }
}

internal struct ParameterEventMsg : IMessage
{
    public TimeMsg Stamp;
    public string? Node;
    public Sequence<ParameterMsg> NewParameters;
    public Sequence<ParameterMsg> ChangedParameters;
    public Sequence<ParameterMsg> DeletedParameters;

    public static string TypeName => "rcl_interfaces/msg/ParameterEvent";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Message("stamp", ref Stamp);
        v.Text("node", ref Node);
        v.Messages("new_parameters", ref NewParameters);
        v.Messages("changed_parameters", ref ChangedParameters);
        v.Messages("deleted_parameters", ref DeletedParameters);
    }
}

internal struct SetParametersResultMsg : IMessage
{
    public bool Successful;
    public string? Reason;

    public static string TypeName => "rcl_interfaces/msg/SetParametersResult";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Number("successful", ref Successful);
        v.Text("reason", ref Reason);
    }
}

internal struct ListParametersResultMsg : IMessage
{
    public Sequence<string?> Names;
    public Sequence<string?> Prefixes;

    public static string TypeName => "rcl_interfaces/msg/ListParametersResult";

    public void Visit<TVisitor>(ref TVisitor v)
        where TVisitor : IFieldVisitor, allows ref struct
    {
        v.Texts("names", ref Names);
        v.Texts("prefixes", ref Prefixes);
    }
}
