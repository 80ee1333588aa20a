using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Parameters;

namespace ExtentTracker.Ros.Hosting;

/// <summary>Parameters and their declarations in the form of rcl_interfaces.</summary>
internal static class ParameterValues
{
    // The members of rcl_interfaces/ParameterType that none of our parameters has, but that a client may send.
    private const byte BoolArray = 6;
    private const byte IntegerArray = 7;

    public static ParameterValueMsg ToMessage(object? value) => value switch
    {
        bool flag => new() { Type = (byte)ParameterKind.Bool, BoolValue = flag },
        long integer => new() { Type = (byte)ParameterKind.Integer, IntegerValue = integer },
        double number => new() { Type = (byte)ParameterKind.Double, DoubleValue = number },
        string text => new() { Type = (byte)ParameterKind.String, StringValue = text },
        double[] numbers => new() { Type = (byte)ParameterKind.DoubleArray, DoubleArrayValue = new(numbers) },
        string[] texts => new() { Type = (byte)ParameterKind.StringArray, StringArrayValue = new(texts) },
        _ => default,
    };

    /// <summary>Null for a value that is not set, or of a type that no parameter has.</summary>
    public static object? FromMessage(in ParameterValueMsg value) => value.Type switch
    {
        (byte)ParameterKind.Bool => value.BoolValue,
        (byte)ParameterKind.Integer => value.IntegerValue,
        (byte)ParameterKind.Double => value.DoubleValue,
        (byte)ParameterKind.String => value.StringValue ?? "",
        (byte)ParameterKind.DoubleArray => value.DoubleArrayValue.Span.ToArray(),
        (byte)ParameterKind.StringArray => Array.ConvertAll(value.StringArrayValue.Span.ToArray(), text => text ?? ""),
        IntegerArray => Array.ConvertAll(value.IntegerArrayValue.Span.ToArray(), integer => (double)integer),

        // 'ros2 param set' sends [] as an array of bools.
        BoolArray when value.BoolArrayValue.Count == 0 => Array.Empty<string>(),
        _ => null,
    };

    public static ParameterDescriptorMsg Describe(ParameterDeclaration declared)
    {
        var descriptor = new ParameterDescriptorMsg
        {
            Name = declared.Name,
            Type = (byte)declared.Kind,
            Description = declared.Unit.Length > 0 ? $"{declared.Meaning} [{declared.Unit}]" : declared.Meaning,
            AdditionalConstraints = declared.Choices.Any() ? "one of: " + string.Join(", ", declared.Choices) : "",
            ReadOnly = !declared.IsLive,
        };
        var isBounded = double.IsFinite(declared.Min) || double.IsFinite(declared.Max);
        if (isBounded && declared.Kind == ParameterKind.Integer)
        {
            descriptor.IntegerRange.Add(new() { FromValue = long.CreateSaturating(declared.Min), ToValue = long.CreateSaturating(declared.Max), Step = 1 });
        }
        else if (isBounded && declared.Kind == ParameterKind.Double)
        {
            descriptor.FloatingPointRange.Add(new() { FromValue = declared.Min, ToValue = declared.Max });
        }

        return descriptor;
    }
}
