using MathNet.Numerics.Statistics;

namespace ExtentTracker.Benchmarks.WholeScans;

/// <summary>A bag's scans on one thread and on two, in turns.</summary>
internal static class SecondCore
{
    private const int Rounds = 7;

    /// <summary>Prints a row of the table. False if the outputs differ.</summary>
    public static bool Compare(string name, string path)
    {
        using var replay = new MemoryReplay(path);
        var rounds = Enumerable.Range(0, Rounds).Select(_ => (One: Run(1), Two: Run(2))).ToList();
        var isSame = rounds.TrueForAll(round => round.One.Hash == round.Two.Hash);
        Console.WriteLine(
            $"| {name} | {rounds.Select(round => round.One.Median).Median():F2} | {rounds.Select(round => round.Two.Median).Median():F2} "
            + $"| {rounds.Select(round => 1 - round.Two.Median / round.One.Median).Median():P0} | {(isSame ? "identical" : "DIFFERENT")} |");
        return isSame;

        (double Median, ulong Hash) Run(int threads)
        {
            var (scans, hash) = replay.Run(threads);
            return (scans.Where(scan => scan.IsPublished).Select(scan => scan.Total).Median(), hash);
        }
    }
}
