using System.Numerics;
using System.Runtime.Intrinsics.X86;
using MathNet.Numerics.Statistics;

namespace ExtentTracker.Benchmarks.WholeScans;

/// <summary>
/// Prints the speed of whole scans. A shared machine's speed drifts within a minute, so things that are compared take turns,
/// and each figure is the median over the rounds.
/// </summary>
internal sealed class ScanTables(string tool, SimulatedBags bags)
{
    private const int Rounds = 5;
    private const string StreetName = "a simulated street";

    /// <summary>Beside the PCL chain at each vector width, with ten times the points or objects, under the budget, and on a large rig.</summary>
    public static int PrintOneCore(string tool, string peer, string? bag) => Print(bags =>
    {
        var tables = new ScanTables(tool, bags);
        tables.BesidePcl(peer, bag ?? bags.Street(64, 1900, 6), bag ?? StreetName);
        Console.WriteLine("\n| simulated scene | objects | segmentation | tracking | whole scan | times the row above |\n| --- | --- | --- | --- | --- | --- |");
        tables.Tenfold(("street, 64 x 1,900 beams", () => bags.Street(64, 1900, 3)), ("street, 160 x 7,600 beams", () => bags.Street(160, 7600, 3)));
        var crowd = tables.Tenfold(("100 walkers", () => bags.Crowd(100)), ("1,000 walkers", () => bags.Crowd(1000)));
        tables.Budget(crowd);
        Rig(bags.Rig(3));
        return true;
    });

    public static int PrintTwoCores(string? bag) => Print(bags =>
    {
        Console.WriteLine("\n| scans | one thread | two threads | shorter by | output |\n| --- | --- | --- | --- | --- |");
        return SecondCore.Compare(bag ?? StreetName, bag ?? bags.Street(64, 1900, 6)) & SecondCore.Compare("1,000 walkers", bags.Crowd(1000));
    });

    private static int Print(Func<SimulatedBags, bool> tables)
    {
        using var bags = new SimulatedBags();
        try
        {
            return tables(bags) ? 0 : 1;
        }
        catch (Exception e) when (e is Core.InputException or InvalidOperationException)
        {
            Console.Error.WriteLine(e.Message);
            return 1;
        }
    }

    private static List<T> Repeat<T>(Func<T> round) => [.. Enumerable.Range(0, Rounds).Select(_ => round())];

    private static double Median<T>(List<T> rounds, Func<T, double> figure) => rounds.Select(figure).Median();

    /// <summary>The time that all of its sensors' scans take, over the time in which they arrive.</summary>
    private static void Rig(string bag)
    {
        using var replay = new MemoryReplay(bag);
        var rounds = Repeat(() => replay.Run(threads: 1).Scans);
        var share = Median(rounds, scans => scans.Sum(scan => scan.Total) / 1000 / (scans[^1].Time - scans[0].Time));
        Console.WriteLine($"\nFour 128-beam lidars at 10 Hz and five radars at 15 Hz ({rounds[0].DistinctBy(scan => scan.Topic).Count()} topics) take {share:P0} of one core.");
    }

