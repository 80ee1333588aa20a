using System.Text;
using System.Text.Json;
using ExtentTracker.Lab.Simulation;
using ExtentTracker.Tests;

namespace ExtentTracker.Cli.Tests.Replay;

public sealed class HindsightTests(StreetBag street) : IClassFixture<StreetBag>, IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_smoothed_mover_has_its_class_size_and_speed_from_the_first_scan_on()
    {
        var (live, smooth) = (Tracks(street.Path), Tracks(street.Path, "--smooth"));

        Assert.Equal(live.Select(line => Number(line, "stamp")), smooth.Select(line => Number(line, "stamp")));
        Assert.Equal(live.Select(line => line.GetProperty("ego").ToString()), smooth.Select(line => line.GetProperty("ego").ToString()));
        Assert.All(live, line => Assert.False(line.TryGetProperty("smoothed", out _)));
        Assert.All(smooth, line => Assert.True(line.GetProperty("smoothed").GetBoolean()));
        Assert.Empty(Movers(live[0]));

        var car = smooth.ConvertAll(line => Assert.Single(Movers(line)));
        Assert.Single(car.Select(found => (Number(found, "id"), Number(found, "length"), Number(found, "width"))).Distinct());
        Assert.All(car, found => Assert.Equal("car", found.GetProperty("class").GetString()));
        Assert.All(car, found => Assert.Equal(StreetBag.Speed, Number(found, "vx"), tolerance: 0.3));
    }

    [Fact]
    public void A_car_is_followed_through_the_time_that_a_wall_hides_it()
    {
        var scene = new Scene { Sensors = [Lidar.Spinning(32, 900)] };
        scene.Add(Shapes.Car(), Trajectory.Moving(-22, 16, 0, 7));
        scene.Add(Shapes.Wall(10, 3), Trajectory.Still(0, 8));
        StreetBag.Record(_folder["bag"], scene, 6);

        var car = Tracks(_folder["bag"], "--smooth").ConvertAll(line => Assert.Single(Movers(line)));

        Assert.Single(car.Select(found => Number(found, "id")).Distinct());
        Assert.All(car.Index(), at => Assert.Equal(-22 + 0.7 * (at.Index + 0.5), Number(at.Item, "x"), tolerance: 0.8));
    }

    [Theory]
    [InlineData]
    [InlineData("--smooth")]
    public void Each_road_users_surface_and_returns_are_whole_PLY_files_of_its_size(params string[] flags)
    {
        var id = Number(Assert.Single(Movers(Tracks(street.Path, ["--shapes", _folder["shapes"], .. flags])[^1])), "id");

        var (vertices, faces) = ReadPly(_folder[$"shapes/{id}-car-surface.ply"]);
        var (returns, _) = ReadPly(_folder[$"shapes/{id}-car-returns.ply"]);

        Assert.Equal(4, Directory.GetFiles(_folder["shapes"]).Length);
        Assert.InRange(vertices.Max(vertex => vertex[0]) - vertices.Min(vertex => vertex[0]), 3.5, 5.2);
        Assert.InRange(faces.Length, 50, int.MaxValue);
        Assert.All(faces.SelectMany(face => face), corner => Assert.InRange(corner, 0, vertices.Length - 1));
        Assert.InRange(returns.Length, 50, int.MaxValue);
        Assert.All(returns, point => Assert.InRange(Math.Abs(point[1]), 0, 1.2));
    }

    private static double Number(JsonElement element, string key) => element.GetProperty(key).GetDouble();

    private static List<JsonElement> Movers(JsonElement line) => [.. line.GetProperty("objects").EnumerateArray().Where(found => Math.Abs(Number(found, "vx")) > 1)];

    private static (float[][] Vertices, int[][] Faces) ReadPly(string path)
    {
        var bytes = File.ReadAllBytes(path);
        var end = bytes.AsSpan().IndexOf("end_header\n"u8) + "end_header\n".Length;
        var header = Encoding.ASCII.GetString(bytes, 0, end).Split('\n');
        using var body = new BinaryReader(new MemoryStream(bytes[end..]));
        float[][] vertices = [.. Elements("vertex").Select(_ => new[] { body.ReadSingle(), body.ReadSingle(), body.ReadSingle() })];
        int[][] faces = [.. Elements("face").Select(_ => Enumerable.Range(0, body.ReadByte()).Select(_ => body.ReadInt32()).ToArray())];
        Assert.Equal(["ply", "format binary_little_endian 1.0"], header[..2]);
        Assert.Equal(body.BaseStream.Length, body.BaseStream.Position);
        return (vertices, faces);

        IEnumerable<int> Elements(string name) =>
            Enumerable.Range(0, header.Where(line => line.StartsWith($"element {name} ", StringComparison.Ordinal)).Sum(line => int.Parse(line.Split(' ')[2], provider: null)));
    }

    private List<JsonElement> Tracks(string bag, params string[] flags)
    {
        Launched.Run(["replay", bag, "--tracks", _folder["tracks"], "--overwrite", .. flags]).Succeeded();
        return StreetBag.Lines(_folder["tracks"]);
    }
}
