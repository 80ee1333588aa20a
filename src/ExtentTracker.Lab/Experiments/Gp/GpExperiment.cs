using ExtentTracker.Core.Models.GaussianProcess;

namespace ExtentTracker.Lab.Experiments.Gp;

/// <summary>Tables I to III and figures 8 and 9 of Kumru and Özkan.</summary>
internal sealed class GpExperiment : IExperiment
{
    /// <summary>An error may be this many times the paper's.</summary>
    public const double ErrorMargin = 1.15;

    private const double IouMargin = 0.01;

    private static readonly string[] Models = ["gp3d", "gp_projection"];
    private static readonly Solid[] Solids = [Solid.Cube, Solid.Ellipsoid, Solid.Cone];
    private static readonly Flight[] Flights = [Flight.Linear, Flight.Complex];
    private static readonly int[] PointCounts = [3, 5, 10, 20, 30];

    /// <summary>The paper's figures: cube, ellipsoid and cone in linear motion, then in the complex manoeuvre. Table I has one extent process only.</summary>
    private static readonly (string Model, string Process, double[]? Iou, double[]? Velocity)[] Paper =
    [
        ("gp3d", GpOptions.MaximumEntropy, [0.908, 0.910, 0.824, 0.897, 0.907, 0.866], [0.124, 0.125, 0.150, 0.112, 0.120, 0.124]),
        ("gp3d", GpOptions.ForgettingFactor, [0.906, 0.914, 0.832, 0.896, 0.909, 0.865], null),
        ("gp_projection", GpOptions.MaximumEntropy, [0.818, 0.829, 0.741, 0.782, 0.788, 0.718], [0.162, 0.184, 0.200, 0.203, 0.184, 0.192]),
        ("gp_projection", GpOptions.ForgettingFactor, [0.816, 0.826, 0.737, 0.786, 0.786, 0.715], null),
        (Trial.Baseline, GpOptions.MaximumEntropy, null, [0.323, 0.239, 0.316, 0.332, 0.245, 0.322]),
    ];

    public string Name => "gp";

    public string Description =>
        "Kumru and Özkan, Three-Dimensional Extended Object Tracking and Shape Learning Using Gaussian Processes. "
        + "The paper does not give its manoeuvre or first estimate. Here a run lasts 30 s, the manoeuvre is 0.5 m/s on a curve with up to "
        + "0.2 rad/s about each axis through the centre of mass, and the first estimate is off by 0.3 m, 0.5 m/s and 0.05 rad on each axis. "
        + "Its results for other point counts and a random centre are only plotted, so those rows have no paper's figure.";

    public int DefaultRuns => 20;

    public IReadOnlyList<ExperimentRow> Run(int runs, IProgress<double> progress, CancellationToken cancellation)
    {
        // Listing the rows with no scores finds the trials that they need, each once.
        var scores = new Dictionary<Trial, TrialScore>();
        _ = Rows(trial => scores[trial] = default).ToList();
        var done = 0;
        foreach (var trial in scores.Keys.ToList())
        {
            var each = new List<TrialScore>();
            for (var seed = 1; seed <= runs; seed++)
            {
                cancellation.ThrowIfCancellationRequested();
                each.Add(trial.Run(seed));
                progress.Report((double)++done / (runs * scores.Count));
            }

            scores[trial] = new TrialScore(each.Average(s => s.Iou), each.Average(s => s.VelocityRmse), each.Average(s => s.FinalIou));
        }

        return [.. Rows(trial => scores[trial])];
    }

    private static IEnumerable<ExperimentRow> Rows(Func<Trial, TrialScore> score) => Tables(score).Concat(Models.SelectMany(model => OnTheCube(model, score)));

    private static IEnumerable<ExperimentRow> Tables(Func<Trial, TrialScore> score)
    {
        foreach (var (model, process, iou, velocity) in Paper)
        {
            for (var i = 0; i < Flights.Length * Solids.Length; i++)
            {
                var trial = new Trial(model, Solids[i % Solids.Length], Flights[i / Solids.Length]) { ExtentProcess = process };
                var ours = model != Trial.Baseline;
                var name = $"{model}, {trial.Solid.Name}, {trial.Flight.Name}{(ours ? ", " + process.Replace('_', ' ') : "")}";
                yield return new(name, "iou", score(trial).Iou, iou?[i], iou?[i] - IouMargin, Better.Higher);
                yield return new(name, "velocity_rmse", score(trial).VelocityRmse, velocity?[i], ours ? velocity?[i] * ErrorMargin : null, Better.Lower);
            }
        }
    }

    private static IEnumerable<ExperimentRow> OnTheCube(string model, Func<Trial, TrialScore> score)
    {
        foreach (var flight in Flights)
        {
            var (ours, baseline) = (score(new Trial(model, Solid.Cube, flight)), score(new Trial(Trial.Baseline, Solid.Cube, flight)));
            yield return new($"{model}, cube, {flight.Name}", "iou_over_random_matrix", ours.Iou - baseline.Iou, null, 0, Better.Higher);
        }

        var linear = new Trial(model, Solid.Cube, Flight.Linear);
        foreach (var points in PointCounts)
        {
            yield return new($"{model}, cube, linear, {points} points", "iou", score(linear with { Points = points }).Iou, null, null, Better.Higher);
        }

        var random = score(linear with { RandomCentre = true });
        yield return new($"{model}, cube, linear, random centre", "iou", random.Iou, null, null, Better.Higher);
        yield return new($"{model}, cube, linear, random centre", "final_iou", random.FinalIou, null, null, Better.Higher);
    }
}
