using System.CommandLine;
using ExtentTracker.Cli.Evaluate;
using ExtentTracker.Cli.Writing;
using ExtentTracker.Lab.Drives;
using ExtentTracker.Lab.Simulation;
using ExtentTracker.Ros;
using ExtentTracker.Ros.Processing;
using ExtentTracker.Transports.Hosting;
using Microsoft.Extensions.Logging;

namespace ExtentTracker.Cli.Demo;

/// <summary><c>demo</c>: tracks a simulated street, prints how well it did, and writes a report.</summary>
internal sealed class DemoCommand : ICommandSource
{
    public Command Create()
    {
        var live = new Option<bool>("--live") { Description = "Send the scans in real time through DDS on loopback. Needs Cyclone's libddsc." };
        var report = new Option<string>("--report") { Description = "The report's file. By default demo-report.html, numbered if that exists.", HelpName = "F.html" };
        var bag = new Option<string>("--out") { Description = "Also save the simulated drive, for replay.", HelpName = "BAG" };
        var truth = new Option<string>("--truth") { Description = "With --out, also save its labels, for evaluate.", HelpName = "F.jsonl" };
        var overwrite = OutputGuard.CreateOption();
        var command = new Command("demo", "Track a simulated street, and show how well that went.") { live, report, bag, truth, overwrite };
        command.SetAction(parse =>
        {
            var files = parse.GetValue(bag) is { } path ? new DriveFiles(path, parse.GetValue(truth))
                : parse.GetValue(truth) is null ? null
                : throw new UsageException("--truth needs --out: the labels belong to that bag.");
            Run(parse.GetValue(live), parse.GetValue(report) ?? DefaultReport(parse.GetValue(overwrite)), files, new OutputGuard(parse.GetValue(overwrite)));
        });
        return command;
    }

    private static string DefaultReport(bool overwrite) =>
        Enumerable.Range(1, int.MaxValue).Select(n => n == 1 ? "demo-report.html" : $"demo-report-{n}.html").First(path => overwrite || !Path.Exists(path));

    private static void Run(bool live, string reportPath, DriveFiles? files, OutputGuard guard)
    {
        guard.CheckFile(reportPath);
        files?.Check(guard);
        var record = new DemoRecord();
        Pipeline? pipeline = null;
        ConsoleLog.Logger.LogInformation("Tracking {Seconds} s of a simulated street, seen by a lidar and a radar.", Street.Seconds);
        using var outputs = new OutputFiles();
        using var writer = files?.Open(outputs);
        using var page = outputs.OpenFile(reportPath);
        ProgressBar.Show("Tracking", Street.Seconds, progress => pipeline = live
            ? LiveDemo.Run(start => Drive(start, record, outputs, writer, progress), record)
            : OfflineDemo.Run(Drive(SimulatedDrive.Start, record, outputs, writer, progress), record));

        var scores = record.Score();
        Console.WriteLine($"Objects came back for {record.Tracks.Count} of {record.Truth.Count} lidar scans. Against the simulator's truth:");
        EvaluateCommand.WriteHeadline(scores);
        outputs.Commit();
        record.Report.Write(page, pipeline!, pipeline!.Warnings.Raised);
        Console.WriteLine($"Open {LogLine.Printable(Path.GetFullPath(reportPath))} in a browser to watch it.");
    }

    /// <summary>The street's messages; its labels go to the record on the way.</summary>
    private static IEnumerable<DriveMessage> Drive(long start, DemoRecord record, OutputFiles outputs, DriveWriter? writer, Action<double> progress)
    {
        // By now a live demo has its transport, which is the last that can be refused.
        if (writer is not null)
        {
            outputs.Commit();
        }

        foreach (var (message, labels) in SimulatedDrive.Play(Street.Build(), Street.Seconds, start))
        {
            Interruption.Token.ThrowIfCancellationRequested();
            progress((message.Time - start) / 1e9);
            writer?.Write(message);
            if (labels is not null)
            {
                record.Truth.Add(labels);
                record.Report.Truth.Add(labels);
                writer?.Write(labels);
            }

            yield return message;
        }
    }
}
