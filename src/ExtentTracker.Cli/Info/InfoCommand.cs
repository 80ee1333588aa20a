using System.CommandLine;
using System.Globalization;
using ExtentTracker.Bags;
using ExtentTracker.Bags.Replaying;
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
        var rate = BagArgument.CreateRateOption();
        var json = ResultOutput.CreateJsonOption();
        var command = new Command("info", "Describe a bag: its topics, its scans, its tf tree, and what replay would choose.") { path, rate, json };
        command.SetAction(parsed =>
        {
            var warnings = new List<string>();
            using var bag = Bag.Open(parsed.GetRequiredValue(path), parsed.GetValue(rate), Warn, Interruption.Token);
            var contents = BagContents.Of(bag);
            if (parsed.GetValue(json))
            {
                WriteJson(bag, contents, warnings);
            }
            else
            {
                WriteTable(bag);
                WriteScans(contents.Sensors);
                WriteSection("Frames", contents.Frames.Count > 0 ? FrameTree.Draw(contents.Frames) : ["The bag has no tf."]);
                WriteSection("Replay", contents.Refusal is { } refusal ? [refusal] : contents.Choices);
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

    private static void WriteJson(Bag bag, BagContents contents, List<string> warnings)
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
            sensors = contents.Sensors.Select(sensor => new
            {
                topic = sensor.Topic.Name,
                kind = KindOf(sensor),
                frame = sensor.Frame,
                rate = double.IsNaN(sensor.Rate) ? (double?)null : Math.Round(sensor.Rate, 3),
                points = sensor.Points,
                fields = sensor.Fields.Select(field => new { name = field.Name, type = field.Type }),
                fault = sensor.Fault,
            }),
            frames = contents.Frames.Select(link => new { name = link.Frame, parent = link.Parent, @static = link.IsStatic, moves = link.Moves }),
            replay = new { choices = contents.Choices, parameters = contents.Parameters, refusal = contents.Refusal },
            warnings,
        };
        ResultOutput.WriteJson(description);
    }

    private static string KindOf(SensorSample sensor) => sensor.IsRadar ? "radar" : sensor.Returns.IsPlanar ? "planar lidar" : "lidar";

    private static void WriteScans(IReadOnlyList<SensorSample> sensors)
    {
        if (sensors.Count > 0)
        {
            ResultOutput.WriteTable(["Scans", "Kind", "Frame", "Hz", "Points", "Fields"], sensors.Select(sensor => new[]
            {
                sensor.Topic.Name,
                KindOf(sensor),
                sensor.Frame,
                double.IsNaN(sensor.Rate) ? ResultOutput.Number(null) : sensor.Rate.ToString("0.0", CultureInfo.InvariantCulture),
                ResultOutput.Number(sensor.Points),
                sensor.Fault is { } fault ? $"unusable: {fault}" : string.Join(", ", sensor.Fields.Select(field => $"{field.Name} {field.Type}")),
            }));
        }
    }

    private static void WriteSection(string title, IEnumerable<string> lines)
    {
        Console.WriteLine(title);
        foreach (var line in lines)
        {
            Console.WriteLine("  " + LogLine.Printable(line));
        }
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
