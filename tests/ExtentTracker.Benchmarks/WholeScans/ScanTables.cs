using System.Numerics;
using System.Runtime.Intrinsics.X86;
using ExtentTracker.Bags;
using ExtentTracker.Lab.Drives;
using ExtentTracker.Lab.Simulation;

namespace ExtentTracker.Benchmarks.WholeScans;

/// <summary>Prints the speed of whole scans: beside the PCL chain, at each vector width, and with ten times the points or objects.</summary>
internal sealed class ScanTables(string tool, string scratch)
{
    public static int Print(string tool, string peer, string? bag)
    {
        var scratch = Directory.CreateTempSubdirectory("extent-tracker-bench-");
        try
        {
            var tables = new ScanTables(tool, scratch.FullName);
            tables.BesidePcl(peer, bag ?? tables.Record(Street.Build(Roof(64, 1900)), 6), bag ?? "A simulated street");
            tables.Scaling();
            return 0;
        }
        catch (Exception e) when (e is Core.InputException or InvalidOperationException)
        {
            Console.Error.WriteLine(e.Message);
            return 1;
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    private static Lidar Roof(int rings, int firings) => Lidar.Spinning(rings, firings, -24.8, 2);

    /// <summary>Walkers on a sunflower's spiral, all circling a mast from which none hides another.</summary>
    private static Scene Crowd(int walkers)
    {
        var scene = new Scene { Sensors = [Lidar.Spinning(96, 1250, -36, -6) with { Mount = Sensor.At(0, 0, 7) }] };
        var walker = Shapes.Walker();
        for (var i = 0; i < walkers; i++)
        {
            var (range, bearing) = (Math.Sqrt(144 + 1750.0 * i / walkers), i * Math.PI * (3 - Math.Sqrt(5)));
            scene.Add(walker, Trajectory.Moving(range * Math.Cos(bearing), range * Math.Sin(bearing), bearing + Math.PI / 2, 0.05 * range, 0.05));
        }

        return scene;
    }

    private void BesidePcl(string peer, string bag, string name)
    {
        var pcl = PclTiming.Measure(peer, bag);
        Console.WriteLine($"\n{name}: {pcl.Points:F0} points a scan, on {Environment.ProcessorCount} core. Times are medians in ms.");
        Console.WriteLine($"The PCL chain takes {pcl.Milliseconds:F1} ms over {pcl.Scans} scans, and finds {pcl.Clusters:F0} clusters.\n");
        Console.WriteLine("| vectors | segmentation | PCL / that (target 30) | whole scan | PCL / that (15) | p99 / median (2) | first / median (3) | bytes a scan | resident MB |");
        Console.WriteLine("| --- | --- | --- | --- | --- | --- | --- | --- | --- |");
        int?[] widths = [null, .. Avx512F.IsSupported ? [512] : Array.Empty<int>(), .. Avx2.IsSupported ? [256] : Array.Empty<int>(), 128];
        foreach (var bits in widths)
        {
            var ours = ReplayTiming.Measure(tool, bag, scratch, bits);
            Console.WriteLine(
                $"| {(bits is null ? $"default ({8 * Vector<byte>.Count})" : $"{bits} bit")} | {ours.Segmentation:F2} | {pcl.Milliseconds / ours.Segmentation:F1} | {ours.Total:F2} "
                + $"| {pcl.Milliseconds / ours.Total:F1} | {ours.TotalP99 / ours.Total:F2} | {ours.First / ours.Total:F2} | {ours.Allocated} | {ours.Resident / 1e6:F0} |");
        }
    }

    private void Scaling()
    {
        Console.WriteLine("\n| simulated scene | tracks | segmentation | tracking | whole scan | times the row above |");
        Console.WriteLine("| --- | --- | --- | --- | --- | --- |");
        Tenfold(("street, 64 x 1,900 beams", Street.Build(Roof(64, 1900))), ("street, 160 x 7,600 beams", Street.Build(Roof(160, 7600))));
        Tenfold(("100 walkers", Crowd(100)), ("1,000 walkers", Crowd(1000)));
    }

    private void Tenfold(params (string Name, Scene Scene)[] pair)
    {
        ReplayTiming? above = null;
        foreach (var (name, scene) in pair)
        {
            var ours = ReplayTiming.Measure(tool, Record(scene, 3), scratch);
            Console.WriteLine($"| {name} | {ours.Objects:F0} | {ours.Segmentation:F2} | {ours.Tracking:F2} | {ours.Total:F2} | {ours.Total / above?.Total:F1} |");
            above = ours;
        }
    }

    private string Record(Scene scene, double seconds)
    {
        var path = Path.Combine(scratch, "simulated.mcap");
        File.Delete(path);
        using var writer = new DriveWriter(new BagWriter(path), truth: null);
        foreach (var (message, _) in SimulatedDrive.Play(scene, seconds))
        {
            writer.Write(message);
        }

        return path;
    }
}
