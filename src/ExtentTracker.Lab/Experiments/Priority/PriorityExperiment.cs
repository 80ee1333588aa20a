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
        var rows = new List<ExperimentRow>();
        foreach (var (index, encounter) in new[] { Encounter.Star(), Encounter.Intersection() }.Index())
        {
            var scene = new Scene { Ego = encounter.Ego, Sensors = [Encounter.Lidar] };
            var actor = scene.Add(encounter.Shape, encounter.Object);
            List<List<PriorityStep>> switching = [], throughout = [], unregistered = [];
            for (var seed = 1; seed <= runs; seed++)
            {
                cancellation.ThrowIfCancellationRequested();
                var scans = Simulator.Run(scene, encounter.Seconds, seed).ToList();
                switching.Add([.. PriorityTrial.Run(options, encounter, actor, scans)]);
                throughout.Add([.. PriorityTrial.Run(options with { Model = options.Priority.PersonalOtherModel }, encounter, actor, scans)]);
                unregistered.Add([.. PriorityTrial.Run(options with { Measurements = Measurements.Model }, encounter, actor, scans)]);
                progress.Report((index + (double)seed / runs) / 2);
            }

            rows.AddRange(Rows(encounter.Name, switching, throughout));
            rows.AddRange(Times(encounter.Name, "a scan", switching, target: null));

            // The paper times its three filters, which have no registration beside them.
            rows.AddRange(Times(encounter.Name, "a scan without registration", unregistered, target: 1));
        }

        return rows;
    }

    private static IEnumerable<ExperimentRow> Rows(string name, List<List<PriorityStep>> switching, List<List<PriorityStep>> throughout)
    {
        var sequences = switching.Select(run => run.Where((step, i) => i == 0 || step.Mode != run[i - 1].Mode).Select(step => step.Mode).ToList()).ToList();
        yield return new(name, "runs that go Vista, Action, Personal and back", sequences.Average(modes => modes.SequenceEqual(ThereAndBack) ? 1.0 : 0.0), 1, 1, Better.Higher);
        yield return new(name, "mode changes in a run", sequences.Average(modes => modes.Count - 1), 4, 4, Better.Lower);

        var steps = switching.SelectMany(run => run).ToLookup(step => step.Mode);
        double Precision(TrackMode mode) => TruePrecision(steps[mode]);
        foreach (var (mode, paper) in new[] { (TrackMode.Vista, 0.00126), (TrackMode.Action, 0.04257), (TrackMode.Personal, 0.52372) })
        {
            yield return new(name, $"precision in {mode}, 1/m2", Precision(mode), paper, null, Better.Higher);
            yield return new(name, $"velocity RMSE in {mode}, m/s", VelocityRmse(steps[mode]), null, null, Better.Lower);
        }

        yield return new(name, "precision, Action over Vista", Precision(TrackMode.Action) / Precision(TrackMode.Vista), 33.8, 1, Better.Higher);
        yield return new(name, "precision, Personal over Action", Precision(TrackMode.Personal) / Precision(TrackMode.Action), 12.3, 1, Better.Higher);
        yield return new(name, "velocity RMSE, Action over Vista", VelocityRmse(steps[TrackMode.Action]) / VelocityRmse(steps[TrackMode.Vista]), null, 1, Better.Lower);
        yield return new(name, "velocity RMSE, Personal over Action", VelocityRmse(steps[TrackMode.Personal]) / VelocityRmse(steps[TrackMode.Action]), null, 1, Better.Lower);

        // The baseline on the very scans that the switching tracker spent in Personal mode.
        var baseline = switching.SelectMany(run => run).Zip(throughout.SelectMany(run => run)).Where(pair => pair.First.Mode == TrackMode.Personal).Select(pair => pair.Second).ToList();
        yield return new(name, "precision in Personal, over Personal throughout", Precision(TrackMode.Personal) / TruePrecision(baseline), 1, 0.95, Better.Higher);
        yield return new(name, "velocity RMSE in Personal, over Personal throughout", VelocityRmse(steps[TrackMode.Personal]) / VelocityRmse(baseline), null, 1.1, Better.Lower);
    }

    private static IEnumerable<ExperimentRow> Times(string name, string what, List<List<PriorityStep>> runs, double? target)
    {
        double Time(TrackMode mode) => runs.SelectMany(run => run).Where(step => step.Mode == mode).Select(step => step.Microseconds).Median();
        yield return new(name, $"{Timed} of {what}, Action over Vista", Time(TrackMode.Action) / Time(TrackMode.Vista), 1.81, target, Better.Higher);
        yield return new(name, $"{Timed} of {what}, Personal over Action", Time(TrackMode.Personal) / Time(TrackMode.Action), 1.68, target, Better.Higher);
    }

    /// <summary>(61) of the true errors: one over the area of their one-sigma ellipse about zero, per m2.</summary>
    private static double TruePrecision(IEnumerable<PriorityStep> steps)
    {
        var squares = steps.Select(step => Sym2.Outer(step.PositionError)).ToList();
        return squares.Count / (Math.PI * Math.Sqrt(squares.Aggregate(default(Sym2), (sum, square) => sum + square).Determinant));
    }

    private static double VelocityRmse(IEnumerable<PriorityStep> steps) => steps.Select(step => step.VelocityError).RootMeanSquare();
}
