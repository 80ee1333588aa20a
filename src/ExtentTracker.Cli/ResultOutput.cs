using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using ExtentTracker.Transports.Hosting;
using Spectre.Console;

namespace ExtentTracker.Cli;

/// <summary>Prints figures on standard output, as a table or as JSON.</summary>
internal static class ResultOutput
{
    private static readonly JsonSerializerOptions Indented = new() { WriteIndented = true };

    public static Option<bool> CreateJsonOption() => new("--json") { Description = "Print JSON instead of a table." };

    public static void WriteJson<T>(T result) => Console.WriteLine(JsonSerializer.Serialize(result, Indented));

    /// <summary>Cells are plain text, never markup. Columns of numbers are aligned right.</summary>
    public static void WriteTable(IReadOnlyList<string> headings, IEnumerable<IReadOnlyList<string>> rows)
    {
        var cells = rows.ToList();
        var table = new Table().Border(TableBorder.Horizontal);
        foreach (var (i, heading) in headings.Index())
        {
            var numeric = cells.All(row => row[i] == Number(null) || double.TryParse(row[i], CultureInfo.InvariantCulture, out _));
            table.AddColumn(new TableColumn(Plain(heading)) { Alignment = numeric ? Justify.Right : Justify.Left, NoWrap = numeric });
        }

        cells.ForEach(row => table.AddRow(row.Select(Plain)));
        var console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Out) });
        if (Console.IsOutputRedirected || console.Profile.Width <= 0)
        {
            console.Profile.Width = 240;
        }

        console.Write(table);
    }

    /// <summary>A count in full, anything else to three decimals, and a dash for no value.</summary>
    public static string Number(double? value) =>
        value is { } number ? number.ToString(double.IsInteger(number) ? "0" : "0.000", CultureInfo.InvariantCulture) : "-";

    private static Text Plain(string text) => new(LogLine.Printable(text));
}
