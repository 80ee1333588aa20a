using ExtentTracker.Bags;
using ExtentTracker.Lab.Drives;
using ExtentTracker.Lab.Simulation;

namespace ExtentTracker.Benchmarks.WholeScans;

/// <summary>Records scenes in a temporary folder. Each replaces the one before.</summary>
internal sealed class SimulatedBags : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("extent-tracker-bench-");

    public string Folder => _folder.FullName;

    public string Street(int rings, int firings, double seconds) => Record(Lab.Simulation.Street.Build(Lidar.Spinning(rings, firings, -24.8, 2)), seconds);

    /// <summary>Walkers on a sunflower's spiral, all circling a mast from which none hides another.</summary>
    public string Crowd(int walkers)
    {
        var scene = new Scene { Sensors = [Lidar.Spinning(96, 1250, -36, -6) with { Mount = Sensor.At(0, 0, 7) }] };
        var walker = Shapes.Walker();
        for (var i = 0; i < walkers; i++)
        {
            var (range, bearing) = (Math.Sqrt(144 + 1750.0 * i / walkers), i * Math.PI * (3 - Math.Sqrt(5)));
            scene.Add(walker, Trajectory.Moving(range * Math.Cos(bearing), range * Math.Sin(bearing), bearing + Math.PI / 2, 0.05 * range, 0.05));
        }

        return Record(scene, 3);
    }

    public void Dispose() => _folder.Delete(recursive: true);

    private string Record(Scene scene, double seconds)
    {
        var path = Path.Combine(Folder, "simulated.mcap");
        File.Delete(path);
        using var writer = new DriveWriter(new BagWriter(path), truth: null);
        foreach (var (message, _) in SimulatedDrive.Play(scene, seconds))
        {
            writer.Write(message);
        }

        return path;
    }
}
