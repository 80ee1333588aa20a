using System.Collections;
using System.CommandLine;
using System.Globalization;
using ExtentTracker.Core;
using ExtentTracker.Ros.Parameters;

namespace ExtentTracker.Cli.Parameters;

/// <summary><c>parameters [WORD]</c>: lists the parameters with their values and meanings.</summary>
internal sealed class ParametersCommand : ICommandSource
{
    private const int FormatVersion = 1;

    public Command Create()
    {
        var word = new Argument<string>("WORD") { Description = "List only those with this in their name or meaning.", Arity = ArgumentArity.ZeroOrOne };
        var preset = new Option<string>("--preset") { Description = "Show the values of this preset in place of the defaults." };
        preset.AcceptOnlyFromAmong([.. Presets.Names]);
        var json = ResultOutput.CreateJsonOption();
        var command = new Command("parameters", "List the parameters, with their defaults and meanings.") { word, preset, json };
        command.SetAction(parsed =>
        {
            var values = new ParameterSet();
            values.Set(Presets.Parameter, parsed.GetValue(preset) ?? values.Options.Preset);
            var listed = Matching(parsed.GetValue(word) ?? "");
            if (parsed.GetValue(json))
            {
                WriteJson(listed, values.Options);
            }
            else
            {
                listed.ForEach(parameter => Write(parameter, values.Options));
            }
        });
        return command;
    }

    private static List<ParameterDeclaration> Matching(string word)
    {
        var found = ParameterTable.All.Where(parameter => $"{parameter.Name} {parameter.Meaning}".Contains(word, StringComparison.OrdinalIgnoreCase)).ToList();
        return found.Count > 0 ? found : throw new InputException(ParameterTable.Unknown(word));
    }

    // Two lines each, since a table with sentences in it fits no terminal. The first is what -p takes.
    private static void Write(ParameterDeclaration parameter, NodeOptions options)
    {
        string[] facts = [$"{parameter.Range} {parameter.Unit}".Trim(), string.Join(", ", parameter.Choices), parameter.IsLive ? "live" : ""];
        var note = string.Join("; ", facts.Where(fact => fact.Length > 0));
        Console.WriteLine($"{parameter.Name}:={TextOf(parameter.In(options))}{(note.Length > 0 ? $"  ({note})" : "")}");
        Console.WriteLine($"    {parameter.Meaning}");
    }

    private static string TextOf(object value) => value switch
    {
        string text => text,
        bool flag => flag ? "true" : "false",
        IEnumerable list => $"[{string.Join(',', list.Cast<object>().Select(TextOf))}]",
        _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
    };

    private static void WriteJson(List<ParameterDeclaration> listed, NodeOptions options) => ResultOutput.WriteJson(new
    {
        version = FormatVersion,
        parameters = listed.Select(parameter => new
        {
            name = parameter.Name,
            value = parameter.In(options),
            unit = parameter.Unit,
            min = double.IsFinite(parameter.Min) ? parameter.Min : (double?)null,
            max = double.IsFinite(parameter.Max) ? parameter.Max : (double?)null,
            choices = parameter.Choices,
            live = parameter.IsLive,
            meaning = parameter.Meaning,
        }),
    });
}
