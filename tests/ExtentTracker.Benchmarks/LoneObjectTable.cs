using ExtentTracker.Core;
using ExtentTracker.Lab.Simulation;

namespace ExtentTracker.Benchmarks;

/// <summary>Prints what the tracker makes of random <see cref="LoneObject"/> scenes, scan by scan, with the seeds of the worst.</summary>
internal static class LoneObjectTable
{
    /// <summary>A scan is judged once the object has given so many returns in each of so many scans, and for so long, s.</summary>
    private const double FewestReturns = 8, FewestScans = 4, Grace = 0.45;

    /// <summary>A mover is judged once it has gone at this speed, m/s, for so long, s.</summary>
    private const double Moving = 0.55, MovingFor = 0.4;

    /// <summary>How far outside the true box a track's centre may lie, m.</summary>
    private const double Margin = 1.5;

    private enum Outcome
    {
        Right,
        Missed,
        WrongVerdict,
        WrongVelocity,
    }

    public static int Print(int scenes)
    {
        Console.WriteLine("| object | scans | missed | wrongly standing or moving | wrong velocity | worst seeds |");
        Console.WriteLine("| --- | --- | --- | --- | --- | --- |");
        foreach (var moves in (bool[])[true, false])
        {
            var runs = Enumerable.Range(0, scenes).AsParallel().AsOrdered().Select(seed => (Seed: seed, Outcomes: Judge(LoneObject.Of(seed, moves)))).ToList();
            var all = runs.SelectMany(run => run.Outcomes).ToList();
            var shares = Enum.GetValues<Outcome>()[1..].Select(kind => $"{all.Average(outcome => outcome == kind ? 1 : 0):P1}");
            var worst = runs.OrderByDescending(run => run.Outcomes.Count(outcome => outcome != Outcome.Right)).Take(5).Select(run => run.Seed);
            Console.WriteLine($"| {(moves ? "moves" : "stands")} | {all.Count} | {string.Join(" | ", shares)} | {string.Join(", ", worst)} |");
        }

        return 0;
    }

    private static List<Outcome> Judge(LoneObject lone)
    {
        var tracker = new Tracker(new() { MaxTracks = 64 });
        var (outcomes, inView) = (new List<Outcome>(), 0);
        foreach (var simulated in Simulator.Run(lone.Scene, lone.Seconds))
        {
            tracker.Update(simulated.Scan);
            var truth = simulated.TruthOf(lone.Actor);
            inView = truth.Points >= FewestReturns ? inView + 1 : 0;
            var isPlain = !lone.Moves || lone.Actor.Trajectory.At(Math.Max(simulated.Scan.Time - MovingFor, 0)).Speed > Moving;
            if (isPlain && inView >= FewestScans && (inView - 1) / lone.Scene.Sensors[0].Rate > Grace)
            {
                outcomes.Add(Judge(tracker.Objects, truth));
            }
        }

        return outcomes;
    }

    private static Outcome Judge(IEnumerable<TrackedObject> objects, TruthObject truth)
    {
        var near = objects.Where(IsOnTruth).ToList();
        var errors = near.Where(o => !o.IsStationary).Select(o => (o.Velocity - truth.Velocity).Xy.Length).ToList();
        var speed = truth.Velocity.Length;
        return near.Count == 0 ? Outcome.Missed
            : (errors.Count > 0) != (speed > 0) ? Outcome.WrongVerdict
            : speed > 0 && errors.Min() > Math.Clamp(speed / 3, 0.7, 2) ? Outcome.WrongVelocity
            : Outcome.Right;

        bool IsOnTruth(TrackedObject o) => truth.Pose.Inverse.Apply(o.Pose.Position) is var at
            && Math.Abs(at.X) < truth.Shape.Size.X / 2 + Margin && Math.Abs(at.Y) < truth.Shape.Size.Y / 2 + Margin;
    }
}
