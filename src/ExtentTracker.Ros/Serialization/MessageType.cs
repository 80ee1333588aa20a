using System.Reflection;
using System.Text.Json;

namespace ExtentTracker.Ros.Serialization;

/// <summary>The description of a message type, taken from its own list of fields.</summary>
internal sealed class MessageType
{
    private readonly Type _declaration;

    private MessageType(string name, IReadOnlyList<FieldType> fields, Type declaration) => (Name, Fields, _declaration) = (name, fields, declaration);

    /// <summary>As in <c>sensor_msgs/msg/PointCloud2</c>.</summary>
    public string Name { get; }

    /// <summary>As in <c>sensor_msgs/PointCloud2</c>: the spelling of .msg files and of ROS 1.</summary>
    public string ShortName => Name.Replace("/msg/", "/", StringComparison.Ordinal);

    public IReadOnlyList<FieldType> Fields { get; }

    /// <summary>Every type that this one contains at any depth, once each, in order of first use.</summary>
    public IEnumerable<MessageType> Dependencies =>
        Fields.Select(member => member.Nested).OfType<MessageType>().SelectMany(type => type.Dependencies.Prepend(type)).Distinct();

    /// <summary>The text of the type's .msg file, without comments.</summary>
    public string Definition => string.Concat(Constants.Concat(Fields.Select(member => member.ToString())).Select(line => line + "\n"));

    /// <summary>The type and its dependencies in MCAP's <c>ros2msg</c> schema encoding.</summary>
    public string Schema => Definition + string.Concat(Dependencies.Select(type => $"{new string('=', 80)}\nMSG: {type.ShortName}\n{type.Definition}"));

    private IEnumerable<string> Constants =>
        from member in _declaration.GetFields(BindingFlags.Public | BindingFlags.Static)
        where member.IsLiteral
        orderby member.MetadataToken
        let declared = new FieldType(JsonNamingPolicy.SnakeCaseUpper.ConvertName(member.Name), KindOf(member.FieldType))
        select FormattableString.Invariant($"{declared}={member.GetRawConstantValue()}");

    public static MessageType Of<T>()
        where T : struct, IMessage => Described<T>.Type;

    /// <summary>The same type as another package declares it, together with the types of its own package that it contains.</summary>
    public MessageType MovedTo(string fromPackage, string toPackage) => new(
        Name.Replace(fromPackage, toPackage, StringComparison.Ordinal),
        [.. Fields.Select(member => member with { Nested = member.Nested?.MovedTo(fromPackage, toPackage) })],
        _declaration);

    public override string ToString() => Name;

    private static ElementKind KindOf(Type type) => type == typeof(Octet) ? ElementKind.Byte : Type.GetTypeCode(type) switch
    {
        TypeCode.Boolean => ElementKind.Bool,
        TypeCode.SByte => ElementKind.Int8,
        TypeCode.Byte => ElementKind.UInt8,
        TypeCode.Int16 => ElementKind.Int16,
        TypeCode.UInt16 => ElementKind.UInt16,
        TypeCode.Int32 => ElementKind.Int32,
        TypeCode.UInt32 => ElementKind.UInt32,
        TypeCode.Int64 => ElementKind.Int64,
        TypeCode.UInt64 => ElementKind.UInt64,
        TypeCode.Single => ElementKind.Float32,
        TypeCode.Double => ElementKind.Float64,
        TypeCode.String => ElementKind.String,
        _ => throw new NotSupportedException($"{type} is not a ROS primitive."),
    };

    private static class Described<T>
        where T : struct, IMessage
    {
        public static readonly MessageType Type = Describe();

        private static MessageType Describe()
        {
            var describer = new Describer([]);
            default(T).Visit(ref describer);
            return new(T.TypeName, describer.Fields, typeof(T));
        }
    }

    private readonly record struct Describer(List<FieldType> Fields) : IFieldVisitor
    {
        public void Number<T>(string name, ref T value)
            where T : unmanaged => Fields.Add(new(name, KindOf(typeof(T))));

        public void Array<T>(string name, scoped Span<T> values)
            where T : unmanaged => Fields.Add(new(name, KindOf(typeof(T)), Multiplicity.Array, values.Length));

        public void Numbers<T>(string name, ref Sequence<T> values, int bound = 0)
            where T : unmanaged => Fields.Add(new(name, KindOf(typeof(T)), SequenceOf(bound), bound));

        public void Bytes(string name, ref Blob value) => Fields.Add(new(name, ElementKind.UInt8, Multiplicity.Sequence));

        public void Text(string name, ref string? value) => Fields.Add(new(name, ElementKind.String));

        public void Text(string name, ref Utf8Text value) => Fields.Add(new(name, ElementKind.String));

        public void Texts(string name, ref Sequence<string?> values) => Fields.Add(new(name, ElementKind.String, Multiplicity.Sequence));

        public void Message<T>(string name, ref T value)
            where T : struct, IMessage => Fields.Add(new(name, ElementKind.Message, Nested: Of<T>()));

        public void Messages<T>(string name, ref Sequence<T> values, int bound = 0)
            where T : struct, IMessage => Fields.Add(new(name, ElementKind.Message, SequenceOf(bound), bound, Of<T>()));

        private static Multiplicity SequenceOf(int bound) => bound > 0 ? Multiplicity.BoundedSequence : Multiplicity.Sequence;
    }
}
