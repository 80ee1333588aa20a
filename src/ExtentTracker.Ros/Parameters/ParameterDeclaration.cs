using System.Collections;
using System.Globalization;
using System.Reflection;
using System.Text.Json;
using ExtentTracker.Core;
using ExtentTracker.Core.Dictionaries;
using ExtentTracker.Core.Models;

namespace ExtentTracker.Ros.Parameters;

/// <summary>The numbers are those of <c>rcl_interfaces/ParameterType</c>.</summary>
internal enum ParameterKind : byte
{
    Bool = 1,
    Integer = 2,
    Double = 3,
    String = 4,
    DoubleArray = 8,
    StringArray = 9,
}

/// <summary>One parameter and its place in <see cref="NodeOptions"/>. Its values are bool, long, double, string, double[] or string[].</summary>
internal sealed class ParameterDeclaration
{
    private readonly ParameterAttribute _attribute;
    private readonly PropertyInfo[] _path;
    private readonly Type _element;

    /// <param name="attribute">The declaration.</param>
    /// <param name="path">The properties that lead from <see cref="NodeOptions"/> to the value.</param>
    public ParameterDeclaration(ParameterAttribute attribute, PropertyInfo[] path)
    {
        (_attribute, _path) = (attribute, path);
        Name = attribute.Name.StartsWith('.') ? path[^2].PropertyType.GetCustomAttribute<ParameterGroupAttribute>()!.Name + attribute.Name : attribute.Name;
        var type = path[^1].PropertyType;
        _element = type.GetElementType() ?? type.GenericTypeArguments.FirstOrDefault() ?? type;
        Kind = (_element.IsEnum ? TypeCode.String : Type.GetTypeCode(_element), IsList: _element != type) switch
        {
            (TypeCode.Boolean, false) => ParameterKind.Bool,
            (TypeCode.Int32 or TypeCode.Int64, false) => ParameterKind.Integer,
            (TypeCode.Double, var isList) => isList ? ParameterKind.DoubleArray : ParameterKind.Double,
            (TypeCode.String, var isList) => isList ? ParameterKind.StringArray : ParameterKind.String,
            _ => throw new NotSupportedException($"The parameter {Name} cannot be of type {type}."),
        };
        Choices =
        [
            .. attribute.Choices,
            .. attribute.NamesModel ? ModelKind.All.Select(kind => kind.Name) : [],
            .. _element.IsEnum ? Enum.GetNames(_element).Select(JsonNamingPolicy.SnakeCaseLower.ConvertName) : [],
            .. Name == Presets.Parameter ? Presets.Names : [],
        ];
    }

    public string Name { get; }

    public ParameterKind Kind { get; }

    public string Meaning => _attribute.Meaning;

    public string Unit => _attribute.Unit;

    public double Min => _attribute.Min;

    public double Max => _attribute.Max;

    /// <summary>Empty when any text will do.</summary>
    public IReadOnlyList<string> Choices { get; }

    public bool IsLive => _attribute.Live;

    public object Default => In(new NodeOptions());

    public bool IsList => Kind is ParameterKind.DoubleArray or ParameterKind.StringArray;

    /// <summary>The numbers allowed, in words; empty when all are.</summary>
    public string Range => (double.IsFinite(Min), double.IsFinite(Max)) switch
    {
        (true, true) => FormattableString.Invariant($"{Min} to {Max}"),
        (true, false) => FormattableString.Invariant($"{Min} or more"),
        (false, true) => FormattableString.Invariant($"{Max} or less"),
        _ => "",
    };

    public object In(NodeOptions options)
    {
        var value = _path.Aggregate((object)options, (owner, property) => property.GetValue(owner)!);
        return Kind switch
        {
            ParameterKind.Integer => Convert.ToInt64(value, CultureInfo.InvariantCulture),
            ParameterKind.String => TextOf(value),
            ParameterKind.DoubleArray => ((IEnumerable<double>)value).ToArray(),
            ParameterKind.StringArray => ((IEnumerable)value).Cast<object>().Select(TextOf).ToArray(),
            _ => value,
        };
    }

    /// <summary>A copy of the options with this parameter changed. The value may be typed or text, and a single one stands for a list of one.</summary>
    /// <exception cref="InputException">The value is not allowed.</exception>
    public NodeOptions With(NodeOptions options, object value) => (NodeOptions)Replace(options, _path, Parse(value));

    private static object Replace(object record, ReadOnlySpan<PropertyInfo> path, object value)
    {
        // The method behind a record's `with`.
        var copy = record.GetType().GetMethod("<Clone>$")!.Invoke(record, null)!;
        path[0].SetValue(copy, path.Length == 1 ? value : Replace(path[0].GetValue(record)!, path[1..], value));
        return copy;
    }

    private static string TextOf(object value) => value is Enum or bool
        ? JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString()!)
        : Convert.ToString(value, CultureInfo.InvariantCulture)!.Trim();

    private object Parse(object value)
    {
        var items = value is IEnumerable list and not string ? list.Cast<object>().Select(TextOf) : null;
        if (!IsList)
        {
            return items is null ? ParseOne(TextOf(value)) : throw new InputException($"{Name} takes one value, but is given a list.");
        }

        // Launch files cannot pass an empty list, and pass [""] instead.
        items ??= Kind == ParameterKind.StringArray ? TextOf(value).Split(',', StringSplitOptions.TrimEntries) : [TextOf(value)];
        var parsed = items.Where(item => item.Length > 0).Select(ParseOne).ToArray();
        var typed = Array.CreateInstance(_element, parsed.Length);
        Array.Copy(parsed, typed, parsed.Length);
        return typed;
    }

    private object ParseOne(string text)
    {
        if (Kind == ParameterKind.Bool)
        {
            return YamlValue.TryParseBoolean(text, out var flag) ? flag : throw Refusal("true or false", text);
        }

        return Kind is ParameterKind.String or ParameterKind.StringArray ? ParseText(text) : ParseNumber(text);
    }

    private object ParseText(string text)
    {
        if (Choices.Count == 0)
        {
            return text.Length > 0 || Default is "" ? text : throw Refusal("a name", text);
        }

        var word = _element == typeof(Detectable) && YamlValue.TryParseBoolean(text, out var flag) ? TextOf(flag) : text;
        var choice = Choices.FirstOrDefault(known => known.Equals(word, StringComparison.OrdinalIgnoreCase))
            ?? throw Refusal($"one of {string.Join(", ", Choices)}", text);
        return _element.IsEnum ? Enum.Parse(_element, choice.Replace("_", "", StringComparison.Ordinal), ignoreCase: true) : choice;
    }

    private object ParseNumber(string text)
    {
        if (!YamlValue.TryParseNumber(text, out var number))
        {
            throw Refusal(Kind == ParameterKind.Integer ? "a whole number, in digits only" : "a number such as 1.5, with a decimal point and no unit", text);
        }

        if (number < Min || number > Max)
        {
            throw Refusal($"in the range {Range} {Unit}".TrimEnd(), text);
        }

        return Kind != ParameterKind.Integer || (double.IsInteger(number) && Math.Abs(number) <= int.MaxValue)
            ? Convert.ChangeType(number, _element, CultureInfo.InvariantCulture)
            : throw Refusal("a whole number of at most nine digits", text);
    }

    private InputException Refusal(string allowed, string text) => new($"{Name} must be {allowed}, but is {Spelling.Quote(text)}.");
}
