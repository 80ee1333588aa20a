using BenchmarkDotNet.Attributes;
using ExtentTracker.Core;
using ExtentTracker.Lab.Experiments.Priority;
using ExtentTracker.Lab.Simulation;

namespace ExtentTracker.Benchmarks;

/// <summary>The scene of <see cref="PriorityBenchmarks"/> through the whole tracker, whose other stages cost the same in every mode.</summary>
public class PriorityWholeScanBenchmarks
{
    private const int Scans = 25;

    private readonly Tracker _allPersonal = new(BusySquare.AllPersonal), _switching = new(BusySquare.Switching);
    private Scan[] _scans;

    [GlobalSetup]
    public void Simulate() => _scans = [.. Simulator.Run(new BusySquare().Scene, BusySquare.Seconds).Select(scan => scan.Scan)];

    [Benchmark(Baseline = true, OperationsPerInvoke = Scans)]
    public int AllPersonal() => Run(_allPersonal);

    [Benchmark(OperationsPerInvoke = Scans)]
    public int Switching() => Run(_switching);

    private int Run(Tracker tracker)
    {
        tracker.Reset();
        foreach (var scan in _scans)
        {
            tracker.Update(scan);
        }

        return tracker.Objects.Count;
    }
}
