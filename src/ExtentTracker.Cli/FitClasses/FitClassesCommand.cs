using System.CommandLine;
using System.Text;
using ExtentTracker.Bags.Storage;
using ExtentTracker.Cli.Writing;
using ExtentTracker.Lab.Evaluation;
using ExtentTracker.Lab.Fitting;
using ExtentTracker.Ros.Parameters;
using Microsoft.Extensions.Logging;
using static ExtentTracker.Cli.ResultOutput;

namespace ExtentTracker.Cli.FitClasses;

/// <summary><c>fit-classes</c>: fits the class model to random simulated scenes and to labelled recordings.</summary>
internal sealed class FitClassesCommand : ICommandSource
{
    private const int UsualScenes = 128, MostScenes = 10_000;

    private static readonly string[] Reported = ["class_accuracy", "false_road_users_per_frame", "centre_rmse", "box_iou"];

    private readonly Argument<string[]> _recordings = new("RECORDING") { Description = $"Bag folders with labels in {TruthFile.Name}.", Arity = ArgumentArity.ZeroOrMore };
    private readonly Option<string> _out = new("--out") { HelpName = "F.yaml", Description = "The model to write, for the parameter classification.model.", Required = true };
    private readonly Option<int> _scenes = new("--scenes") { HelpName = "N", Description = "How many scenes to simulate, seeded 1 to N.", DefaultValueFactory = _ => UsualScenes };
    private readonly Option<bool> _leaveOut = new("--leave-out") { Description = "Also score each recording with a model that was fitted without it." };
    private readonly ParameterOptions _parameters = new();
    private readonly Option<bool> _json = CreateJsonOption();
    private readonly Option<bool> _overwrite = OutputGuard.CreateOption();

    public Command Create()
    {
        var command = new Command("fit-classes", "Fit the class model to simulated scenes and to labelled recordings.")
        {
            _recordings, _out, _scenes, _leaveOut, _parameters.Files, _parameters.Overrides, _json, _overwrite,
        };
        command.SetAction(Run);
        return command;
    }

    private static double? Value(IReadOnlyList<Figure> figures, string name) => figures.Single(figure => figure.Name == name).Value;

    private static void Report(List<(string Name, List<MatchedFrame> Frames)> leftOut, bool asJson)
    {
        var rows = leftOut.Append((Name: "pooled", Frames: [.. leftOut.SelectMany(recording => recording.Frames)])).Select(row => (row.Name, Figures: Scorecard.Of(row.Frames)));
        if (asJson)
        {
            WriteJson(new { left_out = rows.Select(row => new { recording = row.Name, figures = Reported.ToDictionary(name => name, name => Value(row.Figures, name)) }) });
        }
        else
        {
            WriteTable(["left out", .. Reported], rows.Select(row => (string[])[row.Name, .. Reported.Select(name => Number(Value(row.Figures, name)))]));
        }
    }

    private void Run(ParseResult parsed)
    {
        var (folders, path, scenes) = (parsed.GetValue(_recordings) ?? [], parsed.GetRequiredValue(_out), parsed.GetValue(_scenes));
        CheckUsage(parsed, folders, scenes);
        var options = _parameters.Read(parsed).Options.Tracker;
        var inputs = folders.Where(Directory.Exists).SelectMany(Directory.GetFiles).Concat(parsed.GetValue(_parameters.Files) ?? []);
        new OutputGuard(parsed.GetValue(_overwrite), [.. inputs, options.LinearSpline.Dictionary, options.Classification.Model]).CheckFile(path);
        List<LabelledRecording> recordings = [.. folders.Select(folder => new LabelledRecording(folder, () => _parameters.Read(parsed), ConsoleLog.Logger))];

        using var outputs = new OutputFiles();
        using var file = new AppendOnlyFile(outputs.OpenFile(path));
        var lessons = new Lessons(options, recordings, Interruption.Token);
        ProgressBar.Show("Tracking", recordings.Count + scenes, report => lessons.Collect(scenes, report));
        var origin = $"{scenes} simulated scenes and {recordings.Count} recordings";
        var text = ClassModelWriter.Write(lessons.Fit(), $"Fitted to {origin}.");
        outputs.Commit();
        file.Append(Encoding.UTF8.GetBytes(text));
        ConsoleLog.Logger.LogInformation("Fitted to {Examples} examples from {Origin}. To use it add -p classification.model:={Path}", lessons.Count, origin, path);

        if (parsed.GetValue(_leaveOut))
        {
            var leftOut = new List<(string, List<MatchedFrame>)>();
            ProgressBar.Show("Leaving out", recordings.Count, report => recordings.ForEach(recording =>
            {
                leftOut.Add((recording.Name, recording.Score(lessons.Fit(without: recording), Interruption.Token)));
                report(leftOut.Count);
            }));
            Report(leftOut, parsed.GetValue(_json));
        }
    }

    private void CheckUsage(ParseResult parsed, string[] folders, int scenes)
    {
        var complaint = scenes is < 1 or > MostScenes ? $"--scenes must be from 1 to {MostScenes}."
            : parsed.GetValue(_leaveOut) && folders.Length == 0 ? "--leave-out needs at least one recording."
            : parsed.GetValue(_json) && !parsed.GetValue(_leaveOut) ? "--json prints the figures of --leave-out. Add that."
            : folders.GroupBy(folder => Path.TrimEndingDirectorySeparator(RealPath.Of(folder))).FirstOrDefault(same => same.Count() > 1) is { } twice ? $"{twice.First()} is given twice. Give each recording once."
            : null;
        if (complaint is not null)
        {
            throw new UsageException(complaint);
        }
    }
}
