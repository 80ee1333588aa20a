using System.Globalization;
using System.Text;
using System.Text.Json;
using ExtentTracker.Core.Classification;

namespace ExtentTracker.Lab.Fitting;

/// <summary>Writes a class model as YAML in which each curve is one line under its knots.</summary>
internal static class ClassModelWriter
{
    /// <param name="model">To be written.</param>
    /// <param name="origin">What it was fitted to, for a comment.</param>
    public static string Write(ClassModel model, string origin)
    {
        string[] keys = [.. model.Classes.Select(fitted => Key(fitted.Name))];
        var width = keys.Max(key => key.Length) + 1;
        var text = new StringBuilder();
        Line("# A class model, written by `extent-tracker fit-classes`. docs/classes.md describes the format.");
        Line($"# {string.Concat(origin.Select(c => c is >= ' ' and <= '~' ? c : '?'))}");
        Line($"version: {ClassModelReader.Version}");
        Line("classes:");
        foreach (var (key, (_, size)) in keys.Zip(model.Classes))
        {
            Line($"  {key}: [{Number(size.X, "0.###")}, {Number(size.Y, "0.###")}, {Number(size.Z, "0.###")}]");
        }

        foreach (var (name, table) in ClassModelReader.TableNames.Zip(model.Tables))
        {
            Line($"\n{name}:");
            Line($"  bias: {{{string.Join(", ", keys.Zip(table.Bias, (key, bias) => $"{key}: {Number(bias, "0.00")}"))}}}");
            Array.ForEach(table.Terms, WriteTerm);
        }

        return text.ToString();

        void WriteTerm(Term term)
        {
            var info = FeatureInfo.All[(int)term.Feature];
            Line($"  # {info.Meaning}");
            Line($"  {info.Name}:");
            Line($"    {"at:".PadRight(width + 2)} {Row(term.Knots)}");
            Line("    adds:");
            foreach (var (key, adds) in keys.Zip(term.Adds))
            {
                Line($"      {(key + ":").PadRight(width)} {Row(adds)}");
            }
        }

        void Line(string line) => text.Append(line).Append('\n');
    }

    private static string Key(string name) => name.All(c => char.IsAsciiLetter(c) || c == '_') && name != "null" ? name : $"\"{JsonEncodedText.Encode(name)}\"";

    private static string Number(double value, string format) => value.ToString(format, CultureInfo.InvariantCulture);

    private static string Row(float[] values) => $"[{string.Join(",", values.Select(value => Number(value, "0.00").PadLeft(6)))}]";
}
