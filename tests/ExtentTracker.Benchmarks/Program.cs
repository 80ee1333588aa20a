using BenchmarkDotNet.Running;
using ExtentTracker.Benchmarks;
using ExtentTracker.Benchmarks.WholeScans;

// scripts/bench calls these; anything else goes to BenchmarkDotNet.
return args switch
{
    ["scans", var tool, var peer, .. { Length: <= 1 } bag] => ScanTables.Print(tool, peer, bag.FirstOrDefault()),
    ["soak", var text] when int.TryParse(text, out var minutes) => Soak.Run(minutes),
    ["soak-source", var text] when int.TryParse(text, out var minutes) => SoakSource.Write(minutes),
    ["shapes", .. var models] => ShapeTable.Print(models),
    ["live", _, ..] => LiveLatency.Print(args[1..]),
    _ => BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args).Any(run => run.HasCriticalValidationErrors || run.Reports.Any(report => !report.Success)) ? 1 : 0,
};