    private void BesidePcl(string peer, string bag, string name)
    {
        var usual = 8 * Vector<byte>.Count;
        int?[] widths = [null, .. new int?[] { Avx512F.IsSupported ? 512 : null, Avx2.IsSupported ? 256 : null, 128 }.Where(bits => bits is not null && bits != usual)];
        var rounds = Repeat(() => (
            Pcl: PclTiming.Measure(peer, bag),
            Ours: Array.ConvertAll(widths, bits => ReplayTiming.Measure(tool, bag, bags.Folder, bits)),
            OwnOdometry: ReplayTiming.Measure(tool, bag, bags.Folder, null, "ego_motion:=lidar").Total,
            Matching: Matching.Measure(bag)));
        var pcl = rounds[0].Pcl;
        Console.WriteLine($"\n{name}: {pcl.Points:F0} points a scan, on {Environment.ProcessorCount} core. Times are medians in ms.");
        Console.WriteLine($"The PCL chain takes {Median(rounds, round => round.Pcl.Milliseconds):F1} ms over {pcl.Scans} scans, and finds {pcl.Clusters:F0} clusters.\n");
        Console.WriteLine("| vectors | segmentation | PCL / that (target 50) | whole scan | PCL / that (20) | p99 / median (2) | first / median (2) | bytes a scan | resident MB |");
        Console.WriteLine("| --- | --- | --- | --- | --- | --- | --- | --- | --- |");
        foreach (var (i, bits) in widths.Index())
        {
            var ours = rounds.ConvertAll(round => round.Ours[i]);
            Console.WriteLine(
                $"| {(bits is null ? $"default ({usual})" : $"{bits} bit")} "
                + $"| {Median(ours, run => run.Segmentation):F2} | {Spread(rounds.ConvertAll(round => round.Pcl.Milliseconds / round.Ours[i].Segmentation))} "
                + $"| {Median(ours, run => run.Total):F2} | {Spread(rounds.ConvertAll(round => round.Pcl.Milliseconds / round.Ours[i].Total))} "
                + $"| {Spread(ours.ConvertAll(run => run.TotalP99 / run.Total))} | {Median(ours, run => run.First / run.Total):F1} "
                + $"| {ours.Max(run => run.Allocated)} | {ours.Max(run => run.Resident) / 1e6:F0} |");
        }

        Console.WriteLine("\n| with ego_motion:=lidar | ms | PCL / that |\n| --- | --- | --- |");
        Console.WriteLine($"| whole scan (target 12) | {Median(rounds, round => round.OwnOdometry):F2} | {Spread(rounds.ConvertAll(round => round.Pcl.Milliseconds / round.OwnOdometry))} |");
        Console.WriteLine($"| matching alone (30) | {Median(rounds, round => round.Matching):F2} | {Spread(rounds.ConvertAll(round => round.Pcl.Milliseconds / round.Matching))} |");

        static string Spread(List<double> ratios) => $"{ratios.Median():F1} ({ratios.Min():F1} to {ratios.Max():F1})";
    }

    /// <summary>Returns the larger scene's bag.</summary>
    private string Tenfold(params (string Name, Func<string> Record)[] pair)
    {
        var (bag, above) = ("", default(double?));
        foreach (var (name, record) in pair)
        {
            bag = record();
            var runs = Repeat(() => ReplayTiming.Measure(tool, bag, bags.Folder));
            var total = Median(runs, run => run.Total);
            Console.WriteLine($"| {name} | {runs[0].Objects.Values.Sum():F0} | {Median(runs, run => run.Segmentation):F2} | {Median(runs, run => run.Tracking):F2} | {total:F2} | {total / above:F1} |");
            above = total;
        }

        return bag;
    }

    /// <summary>The worst case for the scheduler: all are near enough to ask for Personal mode.</summary>
    private void Budget(string crowd)
    {
        Console.WriteLine("\n| 1,000 walkers that all ask for Personal mode | objects by model | whole scan | slowest scan |\n| --- | --- | --- | --- |");
        (string Name, string[] Parameters)[] budgets = [("no budget", ["priority.budget:=0"]), ("a budget of 20 ms", ["priority.budget:=20"]), ("the default budget", [])];
        var rounds = Repeat(() => Array.ConvertAll(budgets, budget => ReplayTiming.Measure(tool, crowd, bags.Folder, null, ["priority.close_range:=1000", .. budget.Parameters])));
        foreach (var (i, (name, _)) in budgets.Index())
        {
            var models = string.Join(", ", rounds[0][i].Objects.Where(model => model.Value >= 1).Select(model => $"{model.Value:F0} {model.Key}"));
            Console.WriteLine($"| {name} | {models} | {Median(rounds, round => round[i].Total):F1} | {Median(rounds, round => round[i].TotalP99):F1} |");
        }
    }
}
