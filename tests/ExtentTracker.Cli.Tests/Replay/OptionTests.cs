using System.Globalization;
using System.Text.Json;
using ExtentTracker.Bags.Replaying;
using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Lab.Drives;
using ExtentTracker.Lab.Simulation;
using ExtentTracker.Ros.Parameters;
using ExtentTracker.Tests;
using Microsoft.VisualBasic.FileIO;

namespace ExtentTracker.Cli.Tests.Replay;

public sealed class OptionTests(StreetBag street) : IClassFixture<StreetBag>, IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_part_of_a_bag_has_the_scans_of_its_time_and_topic_and_the_frames_of_the_whole()
    {
        var log = Launched.Run("replay", street.Path, "--start", "1.55", "--duration", "2", "--topic", "lidar/points", "--tracks", _folder["tracks"], "--stats", _folder["stats"]).Succeeded().Errors;

        var (lines, stats) = (StreetBag.Lines(_folder["tracks"]), JsonElement.Parse(File.ReadAllText(_folder["stats"])));
        Assert.Equal(20, lines.Count);
        Assert.Equal(1.5, lines[0].GetProperty("stamp").GetDouble() - (SimulatedDrive.Start / 1e9), tolerance: 0.11);
        Assert.Equal("odom", lines[0].GetProperty("frame_id").GetString());
        Assert.Equal("/lidar/points", Assert.Single(stats.GetProperty("sensors").EnumerateArray()).GetProperty("topic").GetString());
        Assert.DoesNotContain("warning", log);

        // The car drives beside the ego, and the van is parked.
        Assert.Equal(1, stats.GetProperty("movers").GetInt32());
        Assert.Equal(1, stats.GetProperty("classes").GetProperty("car").GetProperty("movers").GetInt32());
        Assert.Equal(lines.SelectMany(ObjectsOf).Select(found => found.GetProperty("id").GetInt64()).Distinct().Count(), stats.GetProperty("objects").GetInt32());
        Assert.Matches(@"objects in all, of which 1 moved: .*car \(1 moved\)", log);
    }

    [Fact]
    public void A_csv_file_has_a_row_with_the_same_values_for_each_object_of_the_json_lines()
    {
        Launched.Run("replay", street.Path, "--tracks", _folder["tracks.jsonl"]).Succeeded();
        Launched.Run("replay", street.Path, "--tracks", _folder["tracks.CSV"]).Succeeded();

        var rows = Rows(File.ReadAllBytes(_folder["tracks.CSV"]));
        var objects = StreetBag.Lines(_folder["tracks.jsonl"]).SelectMany(ObjectsOf, (line, found) => (Line: line, Found: found)).ToList();
        Assert.InRange(objects.Count, StreetBag.Scans, int.MaxValue);
        Assert.Equal(objects.Count, rows.Count);
        Assert.All(objects.Zip(rows), pair =>
        {
            var ((line, found), row) = pair;
            Assert.Equal(line.GetProperty("stamp").GetDecimal(), decimal.Parse(row["stamp"], CultureInfo.InvariantCulture));
            Assert.All(found.EnumerateObject().Where(key => key.Value.ValueKind != JsonValueKind.Array), key => Assert.Equal(key.Value.ToString(), row[key.Name], ignoreCase: true));
            Assert.Equal(found.GetProperty("footprint").GetArrayLength() + 1, row["footprint"].Split(',').Length);
        });
    }

    [Theory]
    [InlineData("odom", "odom")]
    [InlineData("straße, \"links\"\nzwei", "straße, \"links\"\nzwei")]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("@home", "'@home")]
    [InlineData("-x", "'-x")]
    [InlineData("\t=1", "'\t=1")]
    [InlineData("007", "'007")]
    public void Text_in_a_csv_file_stays_text_in_a_spreadsheet(string text, string cell)
    {
        var file = new MemoryStream();
        using (var writer = new CsvTracksWriter(file))
        {
            var tracker = new Tracker(new());
            var scene = new Scene { Sensors = [Lidar.Spinning(16, 360)] };
            scene.Add(Shapes.Van(), Trajectory.Still(10, 0));
            foreach (var simulated in Simulator.Run(scene, 1))
            {
                tracker.Update(simulated.Scan);
            }

            writer.Write(0, text, Pose.Identity, tracker.Objects);
        }

        Assert.Equal([0xEF, 0xBB, 0xBF], file.ToArray()[..3]);
        Assert.Equal(cell, Rows(file.ToArray())[0]["frame_id"]);
    }

    [Fact]
    public void Info_shows_the_scans_the_frames_and_what_replay_would_choose()
    {
        var text = Launched.Run("info", street.Path).Succeeded().Output;
        var json = JsonElement.Parse(Launched.Run("info", street.Path, "--json").Succeeded().Output);

        Assert.Matches(@"/lidar/points +lidar +lidar +10\.0 +\d+ +x f32, y f32, z f32, time f32", text);
        Assert.Contains("  odom\n    base_link  (on /tf, moves)\n      lidar  (static)\n      radar  (static)\n", text);
        Assert.Contains("fixed frame 'odom', base frame 'base_link'", text);
        Assert.Equal(["lidar", "radar"], json.GetProperty("sensors").EnumerateArray().Select(sensor => sensor.GetProperty("kind").GetString()));
        Assert.Equal("/radar/points", json.GetProperty("replay").GetProperty("parameters").GetProperty("radar_topics")[0].GetString());
    }

    [Fact]
    public void Each_listed_parameter_has_its_meaning_and_a_value_that_can_be_given_back()
    {
        var lines = Launched.Run("parameters").Succeeded().Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Chunk(2).ToList();
        var indoor = JsonElement.Parse(Launched.Run("parameters", "ego.width", "--preset", "indoor", "--json").Succeeded().Output);

        var parameters = new ParameterSet();
        lines.ForEach(pair => parameters.Override(pair[0].Split("  (")[0]));
        Assert.Equal(ParameterTable.All.Select(parameter => parameter.Meaning), lines.Select(pair => pair[1].Trim()));
        Assert.All(ParameterTable.All, parameter => Assert.Equal(parameter.Default, parameters.Get(parameter.Name)));
        Assert.Equal(0.45, indoor.GetProperty("parameters")[0].GetProperty("value").GetDouble());
    }

    private static IEnumerable<JsonElement> ObjectsOf(JsonElement line) => line.GetProperty("objects").EnumerateArray();

    private static List<Dictionary<string, string>> Rows(byte[] csv)
    {
        using var parser = new TextFieldParser(new MemoryStream(csv)) { Delimiters = [","], TrimWhiteSpace = false };
        var (heading, rows) = (parser.ReadFields(), new List<Dictionary<string, string>>());
        while (parser.ReadFields() is { } cells)
        {
            Assert.Equal(heading.Length, cells.Length);
            rows.Add(heading.Zip(cells).ToDictionary());
        }

        return rows;
    }
}
