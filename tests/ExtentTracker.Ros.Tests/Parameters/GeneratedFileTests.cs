using System.Collections;
using System.Globalization;
using System.Reflection;
using System.Text;
using ExtentTracker.Ros.Health;
using ExtentTracker.Ros.Parameters;
using ExtentTracker.Tests;

namespace ExtentTracker.Ros.Tests.Parameters;

/// <summary>Files that repeat the declarations. With EXTENT_TRACKER_REWRITE=1, these tests bring them up to date.</summary>
public class GeneratedFileTests
{
    private static readonly IGrouping<string, ParameterDeclaration>[] Groups =
        [.. ParameterTable.All.GroupBy(parameter => parameter.Name.Contains('.', StringComparison.Ordinal) ? parameter.Name.Split('.')[0] : "")];

    [Fact]
    public void The_default_parameter_file_is_current()
    {
        var text = new StringBuilder("/**:\n  ros__parameters:\n");
        foreach (var group in Groups)
        {
            var indent = group.Key == "" ? "    " : "      ";
            text.Append(group.Key == "" ? "" : $"\n    {group.Key}:\n");
            foreach (var parameter in group)
            {
                var facts = string.Join("; ", new[] { $"{Allowed(parameter)} {parameter.Unit}".Trim(), parameter.IsLive ? "live" : "" }.Where(fact => fact != ""));

                // ROS 2 cannot tell the type of an empty list.
                var value = Yaml(parameter.Default is Array { Length: 0 } ? new[] { "" } : parameter.Default);
                text.Append(CultureInfo.InvariantCulture, $"{indent}# {parameter.Meaning}{(facts == "" ? "" : $" ({facts})")}\n{indent}{parameter.Name.Split('.')[^1]}: {value}\n");
            }
        }

        AssertEndsWith("config/default.yaml", "/**:", text.ToString());
    }

    [Fact]
    public void The_parameter_tables_are_current() => AssertEndsWith("docs/parameters.md", "## General", string.Join("\n", Groups.Select(group =>
        $"## {(group.Key == "" ? "General" : $"`{group.Key}`")}\n\n| parameter | type | default | unit | allowed | live | meaning |\n| --- | --- | --- | --- | --- | --- | --- |\n"
        + string.Concat(group.Select(parameter =>
            $"| `{parameter.Name}` | {TypeOf(parameter)} | `{Yaml(parameter.Default)}` | {parameter.Unit} | {Allowed(parameter)} | {(parameter.IsLive ? "yes" : "")} | {parameter.Meaning} |\n")))));

    [Fact]
    public void Every_warning_is_on_the_troubleshooting_page_with_its_cause_and_cure()
    {
        var warnings = Directory.GetFiles(AppContext.BaseDirectory, "ExtentTracker.*.dll")
            .Where(file => !file.EndsWith(".Tests.dll", StringComparison.Ordinal))
            .SelectMany(file => Assembly.LoadFrom(file).GetTypes())
            .SelectMany(type => type.GetFields(BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic))
            .Where(field => field.FieldType == typeof(Warning))
            .Select(field => (Warning)field.GetValue(null))
            .ToList();
        Assert.Contains(KnownWarnings.NoTransform, warnings);
        Assert.Distinct(warnings.Select(warning => warning.Id));
        AssertEndsWith("docs/troubleshooting.md", "| warning |", "| warning | cause | cure |\n| --- | --- | --- |\n"
            + string.Concat(warnings.OrderBy(warning => warning.Id, StringComparer.Ordinal).Select(warning => $"| `{warning.Id}` | {warning.Cause} | {warning.Cure} |\n")));
    }

    private static string Allowed(ParameterDeclaration parameter) => parameter.Range + string.Join(", ", parameter.Choices);

    private static string TypeOf(ParameterDeclaration parameter) => parameter.Kind.ToString().Replace("Array", "[]", StringComparison.Ordinal).ToLowerInvariant();

    private static string Yaml(object value) => value switch
    {
        string text => $"\"{text}\"",
        bool flag => flag ? "true" : "false",
        double number => number.ToString(double.IsInteger(number) ? "0.0" : "R", CultureInfo.InvariantCulture),
        IEnumerable list => $"[{string.Join(", ", list.Cast<object>().Select(Yaml))}]",
        _ => Convert.ToString(value, CultureInfo.InvariantCulture),
    };

    /// <summary>What comes before the line that starts so is written by hand.</summary>
    private static void AssertEndsWith(string file, string start, string generated)
    {
        var path = Path.Combine(TestData.Checkout, file);
        var text = File.ReadAllText(path);
        var current = text[..(text.LastIndexOf("\n" + start, StringComparison.Ordinal) + 1)] + generated;
        if (Environment.GetEnvironmentVariable("EXTENT_TRACKER_REWRITE") == "1")
        {
            File.WriteAllText(path, text = current);
        }

        Assert.True(text == current, $"{file} is out of date. Run: EXTENT_TRACKER_REWRITE=1 dotnet test tests/ExtentTracker.Ros.Tests --filter GeneratedFileTests");
    }
}
