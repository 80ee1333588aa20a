using ExtentTracker.Core;
using ExtentTracker.Lab.RandomScenes;
using ExtentTracker.Lab.Simulation;
using ExtentTracker.Ros.Parameters;

namespace ExtentTracker.Benchmarks.RandomScores;

/// <summary>Prints how often road users are missed or misjudged in random scenes, with the seeds of the worst.</summary>
internal static class RandomTable
{
    /// <summary>Of a busy scene, s.</summary>
    private const double Seconds = 2;

    /// <param name="firstSeed">Other seeds give scenes that nothing was tuned on.</param>
    /// <param name="scenes">Of each sort.</param>
    public static int Print(int firstSeed, int scenes)
    {
        var verdicts = Enumerable.Range(firstSeed, scenes).AsParallel().AsOrdered()
            .SelectMany(seed => Lone(seed, moves: true).Concat(Lone(seed, moves: false)).Concat(Busy(seed)))
            .ToList();
        Console.WriteLine("| scene | road users | judged | missed | wrongly standing or moving | wrong velocity | worst seeds |");
        Console.WriteLine("| --- | --- | --- | --- | --- | --- | --- |");
        foreach (var row in verdicts.GroupBy(verdict => verdict.Row).OrderBy(row => row.Key, StringComparer.Ordinal))
        {
            var shares = Enum.GetValues<Outcome>()[1..].Select(kind => $"{row.Average(verdict => verdict.Outcome == kind ? 1 : 0):P1}");
            var worst = row.Where(verdict => verdict.Outcome != Outcome.Right).CountBy(verdict => verdict.Seed).OrderByDescending(seed => seed.Value).Take(3);
            Console.WriteLine($"| {row.Key} | {row.Count()} | {string.Join(" | ", shares)} | {string.Join(", ", worst.Select(seed => seed.Key))} |");
        }

        return 0;
    }

    private static IEnumerable<Verdict> Lone(int seed, bool moves)
    {
        var lone = LoneObject.Of(seed, moves);
        var referee = new Referee(lone.Scene, fewestReturns: 8, reach: double.PositiveInfinity);
        return Play("alone", seed, Simulator.Run(lone.Scene, lone.Seconds), new() { MaxTracks = 64 }, referee);
    }

    private static IEnumerable<Verdict> Busy(int seed)
    {
        var random = RandomScene.Of(seed);
        if (random.Scene.Sensors[0] is not Lidar lidar)
        {
            return [];
        }

        var parameters = new ParameterSet();
        parameters.Set(Presets.Parameter, random.Preset);
        var isPlanar = lidar.Kind == SensorKind.PlanarLidar;
        var name = isPlanar ? "busy, planar" : lidar.RosetteHeight > 0 ? "busy, non-repeating" : "busy, spinning";
        return Play(name, seed, random.Simulate(Seconds), parameters.Options.Tracker, new(random.Scene, fewestReturns: isPlanar ? 6 : 15, reach: 40));
    }

    private static IEnumerable<Verdict> Play(string name, int seed, IEnumerable<SimulatedScan> scans, TrackerOptions options, Referee referee)
    {
        var tracker = new Tracker(options);
        foreach (var simulated in scans)
        {
            tracker.Update(simulated.Scan);
            foreach (var (truth, outcome) in referee.Judge(simulated, tracker.Objects))
            {
                var who = $"{(truth.Velocity.Length > 0 ? "moving" : "standing")} {(truth.Shape.Class == "pedestrian" ? "people" : "vehicles")}";
                yield return new($"{name} | {who}", seed, outcome);
            }
        }
    }

    private readonly record struct Verdict(string Row, int Seed, Outcome Outcome);
}
