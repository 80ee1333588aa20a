using ExtentTracker.Lab.Drives;
using ExtentTracker.Lab.Simulation;
using ExtentTracker.Ros;
using ExtentTracker.Ros.Parameters;
using Microsoft.Extensions.Logging.Abstractions;

namespace ExtentTracker.Benchmarks;

/// <summary>
/// Drives through the whole pipeline past objects that come and go, and fails unless memory is flat after the first
/// minute with no full collection. It needs a process to itself, and small scans keep the simulator off the large-object heap.
/// </summary>
internal sealed class Soak : IOutputSink
{
    private const double EgoSpeed = 8, SpawnPeriod = 0.3;

    /// <summary>Room for pools and buffers that meet their largest scene after the first minute.</summary>
    private const long AllowedGrowth = 2_000_000;

    private readonly Shape[] _shapes = [Shapes.Car(), Shapes.Van(), Shapes.Cyclist(), Shapes.Walker(), Shapes.Pole(), Shapes.Bush()];
    private readonly Scene _scene = new() { Ego = Trajectory.Moving(0, 0, 0, EgoSpeed), Sensors = [Lidar.Spinning(10, 400, -12, 1.5), Radar.Forward()] };
    private readonly Random _random = new(1);
    private long _spawned, _tracks, _scans, _allocated;

    public static int Run(int minutes) => new Soak().Drive(Math.Max(minutes, 2)) ? 0 : 1;

    public bool Wants(Topic topic) => true;

    public void Publish(Topic topic, long stamp, ReadOnlySpan<byte> cdr)
    {
    }

    private bool Drive(int minutes)
    {
        var pipeline = new Pipeline(new ParameterSet(), this, NullLogger.Instance, live: false);
        pipeline.ScanProcessed += Count;
        (long Heap, long Resident, int Collections, long Scans, long Allocated)? warm = null;
        foreach (var (message, _) in SimulatedDrive.Play(_scene, 60 * minutes))
        {
            var time = (message.Time - SimulatedDrive.Start) / 1e9;
            Churn(time);
            warm ??= time >= 60 ? (GC.GetTotalMemory(forceFullCollection: true), Environment.WorkingSet, GC.CollectionCount(2), _scans, _allocated) : null;
            var before = GC.GetAllocatedBytesForCurrentThread();
            pipeline.Receive(message.Topic, message.Type.Name, message.Payload, message.Time);
            pipeline.Process(message.Time);
            _allocated += GC.GetAllocatedBytesForCurrentThread() - before;
        }

        var first = warm.Value;
        var (collections, resident) = (GC.CollectionCount(2) - first.Collections, Environment.WorkingSet);
        var heap = GC.GetTotalMemory(forceFullCollection: true);
        var perScan = (_allocated - first.Allocated) / (double)(_scans - first.Scans);
        Console.WriteLine($"{minutes} simulated minutes: {_scans} scans, {_spawned} objects, {_tracks} tracks, {pipeline.Dropped} scans dropped");
        Console.WriteLine($"live heap {first.Heap / 1e6:F2} MB after one minute, {heap / 1e6:F2} MB at the end; resident, with the simulator, {first.Resident / 1e6:F0} and {resident / 1e6:F0} MB");
        Console.WriteLine($"after the first minute: {perScan:F1} bytes allocated a scan, {collections} gen-2 collections");
        return heap - first.Heap < AllowedGrowth && collections == 0 && perScan < 1000 && _tracks > _spawned / 2 && pipeline.Dropped == 0;
    }

    private void Count(in ProcessedScan scan)
    {
        _scans++;
        _tracks = Math.Max(_tracks, scan.Tracker.Objects is [.., var newest] ? newest.Id : 0);
    }

    /// <summary>Objects appear beside the road ahead, half of the road users moving, and last two to six seconds.</summary>
    private void Churn(double time)
    {
        for (; _spawned * SpawnPeriod < time; _spawned++)
        {
            var shape = _shapes[_random.Next(_shapes.Length)];
            var speed = shape.Class == "unknown" || _random.Next(2) == 0 ? 0 : shape.HasWheels ? _random.Between(-8, 8) : 1.4;
            var (x, y) = (EgoSpeed * time + _random.Between(5, 30), _random.Between(3, 14) * (2 * _random.Next(2) - 1));
            _scene.Actors.RemoveAll(actor => actor.Vanishes < time - 1);
            _scene.Add(shape, Trajectory.Moving(x - speed * time, y, 0, speed), time, time + _random.Between(2, 6));
        }
    }
}
