using System.Diagnostics;
using ExtentTracker.Lab.Drives;
using ExtentTracker.Ros;
using ExtentTracker.Ros.Parameters;
using ExtentTracker.Ros.Processing;
using Microsoft.Extensions.Logging.Abstractions;

namespace ExtentTracker.Benchmarks;

/// <summary>
/// Runs the whole pipeline on a long drive with track churn, and fails unless memory is flat after the first minute with
/// no full collection. The simulator runs in a child process, so that its garbage is not counted.
/// </summary>
internal sealed class Soak : IOutputSink
{
    /// <summary>Room for pools and buffers that meet their largest scene after the first minute.</summary>
    private const long AllowedGrowth = 2_000_000;

    private const long FirstMinute = SimulatedDrive.Start + 60_000_000_000;

    private long _tracks, _scans;

    public static int Run(int minutes) => new Soak().Drive(Math.Max(minutes, 2)) ? 0 : 1;

    public bool Wants(Topic topic) => true;

    public void Publish(Topic topic, long stamp, ReadOnlySpan<byte> cdr)
    {
    }

    private bool Drive(int minutes)
    {
        using var source = Process.Start(new ProcessStartInfo("dotnet", [typeof(Soak).Assembly.Location, "soak-source", $"{minutes}"]) { RedirectStandardOutput = true });
        using var input = new BinaryReader(new BufferedStream(source.StandardOutput.BaseStream, 1 << 16));
        var pipeline = new Pipeline(new ParameterSet(), this, NullLogger.Instance, live: false);
        pipeline.ScanProcessed += Count;
        var payload = new byte[1 << 20];
        (long Heap, long Resident, int Collections, long Scans, long Allocated)? warm = null;
        for (int topic; (topic = input.BaseStream.ReadByte()) >= 0;)
        {
            var (time, length) = (input.ReadInt64(), input.ReadInt32());
            input.BaseStream.ReadExactly(payload, 0, length);
            warm ??= time < FirstMinute ? null
                : (GC.GetTotalMemory(forceFullCollection: true), Environment.WorkingSet, GC.CollectionCount(2), _scans, GC.GetTotalAllocatedBytes(precise: true));
            pipeline.Receive(SoakSource.Topics[topic].Name, SoakSource.Topics[topic].Type, payload.AsSpan(0, length), time);
            pipeline.Process(time);
        }

        var first = warm.Value;
        var perScan = (GC.GetTotalAllocatedBytes(precise: true) - first.Allocated) / (double)(_scans - first.Scans);
        var (collections, resident) = (GC.CollectionCount(2) - first.Collections, Environment.WorkingSet);
        var heap = GC.GetTotalMemory(forceFullCollection: true);
        var objects = 60 * minutes / SoakSource.SpawnPeriod;
        source.WaitForExit();
        Console.WriteLine($"{minutes} simulated minutes: {_scans} scans, {objects:F0} objects, {_tracks} tracks, {pipeline.Dropped} scans dropped");
        Console.WriteLine($"live heap {first.Heap / 1e6:F2} MB after one minute, {heap / 1e6:F2} MB at the end; resident {first.Resident / 1e6:F0} and {resident / 1e6:F0} MB");
        Console.WriteLine($"after the first minute: {perScan:F1} bytes allocated a scan, {collections} gen-2 collections");
        return source.ExitCode == 0 && heap - first.Heap < AllowedGrowth && collections == 0 && perScan < 1000 && _tracks > objects / 2 && pipeline.Dropped == 0;
    }

    private void Count(in ProcessedScan scan)
    {
        _scans++;
        _tracks = Math.Max(_tracks, scan.Tracker.Objects is [.., var newest] ? newest.Id : 0);
    }
}
