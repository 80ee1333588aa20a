using System.Text.Json;
using ExtentTracker.Lab.Simulation;
using ExtentTracker.Tests;

namespace ExtentTracker.Cli.Tests.Replay;

/// <summary>Covers the searches among cells that have no scalar form, such as those for heads and for an object's surroundings.</summary>
public sealed class VectorWidthTests : IDisposable
{
    /// <summary>Sums are rounded in another order, m and m/s.</summary>
    private const double Rounding = 0.01;

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void People_beside_a_wall_and_a_parked_car_get_the_same_tracks_at_every_vector_width()
    {
        var scene = new Scene { Sensors = [Lidar.Spinning(64, 1400)] };
        scene.Add(Shapes.Wall(12), Trajectory.Still(9, 4));
        scene.Add(Shapes.Car(), Trajectory.Still(9, -4));
        scene.Add(Shapes.Walker(), Trajectory.Moving(7, 3.2, 0, 1.3));
        scene.Add(Shapes.Walker(), Trajectory.Moving(7, 2.5, 0, 1.3));
        scene.Add(Shapes.Walker(), Trajectory.Still(8, -2.4));
        StreetBag.Record(_folder["bag"], scene, 1.5);

        var narrow = LastObjects(128);

        Assert.Equal(3, narrow.Count(found => found.GetProperty("class").GetString() == "pedestrian"));
        Assert.Equal(narrow, LastObjects(256), AreAlike);
        Assert.Equal(narrow, LastObjects(512), AreAlike);
    }

    private static bool AreAlike(JsonElement a, JsonElement b) =>
        a.GetProperty("class").GetString() == b.GetProperty("class").GetString()
        && Array.TrueForAll(["id", "x", "y", "vx", "vy", "length", "width"], (string key) => Math.Abs(a.GetProperty(key).GetDouble() - b.GetProperty(key).GetDouble()) < Rounding);

    /// <summary>A processor without vectors of that width runs the widest that it has.</summary>
    private List<JsonElement> LastObjects(int bits)
    {
        var tracks = _folder[$"{bits}.jsonl"];
        using var replay = new Launched(
            "dotnet",
            [Launched.Tracker, "replay", _folder["bag"], "--tracks", tracks],
            ("DOTNET_MaxVectorTBitWidth", $"{bits}"),
            ("DOTNET_PreferredVectorBitWidth", $"{bits}"));
        replay.Finish();
        return [.. StreetBag.Lines(tracks)[^1].GetProperty("objects").EnumerateArray()];
    }
}
