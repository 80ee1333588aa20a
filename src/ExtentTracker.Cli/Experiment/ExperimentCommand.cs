using System.CommandLine;
using ExtentTracker.Lab.Evaluation;
using ExtentTracker.Lab.Experiments;
using ExtentTracker.Lab.Experiments.Gp;
using static ExtentTracker.Cli.ResultOutput;

namespace ExtentTracker.Cli.Experiment;

/// <summary><c>experiment NAME</c>: reruns a paper's experiment and prints our figures beside the paper's.</summary>
internal sealed class ExperimentCommand : ICommandSource
{
    private const int MaxRuns = 100_000;

    public Command Create()
    {
        var experiments = typeof(IExperiment).Assembly.GetTypes()
            .Where(type => type.IsClass && !type.IsAbstract && type.IsAssignableTo(typeof(IExperiment)) && type.GetConstructor([]) is not null)
            .Select(type => (IExperiment)Activator.CreateInstance(type)!)
            .ToDictionary(experiment => experiment.Name, StringComparer.OrdinalIgnoreCase);
        var names = string.Join(", ", experiments.Keys.Order(StringComparer.Ordinal));
        var name = new Argument<string>("NAME") { Description = $"One of: {names}." };
        var recording = new Argument<string?>("RECORDING")
        {
            Description = $"For gp: a bag folder with labels in {TruthFile.Name}, whose vehicles are tracked in place of the simulated solids.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var runs = new Option<int?>("--runs") { Description = "Monte Carlo runs, seeded 1 to N. Each experiment has its own default.", HelpName = "N" };
        var json = CreateJsonOption();
        var command = new Command("experiment", "Rerun a paper's experiment with the product's filters.") { name, recording, runs, json };
        command.SetAction(parse =>
        {
            var experiment = experiments.GetValueOrDefault(parse.GetRequiredValue(name))
                ?? throw new UsageException($"There is no experiment '{parse.GetValue(name)}'. Choose one of: {names}.");
            if (parse.GetValue(runs) is < 1 or > MaxRuns)
            {
                throw new UsageException($"--runs must be from 1 to {MaxRuns}.");
            }

            experiment = parse.GetValue(recording) is { } folder ? OnRecording(experiment, folder) : experiment;
            var rows = Run(experiment, parse.GetValue(runs) ?? experiment.DefaultRuns);
            if (parse.GetValue(json))
            {
                WriteJson(new { rows = rows.Select(ToJson) });
            }
            else
            {
                Console.WriteLine(experiment.Description);
                WriteTable(["case", "metric", "ours", "paper", "target", "better", "result"], rows.Select(ToCells));
            }
        });
        return command;
    }

    private static RecordedGpExperiment OnRecording(IExperiment experiment, string folder) => experiment is GpExperiment
        ? new(LabelledDrive.Read(folder, ConsoleLog.Logger, Interruption.Token))
        : throw new UsageException($"Only the gp experiment takes a recording. Leave out '{folder}' to run {experiment.Name} on its simulation.");

    private static IReadOnlyList<ExperimentRow> Run(IExperiment experiment, int runs)
    {
        IReadOnlyList<ExperimentRow> rows = [];
        ProgressBar.Show($"{experiment.Name}, {runs} runs", 1000, report => rows = experiment.Run(runs, new Relay(share => report((long)(1000 * share))), Interruption.Token));
        return rows;
    }

    private static string Direction(ExperimentRow row) => row.Better == Better.Higher ? "higher" : "lower";

    private static object ToJson(ExperimentRow row) => new
    {
        @case = row.Case,
        metric = row.Metric,
        value = double.IsFinite(row.Value) ? row.Value : (double?)null,
        paper = row.Paper,
        target = row.Target,
        better = Direction(row),
    };

    private static string[] ToCells(ExperimentRow row) =>
        [row.Case, row.Metric, Number(row.Value), Number(row.Paper), Number(row.Target), Direction(row), row.Target is null ? "" : row.MeetsTarget ? "met" : "SHORT"];

    /// <summary>Reports on the caller's thread; <see cref="Progress{T}"/> would go on reporting after the bar has gone.</summary>
    private sealed class Relay(Action<double> report) : IProgress<double>
    {
        public void Report(double value) => report(value);
    }
}
