using System.Text.Json;
using ExtentTracker.Bags;
using ExtentTracker.Lab.Drives;
using ExtentTracker.Lab.Simulation;
using ExtentTracker.Tests;

namespace ExtentTracker.Cli.Tests.Replay;

/// <summary>A short simulated drive behind one car and past another, recorded once for a class of tests.</summary>
public sealed class StreetBag : IDisposable
{
    public const int Scans = 40;
    public const double Speed = 8;

    private readonly ScratchFolder _folder = new();

    public StreetBag() => Record(Path, Scans / 10.0);

    public string Path => _folder["street"];

    public string File => _folder["street/street_0.mcap"];

    public static void Record(string path, double seconds)
    {
        var scene = new Scene { Ego = Trajectory.Moving(0, 0, 0, Speed), Sensors = [Lidar.Spinning(16, 600), Radar.Forward()] };
        scene.Add(Shapes.Car(), Trajectory.Moving(12, 3.5, 0, Speed));
        scene.Add(Shapes.Van(), Trajectory.Still(20, -4));
        Record(path, scene, seconds);
    }

    internal static void Record(string path, Scene scene, double seconds)
    {
        using var writer = new DriveWriter(new BagWriter(path), truth: null);
        foreach (var (message, _) in SimulatedDrive.Play(scene, seconds))
        {
            writer.Write(message);
        }
    }

    public static List<JsonElement> Lines(string tracks) => [.. System.IO.File.ReadLines(tracks).Select(line => JsonElement.Parse(line))];

    public void Dispose() => _folder.Dispose();
}
