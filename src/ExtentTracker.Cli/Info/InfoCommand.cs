using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using ExtentTracker.Bags;
using Microsoft.Extensions.Logging;

namespace ExtentTracker.Cli.Info;

internal sealed class InfoCommand : ICommandSource
{
    private const int FormatVersion = 1;
    private static readonly JsonSerializerOptions Indented = new() { WriteIndented = true };

    public Command Create()
    {
        var path = BagArgument.Create();
        var json = new Option<bool>("--json") { Description = "Print JSON instead of a table." };
        var command = new Command("info", "List a bag's topics and how many messages each has.") { path, json };
        command.SetAction(parsed =>
        {
            var warnings = new List<string>();
            using var bag = Bag.Open(parsed.GetRequiredValue(path), Warn, Interruption.Token);
            Console.Out.WriteLine(parsed.GetValue(json) ? AsJson(bag, warnings) : AsTable(bag));

            void Warn(string warning)
            {
                warnings.Add(warning);
                ConsoleLog.Logger.LogWarning("{Warning}", warning);
            }
        });
        return command;
    }

    private static IEnumerable<BagTopic> Sorted(Bag bag) => bag.Topics.OrderBy(topic => topic.Name, StringComparer.Ordinal);

    private static string AsJson(Bag bag, List<string> warnings)
    {
        var description = new
        {
            version = FormatVersion,
            format = bag.Format,
            files = bag.Files,
            start = bag.StartTime / 1e9m,
            duration = (bag.EndTime - bag.StartTime) / 1e9m,
            count = bag.Topics.Sum(topic => topic.Count),
            topics = Sorted(bag).Select(topic => new { name = topic.Name, type = topic.Type, count = topic.Count, encoding = topic.Encoding }),
            warnings,
        };
        return JsonSerializer.Serialize(description, Indented);
    }

    private static string AsTable(Bag bag)
    {
        var culture = CultureInfo.InvariantCulture;
        var start = DateTime.UnixEpoch.AddTicks(bag.StartTime / TimeSpan.NanosecondsPerTick);
        var rows = Sorted(bag).Select(topic => (Name: ConsoleLog.Printable(topic.Name), Type: ConsoleLog.Printable(topic.Type), Count: topic.Count.ToString(culture))).ToList();
        rows.Insert(0, ("Topic", "Type", "Count"));
        var (names, types, counts) = (rows.Max(row => row.Name.Length), rows.Max(row => row.Type.Length), rows.Max(row => row.Count.Length));
        string[] lines =
        [
            $"Bag       {ConsoleLog.Printable(bag.Path)}",
            string.Create(culture, $"Format    {bag.Format}, {bag.Files.Count()} file(s), {bag.Files.Sum(file => new FileInfo(file).Length) / 1e6:0.0} MB"),
            string.Create(culture, $"Start     {start:yyyy-MM-dd HH:mm:ss.fff} UTC"),
            string.Create(culture, $"Duration  {(bag.EndTime - bag.StartTime) / 1e9:0.000} s"),
            string.Create(culture, $"Messages  {bag.Topics.Sum(topic => topic.Count)}"),
            "",
            .. rows.Select(row => $"{row.Name.PadRight(names)}  {row.Type.PadRight(types)}  {row.Count.PadLeft(counts)}"),
        ];
        return string.Join('\n', lines);
    }
}
