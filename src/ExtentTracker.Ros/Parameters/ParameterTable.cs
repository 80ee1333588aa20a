using System.Reflection;
using ExtentTracker.Core;
using ExtentTracker.Core.Dictionaries;

namespace ExtentTracker.Ros.Parameters;

/// <summary>Every property with a <see cref="ParameterAttribute"/> in <see cref="NodeOptions"/> and the records within it.</summary>
internal static class ParameterTable
{
    /// <summary>In order of declaration.</summary>
    public static IReadOnlyList<ParameterDeclaration> All { get; } = [.. Declared(typeof(NodeOptions), [])];

    /// <summary>Ignores letter case; null when there is no such parameter.</summary>
    public static ParameterDeclaration? Find(string name) =>
        All.FirstOrDefault(parameter => parameter.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    public static ParameterDeclaration Named(string name) => Find(name) ?? throw new InputException(Unknown(name));

    /// <summary>The message for a name that is no parameter's. A right name in the wrong group is the likeliest slip.</summary>
    public static string Unknown(string name)
    {
        var names = All.Select(parameter => parameter.Name).ToList();
        var misplaced = names.FindAll(known => Leaf(known).Equals(Leaf(name), StringComparison.OrdinalIgnoreCase));
        return $"There is no parameter {Spelling.Quote(name)}. Did you mean '{Spelling.Nearest(name, misplaced.Count > 0 ? misplaced : names)}'?";
    }

    private static string Leaf(string name) => name[(name.LastIndexOf('.') + 1)..];

    private static IEnumerable<ParameterDeclaration> Declared(Type record, PropertyInfo[] path) => record
        .GetProperties(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)
        .OrderBy(property => property.MetadataToken)
        .SelectMany(property => property.GetCustomAttribute<ParameterAttribute>() switch
        {
            { } attribute => [new(attribute, [.. path, property])],
            _ when property.CanWrite && property.PropertyType.GetMethod("<Clone>$") is not null => Declared(property.PropertyType, [.. path, property]),
            _ => [],
        });
}
