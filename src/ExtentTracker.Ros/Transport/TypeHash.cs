using System.Security.Cryptography;
using System.Text;
using ExtentTracker.Ros.Serialization;

namespace ExtentTracker.Ros.Transport;

/// <summary>The RIHS01 hash of REP 2011, by which ROS 2 names a type's exact definition from Iron on.</summary>
internal static class TypeHash
{
    private const int BoundedStringId = 21;

    public static string Of(MessageType type)
    {
        var referenced = type.Dependencies.OrderBy(dependency => dependency.Name, StringComparer.Ordinal).Select(Describe);
        var text = $$"""{"type_description": {{Describe(type)}}, "referenced_type_descriptions": [{{string.Join(", ", referenced)}}]}""";
        return "RIHS01_" + Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));
    }

    private static string Describe(MessageType type) =>
        $$"""{"type_name": "{{type.Name}}", "fields": [{{string.Join(", ", type.Fields.Select(member => Describe(type, member)))}}]}""";

    private static string Describe(MessageType owner, FieldType member)
    {
        // A bound does not show on the wire, so descriptions leave it out; only the graph's node names have one.
        var bound = owner.Name == "rmw_dds_common/msg/NodeEntitiesInfo" && member.Kind == ElementKind.String ? 256 : 0;
        var id = (bound > 0 ? BoundedStringId : (int)member.Kind) + (int)member.Multiplicity;
        return $$$"""{"name": "{{{member.Name}}}", "type": {"type_id": {{{id}}}, "capacity": {{{member.Length}}}, "string_capacity": {{{bound}}}, "nested_type_name": "{{{member.Nested?.Name}}}"}}""";
    }
}
