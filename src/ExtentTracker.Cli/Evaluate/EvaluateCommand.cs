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
            var rules = new ScoringRules(parse.GetValue(reach), parse.GetValue(points));

            // Scoring writes nothing, so on Ctrl-C it is simply left behind, however deep in an assignment it is.
            var result = Task.Run(() => Evaluate(files, rules)).WaitAsync(Interruption.Token).GetAwaiter().GetResult();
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

        var names = new LabelNames();
        return EvaluationResult.Of([.. files.Chunk(2).Select(pair => Match(pair[0], pair[1], rules, names))]);
    }

    private static List<MatchedFrame> Match(string truthPath, string tracksPath, ScoringRules rules, LabelNames names)
    {
        var (truth, tracks) = (TracksReader.Read(truthPath, Warn, names), TracksReader.Read(tracksPath, Warn, names));
        if (truth.Count == 0)
        {
            throw new InputException($"{truthPath} is empty. It needs one line of labels for each scan.");
        }

        if (truth.Exists(line => line.IsTracked) && tracks.Exists(line => line.Objects.Count > 0) && !tracks.Exists(line => line.IsTracked))
        {
            Warn($"{tracksPath} looks like truth and {truthPath} does not. The truth file comes first.");
        }

        var unanswered = MatchedFrame.Align(truth, tracks).Count(line => line is null);
        if (unanswered > 0)
        {
            Warn($"{unanswered} of the {truth.Count} scans in {truthPath} have no line with their stamp in {tracksPath}, and count as missed. Both must come from the same bag.");
        }

        var frames = MatchedFrame.Align(truth, tracks).Zip(truth);
        if (frames.FirstOrDefault(pair => pair is { First.Frame: { } one, Second.Frame: { } other } && one != other) is ({ } tracked, { } labelled))
        {
            Warn($"{truthPath} is in the frame '{labelled.Frame}' and {tracksPath} in '{tracked.Frame}', so the figures mean nothing unless those are one. Replay with -p fixed_frame:={labelled.Frame}.");
        }

        if (ClassesOf(truth).Except(LabelNames.Standard).Except(ClassesOf(tracks)).Take(10).ToList() is { Count: > 0 } foreign)
        {
            Warn($"{truthPath} has classes that no track has, and that count as wrong: {string.Join(", ", foreign)}. The tracker's are {string.Join(", ", LabelNames.Standard)}.");
        }

        return MatchedFrame.Of(truth, tracks, rules);
    }

    private static IEnumerable<string> ClassesOf(List<ObjectFrame> frames) => frames.SelectMany(frame => frame.Objects).Select(box => box.Class).Distinct();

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
