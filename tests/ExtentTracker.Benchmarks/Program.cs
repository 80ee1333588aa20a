using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using ExtentTracker.Benchmarks;
using ExtentTracker.Benchmarks.RandomScores;
using ExtentTracker.Benchmarks.WholeScans;

// scripts/bench calls these; anything else goes to BenchmarkDotNet.
return args switch
{
    ["scans", var tool, var peer, .. { Length: <= 1 } bag] => ScanTables.PrintOneCore(tool, peer, bag.FirstOrDefault()),
    ["threads", .. { Length: <= 1 } bag] => ScanTables.PrintTwoCores(bag.FirstOrDefault()),
    ["one-object"] => OneObject.Print(),
    ["soak", var text] when int.TryParse(text, out var minutes) => Soak.Run(minutes),
    ["soak-source", var text] when int.TryParse(text, out var minutes) => SoakSource.Write(minutes),
    ["shapes", .. var models] => ShapeTable.Print(models),
    ["random", var text] when int.TryParse(text, out var firstSeed) && firstSeed is >= 0 and < 100_000 => RandomTable.Print(firstSeed, scenes: 160),
    ["live", _, ..] => LiveLatency.Print(args[1..]),
    _ => RunSuite(args),
};

static int RunSuite(string[] args)
{
    // Ratios read "300x faster", where the default would round them to 0.003.
    var config = DefaultConfig.Instance.WithSummaryStyle(SummaryStyle.Default.WithRatioStyle(RatioStyle.Trend));
    var runs = BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args, config);
    return runs.Any(run => run.HasCriticalValidationErrors || run.Reports.Any(report => !report.Success)) ? 1 : 0;
}
