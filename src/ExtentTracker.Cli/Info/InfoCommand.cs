using System.CommandLine;
using System.Globalization;
using ExtentTracker.Bags;
using ExtentTracker.Bags.Storage;
using ExtentTracker.Transports.Hosting;
using Microsoft.Extensions.Logging;

namespace ExtentTracker.Cli.Info;

internal sealed class InfoCommand : ICommandSource
{
    private const int FormatVersion = 1;

    public Command Create()
    {
        var path = BagArgument.Create();
        var json = ResultOutput.CreateJsonOption();
        var command = new Command("info", "List a bag's topics and how many messages each has.") { path, json };
        command.SetAction(parsed =>
        {
            var warnings = new List<string>();
            using var bag = Bag.Open(parsed.GetRequiredValue(path), Warn, Interruption.Token);
            if (parsed.GetValue(json))
            {
                WriteJson(bag, warnings);
            }
            else
            {
                WriteTable(bag);
            }

            void Warn(string warning)
            {
                warnings.Add(warning);
                ConsoleLog.Logger.LogWarning("{Warning}", warning);
            }
        });
        return command;
    }

    private static IEnumerable<BagTopic> Sorted(Bag bag) => bag.Topics.OrderBy(topic => topic.Name, StringComparer.Ordinal);

    private static void WriteJson(Bag bag, List<string> warnings)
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
        ResultOutput.WriteJson(description);
    }

    private static void WriteTable(Bag bag)
    {
        var start = DateTime.UnixEpoch.AddTicks(bag.StartTime / TimeSpan.NanosecondsPerTick);
        Console.WriteLine(string.Create(CultureInfo.InvariantCulture, $"""
            Bag       {LogLine.Printable(bag.Path)}
            Format    {bag.Format}, {bag.Files.Count()} file(s)
            Start     {start:yyyy-MM-dd HH:mm:ss.fff} UTC
            Duration  {(bag.EndTime - bag.StartTime) / 1e9:0.000} s
            Messages  {bag.Topics.Sum(topic => topic.Count)}
            """));
        ResultOutput.WriteTable(["Topic", "Type", "Count"], Sorted(bag).Select(topic => new[] { topic.Name, topic.Type, ResultOutput.Number(topic.Count) }));
    }
}
