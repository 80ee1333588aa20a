using System.CommandLine;
using ExtentTracker.Core;
using ExtentTracker.Lab.Evaluation;
using Microsoft.Extensions.Logging;
using static ExtentTracker.Cli.ResultOutput;

namespace ExtentTracker.Cli.Evaluate;

/// <summary><c>evaluate TRUTH TRACKS</c>: scores tracks against labels.</summary>
internal sealed class EvaluateCommand : ICommandSource
{
    public static void WriteHeadline(IEnumerable<Figure> figures) =>
        WriteTable(["figure", "value", "meaning"], figures.Select(figure => new[] { figure.Name, Number(figure.Value), figure.Meaning }));

    public Command Create()
    {
        var defaults = new ScoringRules();
        var truth = new Argument<string>("TRUTH") { Description = "The labels, as JSON Lines." };
        var tracks = new Argument<string>("TRACKS") { Description = "The tracks, from replay --tracks." };
        var more = new Argument<string[]>("MORE") { Description = "Further pairs of TRUTH and TRACKS, which are pooled.", Arity = ArgumentArity.ZeroOrMore };
        var reach = new Option<double>("--reach") { Description = "Labels count within this many metres of the ego.", HelpName = "M", DefaultValueFactory = _ => defaults.Reach };
        var points = new Option<int>("--min-points") { Description = "Labels count with at least this many returns.", HelpName = "N", DefaultValueFactory = _ => defaults.MinPoints };
        var json = CreateJsonOption();
        var command = new Command("evaluate", "Score tracks against labels: CLEAR MOT, HOTA, GOSPA and errors, by class.") { truth, tracks, more, reach, points, json };
        command.SetAction(parse =>
        {
            string[] files = [parse.GetRequiredValue(truth), parse.GetRequiredValue(tracks), .. parse.GetValue(more) ?? []];
            var result = Evaluate(files, new ScoringRules(parse.GetValue(reach), parse.GetValue(points)));
            (parse.GetValue(json) ? (Action<EvaluationResult>)WriteAsJson : WriteAsTables)(result);
        });
        return command;
    }

    private static EvaluationResult Evaluate(string[] files, ScoringRules rules)
    {
        if (files.Length % 2 != 0)
        {
            throw new UsageException($"Files come in pairs of TRUTH and TRACKS, and '{files[^1]}' is left over.");
        }

        if (rules is not { Reach: > 0, MinPoints: >= 0 })
        {
            throw new UsageException("--reach must be above 0, and --min-points at least 0.");
        }

        return EvaluationResult.Of([.. files.Chunk(2).Select(pair => Match(pair[0], pair[1], rules))]);
    }

    private static List<MatchedFrame> Match(string truthPath, string tracksPath, ScoringRules rules)
    {
        Interruption.Token.ThrowIfCancellationRequested();
        var (truth, tracks) = (TracksReader.Read(truthPath, Warn), TracksReader.Read(tracksPath, Warn));
        if (truth.Count == 0)
        {
            throw new InputException($"{truthPath} is empty. It needs one line of labels for each scan.");
        }

        if (truth[0].Area is null && tracks is [{ Area: not null }, ..])
        {
            Warn($"{tracksPath} looks like truth and {truthPath} does not. The truth file comes first.");
        }

        var unanswered = MatchedFrame.Align(truth, tracks).Count(line => line is null);
        if (unanswered > 0)
        {
            Warn($"{unanswered} of the {truth.Count} scans in {truthPath} have no line with their stamp in {tracksPath}, and count as missed. Both must come from the same bag.");
        }

        return MatchedFrame.Of(truth, tracks, rules);
    }

    private static void Warn(string message) => ConsoleLog.Logger.LogWarning("{Message}", message);

    private static void WriteAsTables(EvaluationResult result)
    {
        WriteHeadline(result.Headline);
        WriteTable(
            ["", "all", .. result.Classes.Select(column => column.Class)],
            result.Overall.Select((figure, i) => (string[])[figure.Meaning, Number(figure.Value), .. result.Classes.Select(column => Number(column.Figures[i].Value))]));
    }

    private static void WriteAsJson(EvaluationResult result)
    {
        var json = ByName(result.Headline);
        json["all"] = ByName(result.Overall);
        json["classes"] = result.Classes.ToDictionary(column => column.Class, column => ByName(column.Figures));
        WriteJson(json);

        static Dictionary<string, object?> ByName(IEnumerable<Figure> figures) =>
            figures.ToDictionary(figure => figure.Name, figure => (object?)(figure.Value is { } value ? Math.Round(value, 6) : null));
    }
}
