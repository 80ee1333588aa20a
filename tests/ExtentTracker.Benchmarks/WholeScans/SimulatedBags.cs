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

    /// <summary>The street through four 128-beam lidars on the corners of the roof, which fire in turn, and five radars.</summary>
    public string Rig(double seconds)
    {
        (double X, double Y, double Yaw)[] corners = [(1, 1, 0.8), (1, -1, -0.8), (-1, 1, 2.4), (-1, -1, -2.4)];
        var lidars = corners.Select((corner, i) => Lidar.Spinning(128, 1024, -22.5, 22.5) with { Mount = Sensor.At(corner.X, 0.6 * corner.Y, 1.9), Phase = 0.025 * i });
        var radars = corners.Select((corner, i) => Radar.Forward() with { Mount = Sensor.At(2.5 * corner.X, corner.Y, 0.6, corner.Yaw), Phase = 0.002 + 0.015 * i });
        return Record(Lab.Simulation.Street.Build([.. lidars, .. radars, Radar.Forward()]), seconds);
    }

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
