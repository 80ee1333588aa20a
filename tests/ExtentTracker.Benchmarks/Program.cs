using BenchmarkDotNet.Running;
using ExtentTracker.Benchmarks;

// scripts/bench calls these; anything else goes to BenchmarkDotNet.
return args switch
{
    ["shapes", .. var models] => ShapeTable.Print(models),
    ["live", _, ..] => LiveLatency.Print(args[1..]),
    _ => BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args).Any(run => run.HasCriticalValidationErrors || run.Reports.Any(report => !report.Success)) ? 1 : 0,
};
