using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Priority;
using ExtentTracker.Lab.Simulation;
using MathNet.Numerics.Statistics;

namespace ExtentTracker.Lab.Experiments.Priority;

/// <summary>Section 6 of the paper: switching among three models, against the most precise one throughout.</summary>
internal sealed class PriorityExperiment : IExperiment
{
    /// <summary>Rows whose metric starts so are wall-clock times, and differ from run to run.</summary>
    public const string Timed = "time";

    private static readonly TrackMode[] ThereAndBack = [TrackMode.Vista, TrackMode.Action, TrackMode.Personal, TrackMode.Action, TrackMode.Vista];

    /// <summary>The paper's models and its Table III, as in config/priority_paper.yaml.</summary>
    public static TrackerOptions PaperSetUp { get; } = new()
    {
        RandomMatrix = new() { TimeConstant = 60 },
        Priority = new PriorityOptions
        {
            ActionVehicleModel = "random_matrix",
            ActionOtherModel = "random_matrix",
            PersonalVehicleModel = "point_cloud",
            PersonalOtherModel = "point_cloud",
            FarRange = 30,
            CollisionHorizon = 1,
            CollisionSpread = 100,
            CloseRange = 0,
            ErraticSignificance = 0,
            Hold = 0,
            Budget = 0,
        },
    };

    public string Name => "priority";

    public string Description =>
        "Wyffels and Campbell, Priority-Based Tracking of Extended Objects, with its Table III. The star, its spiral and the "
        + "junction's size are not given there, and are drawn after its description. Its figures are means over both scenes, "
        + "at a confidence level that it does not state, and its Vista mode has no position filter: compare their order only. "
        + "Precision here is that of the true errors in each scan's step, and not a filter's own covariance.";

    public int DefaultRuns => 10;

    public IReadOnlyList<ExperimentRow> Run(int runs, IProgress<double> progress, CancellationToken cancellation)
    {
        // The paper's lidar is at the centre of the ego.
        var options = PaperSetUp with { Ego = new() { Front = 2.3, Rear = 2.3 } };
        var (modes, rows) = (options.Priority, new List<ExperimentRow>());
        var upToAction = options with { Priority = modes with { PersonalOtherModel = modes.ActionOtherModel } };
        foreach (var (index, encounter) in new[] { Encounter.Star(), Encounter.Intersection() }.Index())
        {
            var scene = new Scene { Ego = encounter.Ego, Sensors = [Encounter.Lidar] };
            var actor = scene.Add(encounter.Shape, encounter.Object);
            List<List<Contest>> contests = [];
            for (var seed = 1; seed <= runs; seed++)
            {
                cancellation.ThrowIfCancellationRequested();
                var scans = Simulator.Run(scene, encounter.Seconds, seed).ToList();
                List<PriorityStep> Steps(TrackerOptions chosen) => [.. PriorityTrial.Run(chosen, encounter, actor, scans)];
                var (vista, action, personal) = (Steps(options with { Model = modes.VistaModel }), Steps(upToAction), Steps(options with { Model = modes.PersonalOtherModel }));
                contests.Add([.. Steps(options).Select((step, i) => new Contest(step, vista[i], action[i], personal[i]))]);
                progress.Report((index + (double)seed / runs) / 2);
            }

            rows.AddRange(Rows(encounter.Name, contests));
        }

        return rows;
    }

    private static IEnumerable<ExperimentRow> Rows(string name, List<List<Contest>> runs)
    {
        var sequences = runs.Select(run => run.Select(scan => scan.Switching.Mode).Where((mode, i) => i == 0 || mode != run[i - 1].Switching.Mode).ToList()).ToList();
        yield return new(name, "runs that go Vista, Action, Personal and back", sequences.Average(modes => modes.SequenceEqual(ThereAndBack) ? 1.0 : 0.0), 1, 1, Better.Higher);
        yield return new(name, "mode changes in a run", sequences.Average(modes => modes.Count - 1), 4, 4, Better.Lower);

        var scans = runs.SelectMany(run => run).ToLookup(scan => scan.Switching.Mode);
        IEnumerable<PriorityStep> In(TrackMode mode) => scans[mode].Select(scan => scan.Switching);
        foreach (var (mode, paper) in new[] { (TrackMode.Vista, 0.00126), (TrackMode.Action, 0.04257), (TrackMode.Personal, 0.52372) })
        {
            yield return new(name, $"precision in {mode}, 1/m2", TruePrecision(In(mode)), paper, null, Better.Higher);
            yield return new(name, $"velocity RMSE in {mode}, m/s", VelocityRmse(In(mode)), null, null, Better.Lower);
        }

        // True errors depend on how the object moves just then, so a mode is compared with its rival on the very same scans.
        (string Name, TrackMode Mode, Func<Contest, PriorityStep> Rival, double Paper, double LeastPrecision, double MostError)[] comparisons =
        [
            ("Action over Vista", TrackMode.Action, scan => scan.Vista, 33.8, 1, 1),
            ("Personal over Action", TrackMode.Personal, scan => scan.UpToAction, 12.3, 1, 1),
            ("Personal over Personal throughout", TrackMode.Personal, scan => scan.Personal, 1, 0.95, 1.1),
        ];
        foreach (var (what, mode, rival, paper, leastPrecision, mostError) in comparisons)
        {
            yield return new(name, $"precision, {what}", TruePrecision(In(mode)) / TruePrecision(scans[mode].Select(rival)), paper, leastPrecision, Better.Higher);
            yield return new(name, $"velocity RMSE, {what}", VelocityRmse(In(mode)) / VelocityRmse(scans[mode].Select(rival)), null, mostError, Better.Lower);
        }

        double Time(TrackMode mode) => In(mode).Select(step => step.Microseconds).Median();
        yield return new(name, $"{Timed} of a scan, Action over Vista", Time(TrackMode.Action) / Time(TrackMode.Vista), 1.81, 1, Better.Higher);
        yield return new(name, $"{Timed} of a scan, Personal over Action", Time(TrackMode.Personal) / Time(TrackMode.Action), 1.68, 1, Better.Higher);
    }

    /// <summary>(61) of the true errors: one over the area of their one-sigma ellipse about zero, per m2.</summary>
    private static double TruePrecision(IEnumerable<PriorityStep> steps)
    {
        var squares = steps.Select(step => Sym2.Outer(step.PositionError)).ToList();
        return squares.Count / (Math.PI * Math.Sqrt(squares.Aggregate(default(Sym2), (sum, square) => sum + square).Determinant));
    }

    private static double VelocityRmse(IEnumerable<PriorityStep> steps) => steps.Select(step => step.VelocityError).RootMeanSquare();

    /// <summary>One scan under the switching tracker, and under trackers that stay in Vista, stop at Action's model, or are in Personal throughout.</summary>
    private sealed record Contest(PriorityStep Switching, PriorityStep Vista, PriorityStep UpToAction, PriorityStep Personal);
}
